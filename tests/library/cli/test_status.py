import json

import pytest

from signlink.errors import RefusedError
from signlink.scl.driver.sign import SclSign

from .rig import EVERY_LINK

MODELS = {"cpower": "C-Power5200", "scl2008": "SCL2008", "supercomm": "SuperComm"}


@pytest.mark.parametrize(("family", "link"), EVERY_LINK)
async def test_status(signlink, serve, family, link):
    sign = await serve(family, link, temperature=-7, humidity=61)
    facts = json.loads((await signlink("status", *sign, "--json")).out)
    assert facts["model"] == MODELS[family]
    assert (facts["temperature"], facts["humidity"], facts["power"]) == (-7, 61, True)
    assert len(facts["programs"]) == 3
    rows = (await signlink("status", *sign)).rows
    assert {f"model {MODELS[family]}", "humidity 61 %", "power on"} <= set(rows)
    assert sign.card.flash_writes == 0


async def test_what_a_card_does_not_tell_is_left_out(signlink, serve):
    sign = await serve(old_firmware=True)
    result = await signlink("status", *sign, "--timeout", "0.2")
    assert "firmware 3.2" in result.rows
    assert not [row for row in result.rows if row.startswith(("temp", "programs"))]


async def test_a_drive_that_refuses_does_not_hide_the_rest(
    signlink, serve, monkeypatch
):
    async def refuse(*_):
        raise RefusedError("no SD card")

    monkeypatch.setattr(SclSign, "free_space", refuse)
    sign = await serve("supercomm")
    facts = json.loads((await signlink("status", *sign, "--json")).out)
    assert (facts["model"], facts["free_space"]) == ("SuperComm", None)
    (await signlink("files", "list", *sign)).failed(1, "signlink: no SD card")
