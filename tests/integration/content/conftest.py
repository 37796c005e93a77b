import asyncio
from io import BytesIO
from types import SimpleNamespace

from aiohttp import web
from homeassistant.core import Context
from PIL import Image
import pytest

LIMIT = 20 * 1024 * 1024


def green_png():
    stream = BytesIO()
    Image.new("RGB", (8, 2), "lime").save(stream, "PNG")
    return stream.getvalue()


def parts(rig):
    """Return the content of each region that the sign shows."""
    return [region.content for region in rig.led.board.showing.scene.regions]


def said(rig):
    return rig.state("sensor", "showing").state


def lit(image):
    """Return the names of the colours that are lit."""
    names = {(1, 0, 0): "red", (0, 1, 0): "green", (1, 1, 0): "yellow"}
    found = {tuple(int(c > 128) for c in color) for _, color in image.getcolors()}
    return {names[color] for color in found if any(color)}


@pytest.fixture
async def site(hass, aiohttp_server):
    """A web server. What is under /open/slow/ waits for its event in `gates`."""
    asked, gates = [], {"a.png": asyncio.Event(), "b.png": asyncio.Event()}
    gates["gone"] = asyncio.Event()

    async def answer(request):
        asked.append(request.path)
        if "/slow/" in request.path:
            await gates[request.path.rpartition("/")[2]].wait()
        if target := request.query.get("to"):
            raise web.HTTPFound(target)
        if request.path.endswith("loop"):
            raise web.HTTPFound(request.path)
        if request.path.endswith("page"):
            return web.Response(text="<html>Please log in</html>")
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
    yield SimpleNamespace(root=root, asked=asked, gates=gates, close=server.close)
    for gate in gates.values():
        gate.set()


@pytest.fixture
def as_guest(hass, hass_read_only_user):
    """Return a function that calls `show` as a user who has only the Hall sign."""
    allowed = {"notify.hall": True, "sensor.public": True}
    hass_read_only_user.mock_policy({"entities": {"entity_ids": allowed}})

    async def show(**data):
        response = await hass.services.async_call(
            "led_sign",
            "show",
            {"entity_id": "notify.hall", **data},
            blocking=True,
            return_response=True,
            context=Context(user_id=hass_read_only_user.id),
        )
        return next(iter(response.values()))

    return show
