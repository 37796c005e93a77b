from types import MappingProxyType

from homeassistant.config_entries import ConfigSubentry
from homeassistant.const import EVENT_HOMEASSISTANT_STARTED
from homeassistant.core import CoreState
from homeassistant.helpers import issue_registry as ir
from homeassistant.util import dt as dt_util
import pytest

from custom_components.led_sign.pages import rotation

from ..flows.forms import notices, page, variable

X = "{{ states('sensor.x') }}"
both_families = pytest.mark.parametrize("family", ["cpower", "scl2008"])


@pytest.fixture
def change(hass, advance):
    """Return a function that sets a state and waits out the rate limit."""

    async def set_state(state, entity_id="sensor.x"):
        hass.states.async_set(entity_id, state)
        await advance(1.01)

    return set_state


def subentry_of(rig, place=0):
    return list(rig.entry.subentries.values())[place]


@both_families
async def test_pages_rotate_while_no_message_is_live(add_sign, advance, family):
    pages = [page(message="One", seconds=5), page(message="Two", seconds=20)]
    rig = await add_sign(family, subentries=pages)
    assert rig.holds("One")
    await advance(5.1)
    assert rig.holds("Two")
    await advance(15)
    assert rig.holds("Two")
    await advance(5.1)
    assert rig.holds("One")

    await rig.show("Bell", duration=30)
    await advance(25)
    assert rig.holds("Bell")
    await advance(6)
    assert rig.holds("One")
    assert rig.card.flash_writes == 0


@both_families
async def test_text_entity_is_a_page_among_the_others(add_sign, advance, family):
    rig = await add_sign(family, subentries=[page(message="One")])
    await rig.use("text", "text", "set_value", value="Open")
    assert rig.holds("Open")
    await advance(10.1)
    assert rig.holds("One")


@both_families
async def test_page_follows_its_entity(add_sign, hass, change, family):
    rig = await add_sign(
        family, subentries=[page(message=X)], options={"placeholder": "n/a"}
    )
    assert rig.holds("n/a")
    await change("11.10")
    assert rig.holds("11.10")
    await change("unavailable")
    assert rig.holds("n/a")
    assert not notices(hass)


@both_families
async def test_condition_and_empty_result_hide_a_page(add_sign, hass, change, family):
    rig = await add_sign(
        family,
        subentries=[
            page(message="Hot", condition="{{ states('sensor.x') | float > 30 }}"),
            page(message="{{ 'Ice' if is_state('sensor.x', '0') }}", icon="mdi:bell"),
        ],
    )
    assert rig.plays_stored_program
    await change("31")
    assert rig.holds("Hot")
    await change("0")
    assert rig.state("sensor", "showing").state == "Ice"
    await change("20")
    assert rig.plays_stored_program
    assert not notices(hass)


@both_families
async def test_burst_is_rate_limited_and_ends_on_the_last_value(
    add_sign, hass, advance, family
):
    rig = await add_sign(family, subentries=[page(message=X)])
    await advance(2)
    shown = []
    rig.led.board.async_add_listener(lambda: shown.append(rig.led.board.showing.text))
    began = hass.loop.time()
    for value in range(50):
        hass.states.async_set("sensor.x", str(value))
        await rig.settle()
    await advance(1.01)
    assert rig.holds("49")
    assert shown[0] == "0"
    assert len(shown) <= 1 + hass.loop.time() - began < 50

    requests = rig.card.requests
    await advance(10)
    assert rig.card.requests == requests


@both_families
async def test_idle_page_does_nothing(add_sign, hass, advance, monkeypatch, family):
    hass.states.async_set("sensor.x", "1")
    rig = await add_sign(family, subentries=[page(message=X)])
    composed = []
    monkeypatch.setattr(rotation, "async_composed", lambda *a: composed.append(a))
    hass.states.async_set("sensor.other", "2")
    await advance(120)
    assert not composed
    assert rig.holds("1")


@both_families
async def test_one_changing_value_sends_only_its_region(
    add_sign, hass, change, monkeypatch, family
):
    hass.states.async_set("sensor.x", "1")
    hass.states.async_set("sensor.y", "Gas")
    regions = [
        {"width": 32, "message": "{{ states('sensor.y') }}"},
        {"x": 32, "message": X},
    ]
    rig = await add_sign(family, subentries=[page(regions=regions)])
    link, sent = rig.led.sign.peer.bus.link, bytearray()
    write = link.write
    monkeypatch.setattr(link, "write", lambda data: (sent.extend(data), write(data)))

    async def bytes_for(states):
        before = rig.card.bytes_received
        sent.clear()
        for entity_id, state in states.items():
            hass.states.async_set(entity_id, state)
        await change("on", "sensor.other")
        assert rig.card.bytes_received - before == len(sent)
        return bytes(sent)

    one = await bytes_for({"sensor.x": "77"})
    assert rig.holds("Gas")
    assert rig.holds("77", window=1)
    two = await bytes_for({"sensor.x": "88", "sensor.y": "Oil"})
    assert 0 < len(one) < 0.75 * len(two)
    if family == "cpower":
        assert (b"77" in one, b"Gas" in one, b"Oil" in two) == (True, False, True)


