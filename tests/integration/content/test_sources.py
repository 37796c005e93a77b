from io import BytesIO
import os
from types import SimpleNamespace
from unittest.mock import AsyncMock, Mock

from aiohttp import web
from homeassistant.components import camera, media_source
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.setup import async_setup_component
from PIL import Image
import pytest
from pytest_homeassistant_custom_component.common import (
    mock_platform,
    setup_test_component_platform,
)

GREEN = [(64 * 16, (0, 255, 0))]
LIMIT = 20 * 1024 * 1024


def green_png():
    stream = BytesIO()
    Image.new("RGB", (8, 2), "lime").save(stream, "PNG")
    return stream.getvalue()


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


@pytest.fixture
async def site(hass, aiohttp_server):
    asked = []

    async def answer(request):
        asked.append(request.path)
        if target := request.query.get("to"):
            raise web.HTTPFound(target)
        if request.path.endswith("loop"):
            raise web.HTTPFound(request.path)
        if request.path.endswith("endless"):
            response = web.StreamResponse()
            await response.prepare(request)
            await response.write(bytes(LIMIT + 1))
            return response
        status = 200 if request.path.endswith(".png") else 404
        return web.Response(body=green_png(), status=status)

    app = web.Application()
    app.router.add_get("/{path:.*}", answer)
    server = await aiohttp_server(app)
    root = f"http://127.0.0.1:{server.port}"
    hass.config.allowlist_external_urls = {f"{root}/open/"}
    return SimpleNamespace(root=root, asked=asked, close=server.close)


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
        with pytest.raises(HomeAssistantError, match=f"/open/{path}: {cause}"):
            await shown(rig, f"{site.root}/open/{path}?token=hush")
    await site.close()
    with pytest.raises(
        HomeAssistantError, match=r"could not be read: .*/a\.png: Client"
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
    await rig.call("dismiss")
    assert await shown(rig, "image.hall_preview") != GREEN

    door.picture = None
    with pytest.raises(HomeAssistantError, match=r"could not be read: camera\.door"):
        await shown(rig, "camera.door")
    with pytest.raises(ServiceValidationError, match=r"there is no entity camera\.x"):
        await shown(rig, "camera.x")
