"""What newer cards offer: screenshots, the password, checks, and the trials."""

import asyncio
from contextlib import asynccontextmanager
import logging

import pytest

from signlink.colors import Colors
from signlink.cpower import discovery
from signlink.cpower.commands import watch
from signlink.cpower.driver import trials
from signlink.cpower.sim import SimulatedCPower
from signlink.errors import FormatError, NoReplyError, PasswordError, UnsupportedError
from signlink.model import Feature
from signlink.scene import Box, Picture, Scene
from signlink.sim.quirks import Quirk
from signlink.sim.servers import DiscoveryServer, TcpServer
from signlink.variables import TimerAction, TimerCommand, Zone, ZoneKind

from ..conftest import noise, picture_file
from .test_connections import PANEL, connect
from .test_least_card import SMOKE


@pytest.mark.parametrize("colors", Colors)
async def test_a_screenshot_is_the_screen(make_rig, colors):
    rig = await make_rig(61, 32, colors)
    assert Feature.SCREENSHOT in rig.sign.capabilities.features
    assert await rig.sign.screenshot() == rig.card.screen()
    assert (await rig.sign.run(watch.play_status())).program == 1
    await rig.sign.show(Scene.of(Picture(picture_file(noise(61, 32)))))
    assert await rig.sign.screenshot() == rig.card.screen()
    assert (await rig.sign.run(watch.play_status())).program == 0


@pytest.mark.parametrize("quirk", Quirk)
async def test_no_screenshot(rig, quirk):
    rig.lacks(quirk, "screenshot")
    with pytest.raises(UnsupportedError, match="screenshots"):
        await rig.sign.screenshot()


async def test_a_screenshot_yields_to_all_else(make_rig):
    rig = await make_rig(128, 32, Colors.RGB)
    fetching = asyncio.create_task(rig.sign.screenshot())
    while len(rig.link.sent) < 3:  # noqa: ASYNC110 - counts turns, not time
        await asyncio.sleep(0)
    await rig.sign.connect()
    assert not fetching.done()
    assert (await fetching).size == (128, 32)


@pytest.mark.parametrize(
    ("request_kind", "reply", "error"),
    [
        (2, "0b ffffffffffff 0001 0001 00000000 0001 00", FormatError),
        (1, "0b" + "00" * 18 + "0040 0010 01 40 00000000", UnsupportedError),
        (1, "0b" + "00" * 18 + "0040 0010 01 40 ffffffff", UnsupportedError),
    ],
)
async def test_a_screenshot_that_makes_no_sense(rig, request_kind, reply, error):
    rig.link.answer = lambda p: (
        bytes.fromhex(reply) if p.data[1] == request_kind else None
    )
    with pytest.raises(error):
        await rig.sign.screenshot()


@pytest.mark.parametrize("screenshots", [True, False])
async def test_colour_77_proves_nothing(make_rig, screenshots):
    rig = await make_rig(96, 32, Colors.RGB)
    if screenshots:
        del rig.card.files["playbill.lpp"]
    else:
        rig.lacks(Quirk.SILENT, "screenshot")
    identity = await rig.sign.identify()
    assert (identity.width, identity.height, identity.colors) == (96, 32, None)


async def test_the_card_checks_its_programs(rig):
    assert await rig.sign.program_faults() == []
    rig.card.files["00020000.lpb"] = b"rubbish"
    assert await rig.sign.program_faults() == [
        "The controller cannot play 1 of its 3 programs"
    ]
    rig.lacks(Quirk.SILENT, "check_programs")
    assert await rig.sign.program_faults() == []


