import base64
import os
from unittest.mock import AsyncMock, Mock
from urllib.parse import quote

from homeassistant.components import camera, media_player, media_source
from homeassistant.exceptions import (
    HomeAssistantError,
    ServiceValidationError,
    Unauthorized,
)
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import (
    mock_platform,
    setup_test_component_platform,
)

from .conftest import LIMIT, green_png

GREEN = [(64 * 16, (0, 255, 0))]


@pytest.fixture
def folders(hass, tmp_path):
    for name in ("www", "media"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "a.png").write_bytes(green_png())
        (tmp_path / name / "link.png").symlink_to(tmp_path / "private.png")
    (tmp_path / "private.png").write_bytes(green_png())
    hass.config.allowlist_external_dirs = {str(tmp_path / "www")}
    hass.config.media_dirs = {"local": str(tmp_path / "media")}
    return tmp_path


async def shown(rig, image):
    await rig.call("show", image=image, key="k")
    return rig.card.screen().getcolors()


async def test_paths(rig, folders):
    assert await shown(rig, str(folders / "www/a.png")) == GREEN
    os.mkfifo(folders / "www/pipe")
    (folders / "www/text.png").write_text("not a picture")
    with (folders / "www/big.png").open("wb") as big:
        big.truncate(LIMIT + 1)
    for image, complaint in (
        ("private.png", "not in allowlist_external_dirs"),
        ("www/../private.png", "not in allowlist_external_dirs"),
        ("www/link.png", "not in allowlist_external_dirs"),
        ("www/missing.png", "there is no file"),
        ("www/pipe", "there is no file"),
        ("www/text.png", "image: "),
        ("www/big.png", "over the limit of 20 MB"),
    ):
        with pytest.raises(ServiceValidationError, match=complaint):
            await shown(rig, image)


@pytest.mark.usefixtures("folders")
async def test_media_items(hass, rig):
    assert await async_setup_component(hass, "media_source", {})
    local = "media-source://media_source/local"
    item = {"media_content_id": f"{local}/a.png", "media_content_type": "image/png"}
    assert await shown(rig, item) == GREEN
    with pytest.raises(ServiceValidationError, match="not in allowlist_external_dirs"):
        await shown(rig, f"{local}/link.png")
    with pytest.raises(ServiceValidationError, match="media item was not found"):
        await shown(rig, "media-source://nobody/a.png")


async def test_media_items_that_are_urls(hass, rig, site):
    class Gallery(media_source.MediaSource):
        async def async_resolve_media(self, item):
            root = site.root if item.identifier == "far" else ""
            return media_source.PlayMedia(f"{root}/closed/a.png", "image/png")

    assert await async_setup_component(hass, "media_source", {})
    mock_platform(
        hass,
        "gallery.media_source",
        Mock(async_get_media_source=AsyncMock(return_value=Gallery("gallery"))),
    )
    assert await async_setup_component(hass, "gallery", {})
    await hass.async_block_till_done()
    hass.config.internal_url = site.root
    assert await shown(rig, "media-source://gallery/own") == GREEN
    with pytest.raises(ServiceValidationError, match="not in allowlist_external_urls"):
        await shown(rig, "media-source://gallery/far")


async def test_urls_and_redirects(rig, site):
    assert await shown(rig, f"{site.root}/open/go?to=/open/a.png") == GREEN
    for path in ("/closed/a.png", "/open/../closed/a.png", "/open/go?to=/closed/a.png"):
        with pytest.raises(
            ServiceValidationError, match="not in allowlist_external_urls"
        ):
            await shown(rig, site.root + path)
    assert "/closed/a.png" not in site.asked
    with pytest.raises(ServiceValidationError, match="over the limit of 20 MB"):
        await shown(rig, f"{site.root}/open/endless")
    with pytest.raises(ServiceValidationError, match="it is not a URL"):
        await shown(rig, "http://[")


async def test_a_failed_download_names_the_url_without_its_token(rig, site):
    for path, cause in (("gone", "HTTP 404"), ("loop", "too many redirects")):
        with pytest.raises(HomeAssistantError, match=rf"127.0.0.1:\d+: {cause}"):
            await shown(rig, f"{site.root}/open/{path}?token=hush")
    await site.close()
    with pytest.raises(
        HomeAssistantError, match=r"could not be read: a\.png at 127.*: Client"
    ):
        await shown(rig, f"{site.root}/open/a.png?token=hush")


async def test_several_signs_fetch_a_picture_once(hass, add_sign, site):
    signs = await add_sign(), await add_sign("supercomm", name="Yard")
    data = {"entity_id": "all", "image": f"{site.root}/open/a.png"}
    await hass.services.async_call("led_sign", "show", data, blocking=True)
    assert [sign.card.screen().getcolors() for sign in signs] == [GREEN, GREEN]
    assert site.asked == ["/open/a.png"]


async def test_cameras_and_image_entities(hass, rig):
    class Door(camera.Camera):
        name = "Door"
        picture = green_png()

        async def async_camera_image(self, width=None, height=None):  # noqa: ARG002 - one size
            return self.picture

    door = Door()
    setup_test_component_platform(hass, "camera", [door])
    assert await async_setup_component(hass, "camera", {"camera": {"platform": "test"}})
    await hass.async_block_till_done()
    assert await shown(rig, "camera.door") == GREEN
    assert await shown(rig, "media-source://camera/camera.door") == GREEN
    assert await shown(rig, "/api/camera_proxy/camera.door?token=old") == GREEN
    await rig.call("dismiss")
    proxy = "/api/image_proxy/image.hall_preview?token=old"
    assert await shown(rig, proxy) != GREEN
    assert await shown(rig, "image.hall_preview") != GREEN

    door.picture = None
    with pytest.raises(HomeAssistantError, match=r"could not be read: camera\.door"):
        await shown(rig, "camera.door")
    with pytest.raises(ServiceValidationError, match=r"there is no entity camera\.x"):
        await shown(rig, "camera.x")


