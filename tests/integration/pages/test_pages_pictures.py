import asyncio

from homeassistant.components.image import ImageEntity
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
import pytest

from custom_components.led_sign.content.sources import SourceReader
from custom_components.led_sign.pages import follower, pictures

from ..flows.forms import notices, page, png
from ..rig import until

RED, GREEN = (255, 0, 0), (0, 255, 0)


def color_on(rig):
    return rig.card.windows[0].pictures[0].getpixel((8, 8))


@pytest.fixture
def logo(hass, tmp_path):
    hass.config.allowlist_external_dirs = {str(tmp_path)}
    return tmp_path / "logo.png"


@pytest.fixture
def camera(hass, monkeypatch):
    """Stand in for the camera component, whose packages are not installed."""

    class Camera:
        picture, fetches, awake = png(RED), 0, asyncio.Event()

    async def snapshot(*_):
        Camera.fetches += 1
        await Camera.awake.wait()
        return Camera.picture

    Camera.awake.set()
    monkeypatch.setattr(SourceReader, "_snapshot", snapshot)
    hass.states.async_set("camera.porch", "idle")
    return Camera


@pytest.mark.parametrize("family", ["cpower", "scl2008"])
async def test_file_is_read_once(add_sign, hass, advance, logo, family):
    logo.write_bytes(png(GREEN))
    shown = page(image=str(logo), message="{{ states('sensor.x') }}")
    rig = await add_sign(family, subentries=[shown])
    logo.unlink()
    hass.states.async_set("sensor.x", "5")
    await advance(1.01)
    assert color_on(rig) == GREEN
    assert rig.holds("5", window=1)


async def test_missing_file_is_tried_again(add_sign, hass, advance, logo):
    rig = await add_sign(size=(16, 16), subentries=[page(image=str(logo))])
    assert "no file" in notices(hass)[0]["cause"]
    logo.write_bytes(png(GREEN))
    await advance(30)
    assert rig.plays_stored_program
    await advance(31)
    assert (color_on(rig), notices(hass)) == (GREEN, [])


async def test_image_entity_is_followed(add_sign, hass, advance):
    class Map(ImageEntity):
        entity_id, picture = "image.map", None

        async def async_image(self):
            return self.picture

        def draw(self, color):
            self.picture, self._attr_image_last_updated = png(color), dt_util.utcnow()
            self.async_write_ha_state()

    source = {"media_content_id": "media-source://image/image.map"}
    rig = await add_sign(size=(16, 16), subentries=[page(image=source)])
    assert (rig.state("sensor", "showing").state, notices(hass)) == ("--", [])

    assert await async_setup_component(hass, "image", {})
    await hass.data["image"].async_add_entities([entity := Map(hass)])
    for color in (GREEN, RED):
        entity.draw(color)
        await advance(1.01)
        assert color_on(rig) == color


async def test_camera_is_fetched_while_its_page_is_on(add_sign, hass, advance, camera):
    shown = page(image="Camera.Porch", condition="{{ not is_state('lock.a', 'on') }}")
    rig = await add_sign(size=(16, 16), subentries=[shown])
    camera.picture = png(GREEN)
    await advance(5)
    assert (color_on(rig), camera.fetches) == (RED, 1)
    await advance(6)
    assert (color_on(rig), camera.fetches) == (GREEN, 2)

    hass.states.async_set("lock.a", "on")
    await advance(2)
    await advance(60)
    assert (rig.plays_stored_program, camera.fetches) == (True, 2)


async def test_slow_camera_holds_nothing_up(add_sign, hass, camera):
    rig = await add_sign(subentries=[page(image="camera.porch"), page(message="Text")])
    await hass.config_entries.async_unload(rig.entry.entry_id)
    camera.awake.clear()
    rig.card.power_cut()

    assert await hass.config_entries.async_setup(rig.entry.entry_id)
    await until(lambda: rig.holds("Text"))
    assert await hass.config_entries.async_unload(rig.entry.entry_id)
    assert camera.fetches == 2


async def test_words_do_not_wait_for_a_slow_camera(rig, hass, camera, monkeypatch):
    monkeypatch.setattr(pictures, "PATIENCE", 0.01)
    monkeypatch.setattr(follower, "SHORTEST_GAP", 0.01)
    camera.awake.clear()
    data = {"image": "camera.porch", "message": "{{ states('sensor.x') }}"}
    await rig.led.pages.book.async_create("Porch", data)
    hass.states.async_set("sensor.x", "5")
    await until(lambda: rig.holds("5"))
    camera.awake.set()
    await until(lambda: rig.holds("5", window=1) and rig.card.windows[0].pictures)
    assert (color_on(rig), camera.fetches, notices(hass)) == (RED, 1, [])


async def test_only_the_latest_pictures_are_kept(hass, camera):
    reader = pictures.PagePictures(hass)
    for number in (*range(20), 19, 0):
        hass.states.async_set(f"camera.c{number}", "idle")
        reader.begin()
        await reader.async_read(f"camera.c{number}")
    assert camera.fetches == 21
