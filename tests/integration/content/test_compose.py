"""The words get through, whatever else is wrong with a message."""

import asyncio
import shutil

from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError, UnknownUser
from homeassistant.helpers import issue_registry as ir
from PIL import ImageFont
import pytest

from custom_components.led_sign.content import cells, compose, sources
from custom_components.led_sign.signlink.errors import InvalidInputError
from custom_components.led_sign.signlink.scene import Picture, Text

from ..flows.forms import page
from ..rig import FAMILIES, until
from .conftest import lit, parts, said

BAD_FIELDS = [
    ({"icon": "mdi:nonesuch"}, "icon was left out"),
    ({"font": "Nonesuch"}, "font was left out"),
    ({"color": "reddish"}, "color was left out"),
    ({"effect": "scrol"}, "effect was left out"),
    ({"size": "huge"}, "size was left out"),
    ({"speed": 99}, "speed was left out"),
    ({"duration": "soon"}, "duration was left out"),
    ({"until": "2001-01-01 10:00"}, "until was left out"),
    ({"until": "17:00", "duration": 5}, "duration was left out"),
    ({"wake": "perhaps"}, "wake was left out"),
    ({"colour": "red"}, "colour was left out"),
    ({"image": 5}, "image was left out"),
    ({"image": "/not/allowed.png"}, "not in allowlist_external_dirs"),
    ({"clock": True}, "clock was left out"),
    ({"entity": "sensor.none"}, "entity was left out"),
    ({"bar": True}, "bar was left out"),
    ({"thresholds": [{"color": "red"}]}, "thresholds.1 was left out"),
    ({"regions": [{"x": 8, "icon": "mdi:fire"}]}, "only the words are shown"),
]


@pytest.fixture
def _patient(monkeypatch):
    """Let a busy machine's quick failures count as quick."""
    monkeypatch.setattr(compose, "PATIENCE", 30)
    monkeypatch.setattr(compose, "ORDINARY_PATIENCE", 30)


async def alert(rig, **data):
    data = {"message": "SMOKE", "priority": "critical", "key": "k"} | data
    response = await rig.call("show", **data)
    assert response["status"] == "shown"
    return " ".join(response["warnings"])


@pytest.mark.usefixtures("_patient")
@pytest.mark.parametrize("family", FAMILIES)
async def test_a_bad_field_costs_an_alert_only_itself(add_sign, family):
    rig = await add_sign(family)
    assert await alert(rig) == ""
    for data, warning in BAD_FIELDS:
        await rig.call("dismiss")
        assert warning in await alert(rig, **data), data
        assert rig.holds("SMOKE"), data
        assert rig.led.board.showing.scene.urgent


async def test_the_same_fields_of_an_ordinary_message_are_errors(rig):
    for data, _ in BAD_FIELDS:
        with pytest.raises(ServiceValidationError):
            await rig.show("Hi", **data)
    assert rig.led.board.messages == []


async def test_the_good_fields_stay(rig):
    bad = {"font": "Nonesuch", "speed": 0, "effect": "dissolve", "priority": "High"}
    warnings = await alert(rig, icon="mdi:fire", color="green", **bad)
    assert warnings.count("was left out") == 3
    assert parts(rig) == [Text("SMOKE", icon="mdi:fire", color=(0, 255, 0))]

    regions = [
        {"width": 32, "message": "A", "icon": "mdi:fire"},
        {"x": 32, "message": "B", "icon": "mdi:fire-nonesuch", "color": "?"},
    ]
    assert "regions.2.color" in await alert(rig, message="", regions=regions)
    assert parts(rig) == [Text("A", icon="mdi:fire"), Text("B")]


@pytest.mark.parametrize(
    "regions",
    [
        [{"message": "GET"}, {"message": "OUT"}],
        [{"x": 900, "message": "GET"}, {"message": "OUT"}],
        ["GET", "OUT"],
        [{"message": "GET OUT"}, *({"x": x, "icon": "mdi:fire"} for x in range(1, 12))],
    ],
)
async def test_regions_that_cannot_be_shown_become_one_text(rig, regions):
    assert "regions" in await alert(rig, message="", regions=regions)
    assert rig.holds("GET OUT")


async def test_a_tag_that_fails_leaves_plain_words(rig):
    assert "font" in await alert(rig, message="<font=Nonesuch>SMOKE", markup=True)
    assert rig.holds("SMOKE")


