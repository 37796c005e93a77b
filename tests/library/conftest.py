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


@pytest.fixture
async def _no_waiting(monkeypatch):
    """Move the loop's clock only while nothing can run, so that no reply is late."""
    loop = asyncio.get_running_loop()
    selector = loop._selector  # noqa: SLF001 - the only place that knows of idleness
    select, run_in_executor = selector.select, loop.run_in_executor
    now, jobs = loop.time(), set()

    def watched(*arguments):
        jobs.add(job := run_in_executor(*arguments))
        job.add_done_callback(jobs.discard)
        return job

    def skipping(timeout):
        nonlocal now
        if jobs or not timeout:
            return select(timeout and 0.01)
        now += timeout
        return select(0)

    monkeypatch.setattr(loop, "run_in_executor", watched)
    monkeypatch.setattr(selector, "select", skipping)
    monkeypatch.setattr(loop, "time", lambda: now)
