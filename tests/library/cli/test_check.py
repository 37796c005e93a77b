import json
from pathlib import Path

import pytest

from .rig import EVERY_LINK, SIZE

SKIPS = "\n" * 40


@pytest.mark.parametrize(("family", "link"), EVERY_LINK)
async def test_it_asks_reports_and_leaves_the_program_playing(
    signlink, serve, family, link
):
    sign = await serve(family, link)
    result = await signlink("check", *sign, *SIZE, typed="maybe\n Y\r\nRed\n" + SKIPS)
    [path] = Path().glob("signlink-report-*.json")
    trials = json.loads(path.read_text())["trials"]
    assert [trials[name]["answer"] for name in ("edges", "colors")] == ["yes", "red"]
    assert result.rows == ["Use: --width 64 --height 16 --colors red", f"Wrote {path}"]
    assert "Type one of yes, no." in result.err
    assert (sign.card.windows, sign.card.flash_writes) == (None, 0)


async def test_a_size_that_the_card_does_not_tell_is_to_be_counted(signlink, serve):
    sign = await serve("supercomm")
    result = await signlink("check", *sign, *SIZE, typed="n\nred green\n" + SKIPS)
    assert "Use: --width WIDTH --height HEIGHT --colors red_green" in result.rows


async def test_the_answers_are_kept_for_later_commands(signlink, serve, home):
    sign = await serve()
    await signlink("check", *sign, typed="y\n" + SKIPS)
    [notes] = home.glob("cards/*.json")
    assert json.loads(notes.read_text())["values"]["check"]["answers"]["edges"] == "yes"


async def test_abandoned_it_takes_its_test_off(signlink, serve):
    sign = await serve()
    result = await signlink("check", *sign, typed="y\n")
    assert (result.status, sign.card.windows) == (1, None)
    assert "the input ended" in result.err


async def test_it_needs_a_terminal(signlink, serve):
    sign = await serve()
    (await signlink("check", *sign)).failed(2, "needs a terminal")
    assert sign.card.requests == 0