async def test_addresses_that_home_assistant_serves(hass, rig, folders):
    hass.config.internal_url = "http://127.0.0.1:8123"
    (folders / "www/my logo.png").write_bytes(green_png())
    (folders / "www/what?.png").write_bytes(green_png())
    hass.states.async_set("person.ann", "home", {"entity_picture": "/local/a.png?v=1"})
    for image in (
        "/local/a.png?v=2",
        "/local/my%20logo.png#top",
        "/local/what?.png",
        "/media/local/a.png?authSig=hush",
        "http://127.0.0.1:8123/local/a.png?v=2",
        "person.ann",
    ):
        assert await shown(rig, image) == GREEN, image
    for image in ("/local/%2e%2e/private.png", "/media/local/../private.png"):
        with pytest.raises(ServiceValidationError, match="allowlist_external_dirs"):
            await shown(rig, image)


async def test_data_uris(rig):
    digits = base64.b64encode(green_png()).decode()
    svg = (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 1">'
        '<path fill="lime" d="M0 0h4v1H0z"/></svg>'
    )
    for image in (
        f"data:image/png;base64,{digits}",
        f"DATA:;base64,{digits[:20]}\n{digits[20:].rstrip('=')}",
        f"data:image/png,{quote(green_png())}",
        f"data:image/svg+xml;utf8,{svg}",
    ):
        assert await shown(rig, image) == GREEN, image


async def test_a_players_cover_needs_no_allowance(hass, rig):
    class Radio(media_player.MediaPlayerEntity):
        name, cover = "Radio", green_png()

        async def async_get_media_image(self):
            return self.cover, "image/png"

    assert await async_setup_component(hass, "media_player", {})
    await hass.data["media_player"].async_add_entities([radio := Radio()])
    assert await shown(rig, "media_player.radio") == GREEN
    assert await shown(rig, "/api/media_player_proxy/media_player.radio?t=1") == GREEN
    radio.cover = None
    with pytest.raises(HomeAssistantError, match="radio has no picture"):
        await shown(rig, "media_player.radio")


async def test_an_entitys_picture_stays_within_the_allow_lists(hass, rig, site):
    for picture, complaint in (
        (f"{site.root}/closed/a.png", "allowlist_external_urls"),
        ("/etc/hostname", "allowlist_external_dirs"),
        ("sensor.art", "has no picture"),
        ("/api/image/serve/abc/512x512", "media item was not found"),
    ):
        hass.states.async_set("sensor.art", "1", {"entity_picture": picture})
        with pytest.raises(HomeAssistantError, match=complaint):
            await shown(rig, "sensor.art")
    assert not site.asked


@pytest.mark.usefixtures("folders", "rig")
async def test_pictures_take_the_callers_permissions(hass, as_guest):
    hass.states.async_set("person.ann", "home", {"entity_picture": "/local/a.png"})
    proxy = "/api/image_proxy/image.hall_preview?token=any"
    hass.states.async_set("sensor.public", "1", {"entity_picture": proxy})
    for image in ("person.ann", proxy, "sensor.public", "camera.absent"):
        with pytest.raises(Unauthorized):
            await as_guest(message="Hi", image=image)


@pytest.mark.usefixtures("folders")
async def test_no_error_repeats_a_secret(hass, rig, site, monkeypatch):
    async def fail(*_):
        raise RuntimeError("cannot open rtsp://me:hush@127.0.0.1/hush?key=hush")

    monkeypatch.setattr(media_source, "async_resolve_media", fail)
    hass.states.async_set("camera.unloaded", "idle")
    for image in (
        f"{site.root}/closed/bot-hush/a.png?token=hush",
        f"{site.root}/open/hush",
        site.root.replace("//", "//me:hush@") + "/closed/a.png",
        "rtsp://me:hush/hush@127.0.0.1/live",
        "me:hush@127.0.0.1/a.png",
        "127.0.0.1:1/bot-hush/a.png",
        "/local/none.png?token=hush",
        "/api/camera_proxy/camera.none?token=hush",
        "/api/camera_proxy/camera.unloaded?token=hush",
        "/api/other/hush/a.png?token=hush",
        f"{site.root}/closed/a.png?user=me@hush&token=hush",
        "media-source://any/thing",
        "data:image/png;base64,hush!",
        "data:text/plain,hush",
        "data:hush",
    ):
        with pytest.raises(HomeAssistantError) as raised:
            await shown(rig, image)
        assert "hush" not in str(raised.value), image


async def test_a_failure_is_fetched_once_too(hass, add_sign, site):
    signs = await add_sign(), await add_sign("supercomm", name="Yard")
    data = {"entity_id": "all", "message": "Hi", "image": f"{site.root}/open/gone"}
    await hass.services.async_call("led_sign", "show", data, blocking=True)
    assert all(sign.holds("Hi") for sign in signs)
    assert site.asked == ["/open/gone"]
