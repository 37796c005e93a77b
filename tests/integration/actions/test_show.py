"""What `show` puts on the screen, read back from the bytes that the card got."""

import asyncio
from datetime import timedelta
import gc

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from PIL import Image
import pytest

from custom_components.led_sign.signlink.errors import RefusedError
from custom_components.led_sign.signlink.sim.wire import Line

from ..rig import FAMILIES, until


@pytest.fixture
def pictures(hass, tmp_path):
    folder = tmp_path / "www"
    folder.mkdir()
    hass.config.allowlist_external_dirs = {str(folder)}
    flag = Image.new("RGBA", (320, 320))
    flag.paste((0, 255, 0, 255), (0, 0, 320, 160))
    flag.save(folder / "flag.png")
    Image.effect_noise((256, 64), 100).save(folder / "noise.png")
    return folder


def colors(image):
    return {tuple(int(c > 128) for c in color) for _, color in image.getcolors()}


@pytest.mark.parametrize(
    ("message", "words"),
    [
        (0, "0"),
        (11.5, "11.5"),
        ("Ζωή 火災 שלום", "Ζωή 火災 שלום"),
        ("<color=#00ff00>`C00FF00", "<color=#00ff00>`C00FF00"),
        ("A\x00\x1bB", "AB"),
    ],
)
@pytest.mark.parametrize("family", FAMILIES)
async def test_text_is_text(add_sign, family, message, words):
    sign = await add_sign(family)
    assert await sign.show(message) == "shown"
    assert sign.holds(words)
    assert sign.state("sensor", "showing").state == words


async def test_markup_title_icon_and_color(sign):
    await sign.show("<color=#00ff00>A", title="B", icon="mdi:fire", markup=True, key=1)
    assert colors(sign.card.screen()) == {(0, 0, 0), (1, 0, 0), (0, 1, 0)}
    await sign.show("A", color="YELLOW", align="Left", key=1)
    assert colors(sign.card.screen()) == {(0, 0, 0), (1, 1, 0)}
    assert sign.card.screen().getbbox()[2] < 20


@pytest.mark.parametrize("family", ["cpower", "scl2008"])
async def test_blue_on_a_red_sign_is_visible(add_sign, family):
    sign = await add_sign(family, colors="red", options={"color": "blue"})
    await sign.use("notify", "", "send_message", message="Hi")
    assert colors(sign.card.screen()) == {(0, 0, 0), (1, 0, 0)}


async def test_a_picture_alone_and_beside_text(sign, pictures):
    await sign.call("show", image=str(pictures / "flag.png"), key="p")
    assert sign.card.screen().getbbox() == (24, 0, 40, 8)
    await sign.show("Go", image="/local/flag.png", key="p")
    assert sign.card.screen().crop((0, 0, 16, 16)).getbbox() == (0, 0, 16, 8)
    assert sign.holds("Go", window=1)
    assert sign.card.flash_writes == 0


@pytest.mark.usefixtures("pictures")
async def test_only_the_region_that_changed_is_sent(sign):
    async def cost(value):
        before = sign.card.bytes_received
        regions = [
            {"width": 24, "image": "www/noise.png", "fit": "Stretch"},
            {"x": 24, "height": 8, "clock": "time"},
            {"x": 24, "y": 8, "message": value},
        ]
        await sign.call("show", regions=regions, key="k")
        assert sign.holds(value, window=2)
        return sign.card.bytes_received - before

    whole = await cost("1")
    assert sign.card.windows[1].is_clock
    assert await cost("2") < whole / 2
    assert await cost("2") == 0


async def test_a_38_character_update_is_one_frame_of_63_bytes(add_sign):
    sign = await add_sign("cpower", "serial")
    await sign.show("a" * 38, key="k")
    requests, size = sign.card.requests, sign.card.bytes_received
    await sign.show("b" * 38, key="k")
    assert (sign.card.requests - requests, sign.card.bytes_received - size) == (1, 63)


@pytest.mark.parametrize(
    ("typed", "seconds"),
    [
        (90, 90),
        ("90", 90),
        ("0:01:30", 90),
        ("1,5 min", 90),
        ("1m30s", 90),
        ("1 Hour and 5 Minutes", 3900),
        ("2 days, 0:00:10", 172810),
        ({"minutes": 1.5}, 90),
        (timedelta(seconds=90), 90),
    ],
)
async def test_durations_as_people_type_them(rig, typed, seconds):
    await rig.show("Hi", duration=typed)
    message = rig.led.board.showing
    assert message.expires - message.posted == pytest.approx(seconds)


