"""A card that ignores or refuses commands is there all the same."""

import asyncio
from contextlib import suppress
from datetime import datetime

import pytest

from signlink.cpower.frames import SERIAL, Packet
from signlink.cpower.sim import SimulatedCPower
from signlink.errors import LinkError, NoReplyError, RefusedError, UnsupportedError
from signlink.links.turns import Urgency, urgency
from signlink.model import CardFile, Feature, Identity, Status
from signlink.optional import RETRY_SECONDS, Lack
from signlink.scene import Clock, Picture, Region, Scene, Text
from signlink.sim.faults import Fault
from signlink.sim.quirks import Quirk
from signlink.variables import Push

from ..conftest import noise, picture_file, skip_ahead
from .test_screen import LEFT, LONG, RIGHT

SMOKE = Scene((Region(Text("SMOKE")),), urgent=True)
POLLED = ("clock", "brightness", "power", "climate")
LACKS = {
    Quirk.SILENT: Lack.IGNORED,
    Quirk.REFUSED: Lack.REFUSED,
    Quirk.NO_EFFECT: Lack.NO_EFFECT,
}


@pytest.mark.parametrize("quirk", Quirk)
async def test_a_card_with_only_the_display_commands(rig, quirk):
    rig.lacks(quirk)
    sign = rig.new_driver()
    await sign.ping()
    assert await sign.identify() == Identity(model="C-Power")
    assert await sign.status() == Status()
    assert {sign.optional.missing[name] for name in POLLED} == {LACKS[quirk]}
    assert not {Feature.CLIMATE, Feature.SCREENSHOT} & sign.capabilities.features
    assert (rig.card.windows, rig.card.flash_writes) == (None, 0)
    await sign.show(SMOKE)
    rig.took()
    assert await sign.status() == Status()
    assert len(rig.took()) == 1
    assert (rig.texts, sign.peer.outages) == (["SMOKE"], 0)


@pytest.mark.parametrize("quirk", Quirk)
async def test_no_single_command_is_needed(rig, quirk):
    for name in SimulatedCPower.optional_commands:
        rig.card.quirks.commands = {name: quirk}
        rig.card.boot()
        sign = rig.new_driver(timeout=0.002)
        await sign.identify()
        assert not (await sign.status()).content_lost, name
        await sign.show(SMOKE)
        assert (rig.texts, sign.peer.outages) == (["SMOKE"], 0), name
        assert set(sign.optional.missing) <= {name}


async def test_the_least_card_is_missed_and_found_again(rig):
    rig.lacks(Quirk.SILENT)
    sign = rig.new_driver()
    await sign.connect()
    await sign.status()
    rig.card.power_off()
    for call in (sign.status, sign.ping, sign.connect):
        with pytest.raises(NoReplyError):
            await call()
    rig.card.power_on()
    assert (await sign.status()).content_lost


async def test_a_poll_does_not_restart_a_picture_on_the_least_card(make_rig):
    rig = await make_rig(256, 64)
    rig.lacks(Quirk.SILENT)
    sign = rig.new_driver()
    await sign.status()
    scene = Scene.of(Picture(picture_file(noise(256, 64)), dither=True))
    await sign.prepare(scene)
    rig.took()
    showing = asyncio.create_task(sign.show(scene))
    while not showing.done():
        await sign.status()
    assert rig.took().count("cc03") == 1
    assert rig.card.windows[0].pictures


async def test_a_query_between_two_packets_makes_a_picture_start_again(make_rig):
    rig = await make_rig(256, 64)
    rig.lacks(Quirk.SILENT, "version")
    for _ in range(2):
        await rig.sign.ping()
    rig.took()
    scene = Scene.of(Picture(picture_file(noise(256, 64)), dither=True))
    await rig.sign.prepare(scene)
    with urgency(Urgency.BULK):
        showing = asyncio.create_task(rig.sign.show(scene))
    while len(rig.link.sent) < 3:  # noqa: ASYNC110 - counts turns, not time
        await asyncio.sleep(0)
    await rig.sign.peer.send(SERIAL.wrap(Packet(9, 0x2E, 0, b"\0")))
    await rig.sign.ping()
    await showing
    sent = rig.took()
    assert sent[sent.index("cc83") + 1] == "cc03"
    assert rig.card.windows[0].pictures


