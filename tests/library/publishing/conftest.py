import asyncio

import pytest

from signlink import FAMILIES

from .rig import Rig


@pytest.fixture(autouse=True)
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


@pytest.fixture
async def make_rig():
    rigs = []
    yield lambda family: rigs.append(Rig(family)) or rigs[-1]
    for rig in rigs:
        await rig.sign.close()


@pytest.fixture(params=list(FAMILIES))
async def rig(request, make_rig):
    return make_rig(request.param)


@pytest.fixture
async def cpower(make_rig):
    return make_rig("cpower")
