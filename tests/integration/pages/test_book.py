"""Listing, editing, ordering and choosing pages."""

from datetime import timedelta

from homeassistant.util import dt as dt_util
import pytest

from custom_components.led_sign.pages.book import (
    InvalidPageError,
    StaleEditError,
    UnknownPageError,
)

from ..content.conftest import lit, parts, said
from ..flows.forms import Dialog, loopback_only, notices, page, variable

__all__ = ["loopback_only"]
ABC = [page(name, message=name) for name in "ABC"]


def names(rig):
    return "".join(each.name for each in rig.led.pages.book.all())


async def test_create_update_and_delete(rig):
    book = rig.led.pages.book
    first = await book.async_create(" Menu ", {"message": "Soup"})
    await rig.settle()
    assert (book.all(), first.name, said(rig)) == ([first], "Menu", "Soup")
    assert rig.led.pages.live(first.id).text == "Soup"

    second = await book.async_update(
        first.id, "Menu", {"message": "Pie"}, first.revision
    )
    await rig.settle()
    assert rig.holds("Pie")
    with pytest.raises(StaleEditError) as stale:
        await book.async_update(first.id, "Menu", {"message": "Tea"}, first.revision)
    assert stale.value.current == second == book.get(first.id)
    with pytest.raises(StaleEditError):
        book.delete(first.id, first.revision)
    with pytest.raises(InvalidPageError) as invalid:
        await book.async_update(first.id, "", {"color": "?"}, second.revision)
    assert invalid.value.errors.keys() == {"name", "color"}

    book.delete(first.id, second.revision)
    await rig.settle()
    assert rig.plays_stored_program
    with pytest.raises(UnknownPageError):
        book.get(first.id)


async def test_mistakes_are_given_by_path(rig):
    def regions(**second):
        return {"regions": [{"width": 32, "icon": "mdi:bell"}, {"x": 32, **second}]}

    for data, paths in [
        ({"message": "a", "seconds": 0, "speed": 0}, {"seconds", "speed"}),
        ({"message": "a", "color": "{{"}, {"color"}),
        ({"message": "a", "schedule": {"weekdays": []}}, {"schedule.weekdays"}),
        ({"entity": "sensor.typo"}, {"entity"}),
        ({"image": "data:," + "a" * 300_000}, {"image"}),
        (regions(icon="mdi:bell-nonesuch"), {"regions.2.icon"}),
        (regions(message="{{"), {"regions.2.message"}),
        (regions(image="/not/allowed.png"), {"regions.2.image"}),
        (regions(icon="{{ 'mdi:bell' }}"), set()),
        (regions(bar="{{ 1 }}"), set()),
    ]:
        assert (await rig.led.pages.book.async_check("A", data)).keys() == paths, data
    assert "name" in await rig.led.pages.book.async_check("A" * 101, {"message": "a"})


async def test_drafts(hass, rig):
    draft = rig.led.pages.book.async_draft
    hass.states.async_set("sensor.a", "5")
    hass.states.async_set("media_player.a", "idle")
    made = await draft({"entity": "sensor.a", "message": "{{ states('sensor.b') }}"})
    assert made.composition.scene.regions[0].content.text == "-- 5"
    assert (made.entity_ids, made.stale_in) == ({"sensor.a", "sensor.b"}, None)
    for data, why in [
        ({"message": "a", "enabled": False}, "enabled"),
        ({"message": "a", "condition": "{{ now().year < 2000 }}"}, "condition"),
        ({"message": "a", "schedule": {"end_date": "2020-01-01"}}, "schedule"),
        ({"entity": "media_player.a"}, "idle"),
    ]:
        made = await draft(data)
        assert (made.hidden, bool(made.composition.scene.regions)) == (why, True)
    assert (await draft({"message": "{{ '' }}"})).hidden == "empty"
    assert (await draft({"icon": "mdi:nonesuch"})).errors.keys() == {"icon"}
    assert 0 < (await draft({"count_up": "2020-01-01 00:00"})).stale_in <= 3600
    assert rig.plays_stored_program


async def test_order_outlives_edits_and_a_reload(hass, add_sign, advance):
    rig = await add_sign(subentries=[*ABC, variable(1, "x")])
    book = rig.led.pages.book
    a, b, c = book.all()
    book.reorder([c.id, a.id])
    await book.async_update(a.id, "A", {"message": "a"}, a.revision)
    await book.async_create("D", {"message": "D"})
    assert book.get(b.id) == b
    await hass.config_entries.async_reload(rig.entry.entry_id)
    await rig.settle()
    assert names(rig) == "CABD"
    for words in "CaBD":
        assert rig.holds(words)
        await advance(10.1)


