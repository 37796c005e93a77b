import asyncio

import pytest

_LONGEST_REAL_WAIT, _LONGEST_STEP = 0.05, 0.25


@pytest.fixture
async def _idle_clock(monkeypatch):
    """Let time pass only while nothing happens, so a busy machine times nothing out."""
    loop = asyncio.get_running_loop()
    selector = loop._selector  # noqa: SLF001 - the only place that knows of idleness
    select, now = selector.select, loop.time()

    def wait(timeout):
        nonlocal now
        if not timeout:
            return select(timeout)
        if not (events := select(min(timeout, _LONGEST_REAL_WAIT))):
            now += min(timeout, _LONGEST_STEP)
        return events

    monkeypatch.setattr(selector, "select", wait)
    monkeypatch.setattr(loop, "time", lambda: now)