BAD_INPUT = [
    ({}, "message: it is empty"),
    ({"message": None}, "message: it has no value"),
    ({"message": "x" * 4001}, "message: 4001 characters is over the limit of 4000"),
    ({"message": "a", "effect": "scrol"}, "effect: .* did you mean scroll_left"),
    (
        {"message": "a", "effect": "dissolve"},
        "effect: .* does not have dissolve",
    ),
    ({"message": " \n"}, "message: it is empty"),
    (
        {"regions": [{"message": "a"}, {"message": "b"}]},
        "regions: 1 and 2 are in the same",
    ),
    ({"message": "a", "color": "reddish"}, "color: 'reddish' is not a color"),
    ({"message": "a", "color": [300, 0, 0]}, "color: .* is not a color"),
    ({"message": "a", "speed": 11}, "speed: 11 is not between 1 and 10"),
    ({"message": "a", "speed": "fast"}, "speed: 'fast' is not a whole number"),
    ({"message": "a", "priority": "top"}, "priority: .* low, normal, high, critical"),
    ({"message": "a", "duration": "soon"}, "duration: 'soon' is not a duration"),
    ({"message": "a", "duration": ""}, "duration: '' is not a duration"),
    ({"message": "a", "duration": float("inf")}, "duration: 'inf' is not a duration"),
    ({"message": "a", "duration": -1}, "duration: '-1' is not between 0 and 10 years"),
    ({"message": "a", "icon": "mdi:nonesuch"}, "icon: .*nonesuch"),
    ({"message": "a", "font": "Nonesuch"}, "font: .*is not a font"),
    ({"message": "a", "colour": "red"}, "colour: "),
    ({"message": "a", "clock": True}, "clock: give the clock a region"),
    ({"clock": "sundial"}, "clock: use true or one of time"),
    ({"image": 5}, "image: use a media item"),
    ({"message": "a", "regions": [{"message": "b"}]}, "regions: put the other"),
    ({"regions": [{"message": "a"}] * 9}, "regions: .* shows at most 8, not 9"),
    ({"regions": [{"x": 60, "width": 5}]}, "regions: 5x16 at 60,0 does not fit"),
    ({"regions": [{}, {"color": "x"}]}, "regions.2.color: 'x' is not a color"),
]


async def test_bad_input_is_named_and_nothing_is_sent(rig):
    requests = rig.card.requests
    for data, complaint in BAD_INPUT:
        with pytest.raises(ServiceValidationError, match=f"Hall: .*field {complaint}"):
            await rig.call("show", **data)
    assert rig.card.requests == requests
    assert rig.led.board.messages == []


async def test_an_alert_interrupts_a_slow_picture(add_sign, pictures):
    sign = await add_sign("cpower", "serial", size=(256, 64), line=Line())
    await sign.show("Hello", key="k")
    sign.card.faults.delay = 0.05
    before = sign.card.requests
    slow = asyncio.create_task(
        sign.call("show", image=str(pictures / "noise.png"), key="k")
    )
    await until(lambda: sign.card.requests > before)
    assert await sign.show("Smoke", priority="critical") == "shown"
    assert sign.holds("Smoke")
    assert sign.card.requests - before < 8
    assert (await slow)["status"] == "waiting"


async def test_a_dismissal_overtakes_a_message_that_is_still_being_drawn(rig, pictures):
    slow = rig.call("show", image=str(pictures / "flag.png"), key="k", duration=0)
    await asyncio.gather(slow, rig.call("dismiss", key="k"))
    assert rig.led.board.messages == []

    slow = rig.call("show", image=str(pictures / "flag.png"), key="k")
    await asyncio.gather(slow, rig.show("Newer", key="k"))
    assert rig.holds("Newer")


async def test_a_refusal_reaches_the_sender_and_others_still_show(add_sign, advance):
    sign = await add_sign("scl2008")
    await sign.show("Low", priority="low", duration=0)
    ram = sign.card.drives["ram"]
    room, ram.capacity = ram.capacity, 0
    with pytest.raises(HomeAssistantError, match=r"Hall: .* 0 are free") as raised:
        await sign.show(long := "Bell " * 40, duration=0)
    assert isinstance(raised.value.__cause__, RefusedError)
    await sign.settle()
    ram.capacity = room
    await advance(11)
    assert sign.state("sensor", "showing").state == long


@pytest.mark.parametrize("family", FAMILIES)
async def test_an_update_leaves_no_cycles_for_the_collector(add_sign, family):
    sign = await add_sign(family)

    async def garbage_of(updates):
        gc.collect()
        gc.disable()
        try:
            for number in range(updates):
                await sign.show(number, key="value", title="Free")
            return gc.collect()
        finally:
            gc.enable()

    await garbage_of(10)
    assert await garbage_of(50) < 50