@both_families
@pytest.mark.parametrize("markup", [False, True])
async def test_state_is_not_markup(add_sign, hass, family, markup):
    hass.states.async_set("sensor.x", "<p>`a")
    regions = [{"message": ("<color=red>" if markup else "") + X}]
    rig = await add_sign(family, subentries=[page(regions=regions, markup=markup)])
    assert rig.state("sensor", "showing").state == "<p>`a"
    assert rig.holds("<p>`a")


@both_families
async def test_broken_template_raises_a_notice(add_sign, hass, change, caplog, family):
    hass.states.async_set("sensor.x", "0")
    ratio = page("Ratio", message="{{ 6 // states('sensor.x') | int }}")
    rig = await add_sign(family, subentries=[ratio, page(message="Fine", seconds=1)])
    assert rig.holds("Fine")
    [notice] = notices(hass)
    assert (notice["sign"], notice["name"]) == ("Hall", "Ratio")
    assert "by zero" in notice["cause"]
    assert all(rig.entry.entry_id in key for _, key in ir.async_get(hass).issues)

    await change("word")
    assert caplog.text.count("cannot show 'Ratio'") == 1
    await change("2")
    assert not notices(hass)
    assert rig.holds("3")

    await change("0")
    assert notices(hass)
    hass.config_entries.async_remove_subentry(rig.entry, subentry_of(rig).subentry_id)
    await rig.settle()
    assert not notices(hass)


async def test_bad_data_raises_a_notice_until_unloaded(add_sign, hass):
    bad = [page(message="{{"), page(regions=[{"x": 99, "message": "a"}]), page()]
    rig = await add_sign(
        subentries=[*bad, variable(1, "{%"), page(message=X, title="{{ 1 + 1 }}")]
    )
    assert len(notices(hass)) == 4
    assert rig.state("sensor", "showing").state == "2: --"

    await hass.config_entries.async_unload(rig.entry.entry_id)
    requests = rig.card.requests
    hass.states.async_set("sensor.x", "1")
    await rig.settle()
    assert (notices(hass), rig.card.requests, rig.entry.update_listeners) == (
        [],
        requests,
        [],
    )


async def test_no_notice_before_home_assistant_has_started(add_sign, hass, advance):
    hass.set_state(CoreState.starting)
    first = "{{ (states.lock | first).state | int + 1 }}"
    rig = await add_sign(subentries=[page(message=first), page("Bad", image="/x.png")])
    assert not notices(hass)

    hass.states.async_set("lock.door", "1")
    hass.set_state(CoreState.running)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    await advance(1.01)
    assert rig.holds("2")
    assert [notice["name"] for notice in notices(hass)] == ["Bad"]


async def test_subentries_change_without_a_reload(rig, hass):
    entries, led = hass.config_entries, rig.led
    added = ConfigSubentry(**page() | {"data": MappingProxyType({"message": "One"})})
    entries.async_add_subentry(rig.entry, added)
    await rig.settle()
    assert rig.holds("One")

    states = []
    led.board.async_add_listener(lambda: states.append(led.board.screen_state))
    entries.async_update_subentry(rig.entry, added, data={"clock": "time"})
    await rig.settle()
    assert rig.card.windows[0].is_clock
    assert states == ["page"]

    entries.async_remove_subentry(rig.entry, added.subentry_id)
    await rig.settle()
    assert rig.plays_stored_program
    assert (rig.led, rig.server.connections) == (led, 1)


async def test_time_in_a_template_moves_on(add_sign, advance):
    await advance(75 - dt_util.now().second)
    rig = await add_sign(subentries=[page(message="{{ now().minute }}")])
    minute = dt_util.now().minute
    assert rig.holds(str(minute))
    await advance(60)
    assert rig.holds(str((minute + 1) % 60))


async def test_template_over_all_states_updates_once_a_minute(
    add_sign, change, advance
):
    await change("dry")
    count = "{{ states | selectattr('state', 'eq', 'wet') | list | count }}"
    rig = await add_sign(subentries=[page(message=count)])
    await change("wet")
    assert rig.holds("0")
    await advance(60)
    assert rig.holds("1")


async def test_bound_variables(add_sign, hass, change):
    rig = await add_sign(subentries=[variable(3, X), variable(4, "fixed")])
    assert rig.card.variables == {3: b"--", 4: b"fixed"}
    await change("11.10")
    assert rig.card.variables[3] == b"11.10"

    rig.card.power_cut()
    await rig.poll()
    assert rig.card.variables == {3: b"11.10", 4: b"fixed"}

    await change("long enough to run into the next variable")
    assert rig.card.variables == {3: b"--", 4: b"fixed"}
    assert [notice["name"] for notice in notices(hass)] == ["Variable 3"]
    await change("7")
    assert (rig.card.variables[3], notices(hass)) == (b"7", [])
    assert (rig.card.flash_writes, rig.card.windows) == (0, None)


async def test_long_value_fits_once_the_next_variable_is_free(add_sign, hass, advance):
    rig = await add_sign(subentries=[variable(1, "x" * 40), variable(2, "b")])
    assert notices(hass)
    hass.config_entries.async_remove_subentry(
        rig.entry, subentry_of(rig, 1).subentry_id
    )
    await advance(1.01)
    assert not notices(hass)
    assert rig.card.variables[1].startswith(b"xxx")
