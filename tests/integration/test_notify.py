import pytest

from .rig import EVERY_CARD_AND_LINK


@pytest.mark.parametrize(("family", "link"), EVERY_CARD_AND_LINK)
async def test_message_comes_and_goes(add_sign, advance, family, link):
    rig = await add_sign(family, link)

    await rig.use("notify", "", "send_message", message="Hello")
    assert rig.holds("Hello")
    assert not rig.holds("Hallo")
    assert rig.state("sensor", "showing").state == "Hello"

    await advance(59)
    assert rig.holds("Hello")
    await advance(2)
    assert rig.plays_stored_program
    assert rig.card.flash_writes == 0