@pytest.mark.parametrize("family", ["cpower", "scl2008"])
async def test_text_over_the_limit_is_cut(add_sign, family):
    rig = await add_sign(family)
    assert "was cut to" in await alert(rig, message="SMOKE " * 5000)
    assert said(rig).startswith("SMOKE SMOKE")
    assert lit(rig.card.screen()) == {"red"}


@pytest.mark.parametrize(
    ("family", "height", "count"), [("cpower", 32, 120), ("supercomm", 128, 20)]
)
async def test_text_too_large_for_the_controller_gets_smaller(
    add_sign, family, height, count
):
    rig = await add_sign(family, size=(128, height), colors="rgb")
    words = " ".join(f"Tür {n} geöffnet, bitte Vorsicht" for n in range(count))
    response = await rig.call("show", message=words, size=40, dry_run=True)
    assert (response["status"], response["warnings"]) == ("preview", [])


async def test_a_fault_in_drawing_leaves_the_words(rig, monkeypatch):
    plan = rig.led.sign.plan

    async def without_icons(scene):
        if scene.regions[0].content.icon:
            raise OSError("the icons are gone")
        return await plan(scene)

    monkeypatch.setattr(rig.led.sign, "plan", without_icons)
    assert "the icons are gone" in await alert(rig, icon="mdi:fire")
    assert rig.holds("SMOKE")


async def test_an_alert_with_nothing_left_is_an_error(rig):
    for data, field in (
        ({"icon": "mdi:nonesuch"}, "icon"),
        ({"image": "camera.x"}, "image"),
        ({"regions": [{"icon": "mdi:nonesuch"}]}, "icon"),
        ({"regions": [{"image": 5}]}, "regions.1.image"),
    ):
        with pytest.raises(ServiceValidationError, match=f"field {field}"):
            await rig.call("show", priority="critical", **data)


@pytest.mark.usefixtures("_patient")
@pytest.mark.parametrize("priority", ["low", "critical"])
async def test_words_survive_a_picture(rig, site, caplog, priority):
    for image, cause in (
        ("camera.none", "there is no entity camera.none"),
        (f"{site.root}/open/gone", "HTTP 404"),
        (f"{site.root}/open/page", "image was left out"),
    ):
        for _ in range(2):
            assert cause in await alert(rig, image=image, priority=priority)
        assert rig.holds("SMOKE")
    assert caplog.text.count("HTTP 404") == 1


async def test_words_survive_a_url_that_hangs(rig, site, monkeypatch):
    monkeypatch.setattr(sources, "FETCH_SECONDS", 0.01)
    image = f"{site.root}/open/slow/a.png"
    assert "no answer in time" in await alert(rig, image=image, priority="low")
    assert rig.holds("SMOKE")


async def test_a_picture_that_turns_out_forbidden_leaves_the_words(
    rig, site, monkeypatch, caplog
):
    monkeypatch.setattr(compose, "ORDINARY_PATIENCE", 0.01)
    image = f"{site.root}/open/slow/gone?to=/closed/a.png"
    assert "slow" in await alert(rig, image=image, priority="normal")
    site.gates["gone"].set()
    await rig.settle()
    assert said(rig) == "SMOKE"
    assert "image was left out: a.png at" in caplog.text
    assert "/closed/a.png" not in site.asked


async def test_a_page_survives_its_picture(add_sign, site, caplog):
    rig = await add_sign(
        subentries=[page(message="Hi", image=f"{site.root}/open/gone")]
    )
    assert rig.holds("Hi")
    assert "HTTP 404" in caplog.text


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("priority", ["low", "critical"])
async def test_a_slow_picture_follows_the_words(
    add_sign, site, monkeypatch, family, priority
):
    monkeypatch.setattr(compose, "ORDINARY_PATIENCE", 0.01)
    rig = await add_sign(family, size=(96, 16))
    image = f"{site.root}/open/slow/a.png"
    assert "slow" in await alert(rig, image=image, priority=priority)
    words = rig.card.screen().crop((16, 0, 96, 16))
    assert (lit(rig.card.screen()), said(rig)) == ({"red"}, "SMOKE")
    site.gates["a.png"].set()
    await until(lambda: "green" in lit(rig.card.screen()))
    assert rig.card.screen().crop((16, 0, 96, 16)) == words


