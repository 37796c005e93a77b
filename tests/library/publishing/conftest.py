import pytest

from signlink import FAMILIES

from .rig import Rig


@pytest.fixture(autouse=True)
def _quick(_no_waiting):
    """All links here are virtual."""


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