async def test_a_hint_zone_shows_what_follows_a_line_break(rig):
    top, bottom = Box(0, 0, 64, 8), Box(0, 8, 64, 8)
    zones = [
        Zone(bottom, ZoneKind.HINT, first=2, last=2, stay=9, size=8),
        Zone(Box(60, 0, 4, 8), first=1, last=1, size=8),
        Zone(top, first=2, last=3, size=8),
    ]
    await rig.sign.show(Scene())
    await rig.sign.set_zones(zones)
    assert rig.link.sent[-1].data[19:25] == bytes.fromhex("0004 0009 10 00")
    await rig.sign.set_variables({2: "A\r\nBBBB", 4: "a\nb"})
    assert rig.card.variables == {2: b"A\nBBBB", 4: b"a b"}
    ends = [rig.card.screen().crop((0, y, 64, y + 8)).getbbox()[2] for y in (0, 8)]
    assert [-(-end // 8) for end in ends] == [1, 4]


@pytest.fixture
def on_network(monkeypatch):
    @asynccontextmanager
    async def serve(card, **options):
        async with TcpServer(card) as server, DiscoveryServer(server, 0) as answering:
            monkeypatch.setattr(discovery, "DISCOVERY_PORT", answering.port)
            async with connect(server, **options) as sign:
                yield sign

    return serve


@pytest.fixture
def locked():
    card = SimulatedCPower(PANEL)
    card.password = "s3cr3t!!"
    return card


@pytest.mark.parametrize("mac", [None, "00:60:6E:00:00:01"])
async def test_the_password_is_in_no_trace_or_log(on_network, locked, caplog, mac):
    caplog.set_level(logging.DEBUG)
    async with on_network(locked, password=locked.password, mac=mac) as sign:
        await sign.ping()
        await sign.show(SMOKE)
        sent = [e["bytes"] for e in sign.peer.trace.entries() if e["event"] == "sent"]
    assert locked.windows[0].text == "SMOKE"
    assert "68 32 01 2e 01 00" in sent
    assert all(frame.startswith("68 32 01") for frame in sent)
    assert locked.password not in caplog.text


@pytest.mark.parametrize("mac", [None, "00606e000001"])
@pytest.mark.parametrize(
    ("password", "words"),
    [("", "asks for its"), ("short", "8 characters"), ("12345678", "refused the")],
)
async def test_a_missing_or_wrong_password(on_network, locked, password, words, mac):
    async with on_network(locked, password=password, mac=mac, timeout=0.1) as sign:
        for call in (sign.connect, sign.status):
            with pytest.raises(PasswordError, match=words):
                await call()
    assert locked.requests == 0


async def test_a_locked_card_that_is_off_is_only_silent(on_network, locked):
    async with on_network(locked, password=locked.password) as sign:
        await sign.ping()
        locked.faults.silent = True
        locked.answer_discovery = lambda *_: None
        sign.peer.timeout = 0.02
        for _ in range(2):
            with pytest.raises(NoReplyError):
                await sign.ping()


async def test_a_card_that_answers_only_the_third_probe(on_network):
    card = SimulatedCPower(PANEL, mac_framing_only=True)
    missed, answer = [1, 2], card.answer_discovery
    card.answer_discovery = lambda *p: None if missed and missed.pop() else answer(*p)
    async with on_network(card) as sign:
        assert (await sign.connect()).mac == card.mac


async def test_an_answer_to_the_probe_after_the_last_try(monkeypatch):
    card = SimulatedCPower(PANEL, mac_framing_only=True)

    async def late(*_):
        while not sign.peer.is_down:  # noqa: ASYNC110 - the peer has no event
            await asyncio.sleep(0.01)
        sign.peer.timeout = 60
        return discovery.Announcement(card.mac, None, mac_framing=True)

    monkeypatch.setattr("signlink.cpower.driver.framing.ask_card", late)
    async with TcpServer(card) as server, connect(server, timeout=0.02) as sign:
        await sign.ping()
    assert card.requests == 1


@pytest.mark.parametrize("is_alert", [False, True])
async def test_nothing_waits_for_a_probe_that_is_never_answered(monkeypatch, is_alert):
    probe = "signlink.cpower.driver.framing"
    monkeypatch.setattr(f"{probe}.ask_card", lambda *_: asyncio.Event().wait())
    monkeypatch.setattr(f"{probe}._HEAD_START", 3600 if is_alert else 0)
    card = SimulatedCPower(PANEL)
    async with TcpServer(card) as server, connect(server, timeout=3600) as sign:
        await sign.show(SMOKE if is_alert else Scene.of("SMOKE"))
    assert card.windows[0].text == "SMOKE"


@pytest.fixture
def told(monkeypatch):
    for name in ("_BRIGHT_SECONDS", "_DRAWING_SECONDS", "_LOOK_SECONDS"):
        monkeypatch.setattr(trials, name, 0)

    async def run(rig):
        # The card's time moves on by a fixed step with each screenshot.
        moments = iter(range(1000))
        rig.card.snapshot = lambda: rig.card.screen(next(moments) * 0.3)
        answers = {}
        for trial in rig.sign.trials():
            async with trial.run() as answer:
                answers[trial.name] = answer
        return answers

    return run


async def test_a_card_with_screenshots_answers_for_itself(make_rig, told):
    rig = await make_rig(96, 32)
    rig.card.quirks.missing_font_sizes = {8, 24}
    answers = await told(rig)
    assert answers | {"font_12": "", "font_32": ""} == {
        "font_8": "no",
        "font_12": "",
        "font_16": "yes",
        "font_24": "no",
        "font_32": "",
        "pure_text": "yes",
        "stopwatch_3": None,
        "wide_picture": "yes",
        "animation": "yes",
        "brightness": None,
    }
    assert "no" not in {answers["font_12"], answers["font_32"]}
    assert rig.card.brightness == [31] * 24


@pytest.mark.parametrize("quirk", Quirk)
async def test_what_fails_is_never_confirmed(rig, told, quirk):
    rig.lacks(quirk, "pure_text", "set_brightness")
    rig.card.animates_gifs = rig.card.scrolls_wide_pictures = False
    answers = await told(rig)
    assert (answers["pure_text"], answers["brightness"]) == ("no", "same")
    assert (answers["wide_picture"], answers["animation"]) == (None, None)


async def test_screenshots_without_live_windows_decide_nothing(rig, told):
    stored = rig.card.screen()
    rig.card.screen = lambda _: stored
    assert set((await told(rig)).values()) == {None}


@pytest.mark.parametrize(("gapless", "minutes"), [(False, "33"), (True, "22")])
async def test_the_third_stopwatch_is_found_and_then_obeyed(rig, gapless, minutes):
    rig.card.gapless_timer_bits = gapless
    await rig.sign.show(Scene.of(f"{minutes}:00"))
    digits = rig.card.screen().crop((12, 0, 52, 16))
    zones = (Zone(Box(0, 0, 32, 16)),)
    await rig.sign.set_zones(zones)
    (trial,) = (t for t in rig.sign.trials() if t.name == "stopwatch_3")
    async with trial.run():
        assert rig.card.screen().crop((0, 0, 40, 16)) == digits
    assert (rig.card.zones, rig.card.flash_writes) == (zones, 0)
    assert {timer.seconds for timer in rig.card.timers.values()} == {0}
    await rig.answer(stopwatch_3=minutes)
    await rig.sign.control_timer(TimerCommand(3, TimerAction.START))
    assert [n for n, timer in rig.card.timers.items() if timer.running] == [3]
    assert rig.card.gapless_timer_bits is gapless
    assert trial.name not in {t.name for t in rig.sign.trials()}


async def test_an_abandoned_brightness_trial_is_undone(rig, monkeypatch):
    monkeypatch.setattr(trials, "_BRIGHT_SECONDS", 0)
    rig.lacks(Quirk.REFUSED, "screenshot")
    rig.card.brightness = table = [*range(23), 32]
    *_, trial = rig.sign.trials()
    entered = asyncio.Event()

    async def hold():
        async with trial.run():
            entered.set()
            await asyncio.Event().wait()

    holding = asyncio.create_task(hold())
    await entered.wait()
    assert (trial.writes_flash, rig.card.brightness) == (True, [6] * 24)
    holding.cancel()
    await asyncio.wait([holding])
    assert rig.card.brightness == table