async def test_one_slow_picture_holds_up_no_other(rig, site, caplog):
    regions = [
        {"width": 16, "image": f"{site.root}/open/slow/gone"},
        {"x": 16, "width": 16, "image": f"{site.root}/open/slow/b.png"},
        {"x": 32, "message": "GO"},
    ]
    await alert(rig, message="", regions=regions)
    site.gates["b.png"].set()
    await until(lambda: "green" in lit(rig.card.screen()))
    site.gates["gone"].set()
    await rig.settle()
    assert [type(part) for part in parts(rig)] == [Text, Picture, Text]
    assert "HTTP 404" in caplog.text


async def test_a_dry_run_waits_for_the_whole_picture(rig, site):
    image = f"{site.root}/open/slow/gone"
    dry = asyncio.create_task(
        rig.call("show", message="A", image=image, priority="high", dry_run=True)
    )
    await until(lambda: site.asked)
    site.gates["gone"].set()
    assert "HTTP 404" in (await dry)["warnings"][0]


@pytest.mark.usefixtures("_patient")
async def test_an_alert_shows_nothing_that_its_sender_may_not_read(hass, rig, as_guest):
    hass.states.async_set("sensor.private", "7")
    for data in ({"image": "image.hall_preview"}, {"entity": "sensor.private"}):
        response = await as_guest(message="SMOKE", priority="critical", **data)
        assert "you may not read" in response["warnings"][0]
        assert parts(rig) == [Text("SMOKE")]


async def test_a_missing_default_font_is_a_repair_notice(hass, add_sign, tmp_path):
    def notices():
        return [issue.translation_key for issue in ir.async_get(hass).issues.values()]

    rig = await add_sign(options={"font": "Shop"})
    assert notices() == ["missing_font"]
    await rig.use("notify", "", "send_message", message="Hi")
    assert rig.holds("Hi")
    assert "default font Shop" in await alert(rig)
    with pytest.raises(ServiceValidationError, match="field font"):
        await rig.show("Hi", font="Shop")

    folder = tmp_path / "led_sign/fonts"
    folder.mkdir(parents=True)
    with (folder / "Shop.ttf").open("wb") as file:
        file.write(ImageFont.load_default(10).font_bytes)
    assert (await alert(rig), notices()) == ("", [])
    shutil.rmtree(folder)
    assert "default font Shop" in await alert(rig, message="FIRE")
    assert notices() == ["missing_font"]


async def test_regions_that_overlap_are_named(rig):
    regions = [{"width": 32, "message": "A"}, {"x": 32, "message": "B"}]
    assert (await rig.call("show", regions=regions))["warnings"] == []
    regions.append({"x": 40, "width": 8, "message": "C"})
    [warning] = (await rig.call("show", regions=regions))["warnings"]
    assert "2 and 3 overlap" in warning


async def test_an_entity_that_fails_leaves_the_words(hass, rig, monkeypatch):
    await alert(rig, message="Smoke in {value}", entity="sensor.none")
    assert said(rig) == "Smoke in --"
    hass.states.async_set("sensor.room", "Hall")
    monkeypatch.setattr(cells, "async_value", None)
    assert "only the words" in await alert(rig, entity="sensor.room")
    assert rig.holds("SMOKE")


@pytest.mark.usefixtures("_patient")
async def test_a_picture_that_the_controller_cannot_take(rig, site, monkeypatch):
    plan = rig.led.sign.plan

    async def without_pictures(scene):
        if any(isinstance(region.content, Picture) for region in scene.regions):
            raise InvalidInputError("image", "it takes too many packets")
        return await plan(scene)

    monkeypatch.setattr(rig.led.sign, "plan", without_pictures)
    image = f"{site.root}/open/a.png"
    for priority in ("critical", "low"):
        await rig.call("dismiss")
        assert "too many packets" in await alert(rig, image=image, priority=priority)
        assert said(rig) == "SMOKE"
        with pytest.raises(ServiceValidationError, match="too many packets"):
            await rig.call("show", image=image, priority=priority)


async def test_regions_without_words_leave_their_first_content(rig):
    regions = [{"x": 900, "icon": "mdi:fire"}, {"icon": "mdi:bell"}]
    assert "does not fit" in await alert(rig, message="", regions=regions)
    assert parts(rig) == [Text("", icon="mdi:fire")]


async def test_a_user_who_was_deleted_reads_nothing(hass):
    reader = sources.SourceReader(hass, Context(user_id="gone"))
    hass.states.async_set("sensor.a", "1")
    with pytest.raises(UnknownUser):
        await reader.async_state("sensor.a")