async def test_connect_downloads_nothing(rig):
    rig.lacks(Quirk.REFUSED, "screenshot")
    assert (await rig.sign.connect()).width is None
    assert rig.took() == ["2e", "76", "75", "70"]
    assert (await rig.sign.identify()).width == 64


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("set_clock", lambda sign: sign.set_clock(datetime(2030, 1, 1))),
        ("set_power", lambda sign: sign.set_power(on=True)),
        ("set_power", lambda sign: sign.wake()),
        ("set_brightness", lambda sign: sign.set_brightness(3)),
        ("variables", lambda sign: sign.set_variables({1: "a"})),
        ("variables", lambda sign: sign.set_variables({1: "a" * 250})),
        ("show_clock", lambda sign: sign.show(Scene.of(Clock()))),
        ("list", lambda sign: sign.list_files()),
        ("free_space", lambda sign: sign.free_space()),
        ("download_read", lambda sign: sign.download("playbill.lpp")),
        ("upload_write", lambda sign: sign.upload(CardFile("a", b"a"))),
    ],
)
async def test_an_ignored_command_is_learnt_and_retried_rarely(
    rig, monkeypatch, name, call
):
    rig.lacks(Quirk.SILENT, name)
    rig.card.screen_on = False
    with pytest.raises(UnsupportedError, match=name.replace("_", " ")):
        await call(rig.sign)
    unanswered = rig.sign.peer.unanswered
    with pytest.raises(UnsupportedError):
        await call(rig.sign)
    assert (rig.sign.peer.unanswered, rig.sign.peer.outages) == (unanswered, 0)
    assert rig.sign.optional.missing == {name: Lack.IGNORED}
    assert not (await rig.sign.status()).content_lost
    rig.card.quirks.commands.clear()
    skip_ahead(monkeypatch, RETRY_SECONDS)
    await call(rig.sign)
    assert rig.sign.optional.missing == {}


async def test_a_command_that_used_to_work_is_soon_tried_again(rig, monkeypatch):
    await rig.sign.status()
    rig.lacks(Quirk.SILENT, "clock")
    status = await rig.sign.status()
    assert (status.clock, status.brightness, status.content_lost) == (None, 31, False)
    rig.card.quirks.commands.clear()
    assert (await rig.sign.status()).clock is None
    skip_ahead(monkeypatch, 60)
    assert (await rig.sign.status()).clock


async def test_a_command_that_cannot_be_repeated_is_learnt_over_several_calls(rig):
    rig.lacks(Quirk.SILENT, "push")
    for error in (NoReplyError, NoReplyError, UnsupportedError):
        with pytest.raises(error):
            await rig.sign.push_variable(Push(1, "a", 2))
    assert (rig.took().count("cc0d"), rig.sign.peer.outages) == (3, 0)


@pytest.mark.parametrize("name", ["set_clock", "set_power", "set_brightness"])
async def test_a_setting_that_changes_nothing_is_named(rig, name):
    rig.lacks(Quirk.NO_EFFECT, name)
    await rig.sign.set_clock(datetime(2040, 1, 1))
    await rig.sign.set_power(on=False)
    await rig.sign.set_brightness(3)
    assert rig.sign.optional.missing == {name: Lack.NO_EFFECT}


@pytest.mark.parametrize("quirk", Quirk)
async def test_a_download_does_without_the_files_entry(rig, quirk):
    rig.lacks(quirk, "file_entry", "download_close")
    assert await rig.sign.download("playbill.lpp") == rig.card.files["playbill.lpp"]
    rig.lacks(quirk, "list")
    with pytest.raises(UnsupportedError):
        await rig.sign.download("playbill.lpp")


@pytest.mark.parametrize("words", ["Hi", LONG * 9])
@pytest.mark.parametrize("quirk", [Quirk.SILENT, Quirk.REFUSED])
async def test_pure_text_falls_back_to_cells_and_that_is_remembered(rig, quirk, words):
    rig.lacks(quirk, "pure_text")
    await rig.sign.show(Scene.of(words))
    assert rig.texts == [words]
    assert rig.took().count("cc01") == 1
    await rig.sign.show(Scene.of("Again"))
    assert (rig.took(), rig.texts) == (["cc02"], ["Again"])