async def test_a_broken_page_can_be_switched_off(hass, add_sign):
    rig = await add_sign(subentries=[page(icon="mdi:nonesuch")])
    [broken] = rig.led.pages.book.all()
    assert "nonesuch" in rig.led.pages.fault(broken.id)
    off = broken.data | {"enabled": False}
    await rig.led.pages.book.async_update(broken.id, "Off", off, broken.revision)
    await rig.settle()
    assert not notices(hass)


async def test_a_copy_is_scaled_to_its_sign(add_sign):
    regions = [{"width": 21, "message": "A"}, {"x": 21, "y": 8, "message": "B"}]
    hall = await add_sign(subentries=[page("Two", regions=regions)])
    yard = await add_sign("scl2008", name="Yard", size=(128, 32))
    [original] = hall.led.pages.book.all()
    copy = await hall.led.pages.book.async_copy(original.id, yard.led.pages.book)
    await yard.settle()
    assert copy.data["regions"] == [
        {"width": 42, "message": "A"},
        {"x": 42, "y": 16, "message": "B"},
    ]
    assert (said(yard), hall.led.pages.book.all()) == ("A B", [original])


async def test_a_page_keeps_to_its_hours(add_sign, advance):
    start = dt_util.now() + timedelta(hours=1)
    schedule = {
        "weekdays": f"{start:%a}",
        "start_time": f"{start:%H:%M}",
        "end_time": f"{start + timedelta(hours=1):%H:%M}",
    }
    rig = await add_sign(subentries=[page(message="Open", schedule=schedule)])
    assert rig.plays_stored_program
    await advance(3601)
    assert rig.holds("Open")
    await advance(3601)
    assert rig.plays_stored_program


async def test_icon_color_picture_and_bar_can_be_templates(
    hass, add_sign, advance, caplog
):
    from_state = {
        name: f"{{{{ state_attr('light.a', '{name}') }}}}"
        for name in ("icon", "color", "image", "bar")
    }
    rig = await add_sign(subentries=[page(message="A", **from_state)])

    async def change(**attributes):
        hass.states.async_set("light.a", "on", attributes)
        await advance(1.01)

    assert rig.holds("A")
    await change(icon="mdi:bell", color=(0.0, 255.0, 0.0), bar=50)
    assert (parts(rig)[0].icon, len(parts(rig))) == ("mdi:bell", 2)
    assert lit(rig.card.screen()) == {"green"}
    await change(image="image.hall_preview")
    assert parts(rig)[0].data
    await change(icon="mdi:nonesuch", color="blurple")
    assert (rig.holds("A"), notices(hass)) == (True, [])
    assert "nonesuch" in caplog.text
    assert "blurple" in caplog.text


async def test_the_select_and_the_button(add_sign, advance):
    twins = [page("A", message="Twin"), page("Off", message="x", enabled=False)]
    rig = await add_sign(subentries=[*ABC, *twins])
    select = rig.state("select", "page")
    assert select.state == "auto"
    assert select.attributes["options"] == ["auto", "A", "B", "C", "A (2)"]
    await rig.use("button", "next_page", "press")
    assert rig.holds("B")

    await rig.use("select", "page", "select_option", option="A (2)")
    await advance(25)
    assert (rig.holds("Twin"), rig.state("select", "page").state) == (True, "A (2)")
    await rig.use("button", "next_page", "press")
    assert (rig.holds("A"), rig.state("select", "page").state) == (True, "A")

    rig.led.pages.book.delete(rig.led.pages.book.all()[0].id)
    await rig.settle()
    select = rig.state("select", "page")
    assert (select.state, select.attributes["options"]) == ("auto", ["auto", *"BCA"])


async def test_the_form_keeps_what_it_does_not_show(hass, add_sign):
    hass.states.async_set("sensor.a", "5")
    hidden = {"bar": True, "schedule": {"weekdays": ["mon-sun"]}, "position": 3}
    rig = await add_sign(subentries=[page(entity="sensor.a", title="T", **hidden)])
    [stored] = rig.entry.subentries.values()
    dialog = await Dialog.subentry(hass, rig.entry, "page", stored.subentry_id)
    await dialog.submit(**dialog.prefilled | {"message": "Is", "style": {}})
    assert stored.data == hidden | {
        "entity": "sensor.a",
        "message": "Is",
        "seconds": 10,
    }
    assert said(rig) == "Is 5"
