import pytest

from .rig import Rig


@pytest.fixture(params=["scl2008-udp", "scl2008-pty", "supercomm-udp", "supercomm-pty"])
async def wired(request):
    """Each controller on each of its links."""
    async with Rig(*request.param.split("-")) as rig:
        yield rig


@pytest.fixture(params=["scl2008", "supercomm"])
async def rig(request):
    async with Rig(request.param) as rig:
        yield rig


@pytest.fixture
async def scl():
    async with Rig("scl2008") as rig:
        yield rig
