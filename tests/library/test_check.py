import asyncio
from contextlib import AsyncExitStack
import json

import pytest

from signlink import FAMILIES, Colors, Connection, Memory, Panel, create_sign
from signlink.check import Check, SwitchedOffError
from signlink.model import Identity
from signlink.sim.quirks import Quirk
from signlink.sim.servers import network_server
from signlink.trials import Findings

every_family = pytest.mark.parametrize("family", FAMILIES)
PANEL = Panel(64, 16, Colors.RED_GREEN)
COLORS_SEEN = {1: "red", 2: "red_green", 3: "rgb"}


@pytest.fixture
async def connect(_no_waiting):
    """Return a driver that believes in one panel, and its card, which has another."""
    async with AsyncExitStack() as stack:

        async def start(family, real=PANEL, believed=PANEL):
            sign = create_sign(Connection(family=family), believed)
            sign.peer.bus.link.card = card = FAMILIES[family].simulator(real)
            return await stack.enter_async_context(sign), card

        yield start


def owner(card, consent="no"):
    """Answers about the panel by looking at it, and skips what it cannot judge."""

    async def ask(question):
        screen = card.screen()
        if question.consent:
            return consent
        if question.trial == "edges":
            right, bottom = screen.width - 1, screen.height - 1
            ends = (0, 5), (right, 5), (5, 0), (5, bottom), (right, bottom)
            return "yes" if all(any(screen.getpixel(at)) for at in ends) else "no"
        if question.trial == "colors":
            hues = {c.index(max(c)) for _, c in screen.getcolors() if any(c)}
            return COLORS_SEEN[len(hues)]
        if question.trial.startswith("font"):
            return "yes" if screen.getbbox() else "no"
        return None

    return ask


def settings(card):
    return card.screen_on, card.glow, card.files, card.windows


@every_family
async def test_a_sound_sign_needs_no_correction_and_no_flash(connect, family):
    sign, card = await connect(family)
    before = settings(card)
    check = await Check.begin(sign)
    await check.run(owner(card))
    await sign.resume()
    assert check.answers.items() >= {("edges", "yes"), ("colors", "red_green")}
    assert (check.correction, sign.findings.answers) == (None, check.answers)
    assert (settings(card), card.flash_writes) == (before, 0)


@every_family
async def test_what_may_write_flash_is_undone(connect, family):
    sign, card = await connect(family)
    before = settings(card)
    check = await Check.begin(sign)
    await check.run(owner(card, "yes"))
    await sign.resume()
    assert settings(card) == before
    assert set((await check.report())["trials"]) >= {t.name for t in sign.trials()}


@every_family
@pytest.mark.parametrize("quirk", Quirk)
async def test_a_card_that_only_displays_is_checked(connect, family, quirk):
    sign, card = await connect(family)
    card.quirks.commands = dict.fromkeys(card.optional_commands, quirk)
    check = await Check.begin(sign)
    await check.run(owner(card, "yes"))
    report = await check.report()
    assert check.answers.items() >= {("edges", "yes"), ("colors", "red_green")}
    assert report["missing_commands"]
    assert report["trials"]["edges"]["frames"]


@every_family
@pytest.mark.parametrize("quirk", Quirk)
async def test_each_quirk_alone(connect, family, quirk):
    sign, card = await connect(family)
    for name in card.optional_commands:
        card.quirks.commands = {name: quirk}
        check = await Check.begin(sign)
        await check.run(owner(card, "yes"))
        assert check.answers["edges"] == "yes", name
        card.quirks.commands = {}
        sign.optional.reconsider()
        await sign.resume()


async def test_a_missing_font_size_is_found(connect):
    sign, card = await connect("cpower")
    card.quirks.missing_font_sizes = {8}
    await (await Check.begin(sign)).run(owner(card))
    assert [sign.findings.works(f"font_{size}") for size in (8, 12)] == [
        False,
        True,
    ]


@every_family
@pytest.mark.parametrize(
    ("real", "believed"),
    [(Colors.RED, Colors.RED_GREEN), (Colors.RED_GREEN, Colors.RED)],
)
async def test_wrong_colours_are_corrected(connect, family, real, believed):
    sign, card = await connect(family, Panel(64, 16, real), Panel(64, 16, believed))
    check = await Check.begin(sign)
    await check.run(owner(card))
    assert (check.correction.colors, check.size_is_wrong) == (real, False)


@pytest.mark.parametrize(
    ("family", "offered"), [("cpower", 96), ("scl2008", 96), ("supercomm", 64)]
)
async def test_a_wrong_size_is_corrected_where_the_card_tells(connect, family, offered):
    sign, card = await connect(family, Panel(96, 16, Colors.RED_GREEN))
    check = await Check.begin(sign)
    await check.run(owner(card))
    assert (check.size_is_wrong, check.correction.width) == (True, offered)


@every_family
async def test_abandoning_it_at_any_question_changes_no_setting(connect, family):
    sign, card = await connect(family)
    before = settings(card)
    for trial in sign.trials():

        async def ask(question, last=trial.name):
            if question.trial == last and not question.consent:
                asyncio.current_task().cancel()
                await asyncio.Event().wait()
            return "yes" if question.consent else None

        await asyncio.wait([asyncio.create_task((await Check.begin(sign)).run(ask))])
        await sign.resume()
        assert settings(card) == before, trial.name


@every_family
async def test_a_dark_sign_is_not_checked(connect, family):
    sign, _ = await connect(family)
    await sign.set_power(on=False)
    with pytest.raises(SwitchedOffError, match="switch it on"):
        await Check.begin(sign)


@every_family
async def test_the_report_has_real_replies_and_no_secret(family):
    card = FAMILIES[family].simulator(PANEL)
    card.password = "hunter22"
    async with network_server(card) as server:
        place = {
            "host": server.host,
            "port": server.port,
            "mac": getattr(card, "mac", None),
        }
        connection = Connection(family=family, password=card.password, **place)
        async with create_sign(connection, PANEL) as sign:
            check = await Check.begin(sign)
            await check.run(owner(card))
            report = await check.report()
    assert any(
        f["event"] == "received" for f in report["queries"]["identity"]["frames"]
    )
    assert report["trials"]["colors"]["answered_by"] == "person"
    assert not [
        w
        for w in ("hunter22", b"hunter22".hex(" "), "127.0.0.1")
        if w in json.dumps(report)
    ]


async def test_answers_are_about_one_card():
    stored = {
        "version": 1,
        "card": {"firmware": "1", "mac": "ab"},
        "answers": {"a": "no"},
    }
    findings = Findings(Memory({"check": stored}))
    await findings.add(Identity(model="", firmware="1"), {"b": "yes"})
    assert [findings.works(name) for name in "abc"] == [False, True, None]
    await findings.keep_if_about(Identity(model="", firmware="2"))
    assert findings.answers == {}
    assert Findings(Memory({"check": {"version": 2}})).answers == {}