async def test_an_alert_tries_confirmed_pure_text_only_once(rig):
    await rig.answer(pure_text="yes")
    rig.lacks(Quirk.SILENT, "pure_text")
    await rig.sign.show(SMOKE)
    assert (rig.took(), rig.texts) == (["cc01", "cc12", "2e", "cc02"], ["SMOKE"])
    assert rig.sign.publisher.is_screen_needed()


@pytest.mark.parametrize("quirk", [Quirk.SILENT, Quirk.REFUSED])
async def test_an_alert_goes_without_its_clock(rig, quirk):
    rig.lacks(quirk, "show_clock")
    regions = Region(Clock(), LEFT), Region(Text("GAS"), RIGHT)
    await rig.sign.show(Scene(regions, urgent=True))
    assert rig.texts == ["GAS", None]


async def test_resume_does_without_the_choice_of_programs(rig):
    await rig.sign.show(SMOKE)
    await rig.sign.play_programs([2])
    rig.lacks(Quirk.REFUSED, "play")
    await rig.sign.resume()
    assert rig.card.windows is None


@pytest.mark.parametrize(
    "call",
    [
        lambda sign: sign.ping(),
        lambda sign: sign.status(),
        lambda sign: sign.set_variables({1: "a"}),
        lambda sign: sign.push_variable(Push(1, "a", 2)),
        lambda sign: sign.show(Scene.of("Lunch")),
    ],
)
async def test_an_alert_waits_for_no_silence(rig, call):
    """The card has an hour to answer, so waiting for it would time the test out."""
    rig.lacks(Quirk.SILENT)
    sign = rig.new_driver(timeout=3600)
    waiting = asyncio.create_task(call(sign))
    while not sign.peer.unanswered or rig.link.sent[-1].data[4:5] == b"\1":  # noqa: ASYNC110 - counts turns
        await asyncio.sleep(0)
    rig.took()
    await sign.show(SMOKE)
    assert rig.took()[0] in {"cc01", "cc02"}
    assert rig.texts == ["SMOKE"]
    waiting.cancel()
    with suppress(asyncio.CancelledError, LinkError):
        await waiting


async def test_an_alert_after_an_outage_sends_no_query_first(rig):
    await rig.sign.show(Scene.of("Lunch"))
    rig.link.fault_for = lambda _: Fault.LATE_REPLY
    rig.card.power_off()
    with pytest.raises(NoReplyError):
        await rig.sign.show(Scene.of("Dinner"))
    rig.link.fault_for = lambda _: None
    rig.card.power_on()
    rig.took()
    await rig.sign.show(SMOKE)
    assert rig.took() == ["cc01", "cc02"]


async def test_an_alert_never_retries_a_missing_command(rig, monkeypatch):
    rig.lacks(Quirk.SILENT, "clock")
    await rig.sign.status()
    skip_ahead(monkeypatch, RETRY_SECONDS)
    rig.took()
    with urgency(Urgency.ALERT):
        await rig.sign.status()
    assert "47" not in rig.took()


async def test_a_refused_setting_is_an_error_each_time(rig):
    rig.lacks(Quirk.REFUSED, "set_clock")
    for _ in range(2):
        with pytest.raises(RefusedError, match="controller refused the clock"):
            await rig.sign.set_clock(datetime(2030, 1, 1))
    assert rig.sign.optional.missing == {"set_clock": Lack.REFUSED}


async def test_a_power_cut_is_noticed_though_its_caller_was_cancelled(rig):
    await rig.sign.free_space()
    await rig.sign.status()
    requests = rig.card.requests
    asking = asyncio.create_task(rig.sign.free_space())

    def cut_then_cancel():
        if rig.card.requests == requests + 1:
            return Fault.POWER_CUT
        asking.cancel()
        return None

    rig.card.faults.choose = cut_then_cancel
    await asyncio.wait([asking])
    assert asking.cancelled()
    assert (await rig.sign.status()).content_lost
