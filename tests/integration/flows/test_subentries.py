from aiohttp import web
import pytest

from .forms import Dialog, loopback_only, notices, page, png, variable

__all__ = ["loopback_only"]
X = "{{ states('sensor.x') }}"


@pytest.mark.parametrize(
    ("family", "kinds"), [("cpower", {"page", "variable"}), ("scl2008", {"page"})]
)
async def test_add_and_edit_a_page(hass, add_sign, family, kinds):
    rig = await add_sign(family)
    assert set(rig.entry.supported_subentry_types) == kinds
    hass.states.async_set("sensor.x", "11.10")
    dialog = await Dialog.subentry(hass, rig.entry, "page")
    await dialog.submit(name=" Price ", message=X, style={"speed": 3.0, "title": ""})
    [added] = rig.entry.subentries.values()
    assert (added.title, added.data) == (
        "Price",
        {"message": X, "seconds": 10, "speed": 3},
    )
    assert rig.holds("11.10")

    dialog = await Dialog.subentry(hass, rig.entry, "page", added.subentry_id)
    assert dialog.prefilled == {
        "name": "Price",
        "message": X,
        "seconds": 10,
        "style": {"speed": 3},
    }
    regions = [{"width": 32.0, "clock": "time"}, {"x": 32, "message": X, "icon": ""}]
    await dialog.submit(name="Both", seconds=5, layout={"regions": regions})
    assert dialog.reason == "reconfigure_successful"
    assert added.data == {
        "seconds": 5,
        "regions": [{"width": 32, "clock": "time"}, {"x": 32, "message": X}],
    }
    assert rig.holds("11.10", window=1)


async def test_bad_pages(hass, rig):
    dialog = await Dialog.subentry(hass, rig.entry, "page")
    media = {"media_content_id": "media-source://x/y", "media_content_type": "image"}

    def regions(*rows):
        return {"layout": {"regions": list(rows)}}

    for values, field in [
        ({"name": " ", "message": "a"}, "name"),
        ({}, "message"),
        ({"message": "{{ 1 +"}, "message"),
        ({"message": "a" * 4001}, "message"),
        ({"message": "a", "condition": "{% if %}"}, "condition"),
        ({"message": "a", "seconds": 0}, "seconds"),
        ({"message": "a", "style": {"title": "{{"}}, "title"),
        ({"message": "a", "style": {"color": "blurple"}}, "color"),
        ({"style": {"icon": "mdi:no-such-icon"}}, "icon"),
        ({"message": "a", "layout": {"clock": "time"}}, "clock"),
        ({"picture": {"source": "/not/allowed.png"}}, "image"),
        ({"picture": {"source": "camera.none"}}, "image"),
        ({"picture": {"source": "camera.none", "image": media}}, "source"),
        (regions({"x": 60, "width": 10, "message": X}), "regions"),
        (regions({"message": "a"}, {"message": "{{"}), "regions.2.message"),
        (regions(*[{"message": "a"}] * 9), "regions"),
        (regions("words"), "regions.1"),
    ]:
        await dialog.submit(**{"name": "Page", "seconds": 5} | values)
        assert dialog.errors
        assert dialog.words["field"] == field
    assert not rig.entry.subentries
    assert (await dialog.submit(name="Page", message=0)).saved
    assert rig.holds("0")


async def test_page_with_a_picture(hass, rig, aiohttp_server):
    async def logo(_):
        return web.Response(body=png("red"))

    app = web.Application()
    app.router.add_get("/logo.png", logo)
    site = str((await aiohttp_server(app)).make_url("/"))
    hass.config.allowlist_external_urls = {site}
    dialog = await Dialog.subentry(hass, rig.entry, "page")
    await dialog.submit(name="Logo", picture={"source": f"{site}gone.png"})
    assert dialog.errors == {"base": "cannot_fetch"}

    picture = {"source": f"{site}logo.png", "fit": "tile"}
    await dialog.submit(name="Logo", picture=picture)
    [added] = rig.entry.subentries.values()
    assert added.data == {"image": picture["source"], "fit": "tile", "seconds": 10}
    assert rig.card.windows[0].pictures

    dialog = await Dialog.subentry(hass, rig.entry, "page", added.subentry_id)
    assert dialog.prefilled["picture"] == picture
    hass.states.async_set("camera.porch", "unavailable")
    await dialog.submit(name="Porch", picture={"source": "camera.porch"})
    assert rig.holds("--")


async def test_fixing_a_page_clears_its_notice(hass, add_sign):
    rig = await add_sign(subentries=[page(message="{{ 1 / 0 }}")])
    assert notices(hass)
    dialog = await Dialog.subentry(hass, rig.entry, "page", *rig.entry.subentries)
    await dialog.submit(**dialog.prefilled | {"message": "Fixed"})
    assert not notices(hass)
    assert rig.holds("Fixed")


async def test_variables(hass, add_sign):
    rig = await add_sign(subentries=[variable(1, "a")])
    [first] = rig.entry.subentries
    dialog = await Dialog.subentry(hass, rig.entry, "variable")
    for number, value, field in [
        (0, X, "variable"),
        (101, X, "variable"),
        (1.0, X, "variable"),
        (2, " ", "value"),
        (2, "{{ 1 +", "value"),
        (2, "漢", "value"),
    ]:
        await dialog.submit(variable=number, value=value)
        assert dialog.errors == {field: "invalid_value"}
    await dialog.submit(variable=2.0, value=X, name="Price")
    assert dialog.result["title"] == "Price"
    assert dialog.result["data"] == {"variable": 2, "value": X}

    dialog = await Dialog.subentry(hass, rig.entry, "variable", first)
    assert dialog.prefilled == {"variable": 1, "value": "a"}
    await dialog.submit(variable=1, value="b")
    assert rig.card.variables == {1: b"b", 2: b"--"}
