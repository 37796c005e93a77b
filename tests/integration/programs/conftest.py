import pytest

from ..rig import FAMILIES


@pytest.fixture(params=FAMILIES)
async def each(add_sign, request):
    """A sign of each family, on the network."""
    return await add_sign(request.param)
