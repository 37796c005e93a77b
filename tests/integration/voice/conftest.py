from homeassistant.setup import async_setup_component
import pytest

from .assist import install


@pytest.fixture
async def agent(hass, tmp_path):
    (tmp_path / "configuration.yaml").touch()
    assert await async_setup_component(hass, "homeassistant", {})
    assert await async_setup_component(hass, "conversation", {})


@pytest.fixture
async def hall(agent, add_sign):  # noqa: ARG001 - the agent must load first
    rig = await add_sign()
    await install(rig)
    return rig
