import pytest

from .card_client import Card


@pytest.fixture
def open_card(hass, hass_ws_client):
    async def open_one(*token):
        return Card(await hass_ws_client(hass, *token))

    return open_one


@pytest.fixture
async def card(rig, open_card):
    """A card that follows the sign named Hall."""
    card = await open_card()
    assert (await card.subscribe(rig.entity("notify")))["success"]
    await card.until(status="program")
    return card
