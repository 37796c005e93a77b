from copy import deepcopy
import json
from pathlib import Path

from homeassistant.helpers import issue_registry as ir
import pytest

from custom_components.led_sign.const import DOMAIN
from custom_components.led_sign.storage.board_state import dump_state, load_state

# Version 1 as released. Every later release must open this whole.
VERSION_1 = {
    "messages": [
        {
            "key": "door",
            "regions": [
                {
                    "kind": "text",
                    "content": {
                        "text": "Open",
                        "title": "",
                        "icon": None,
                        "markup": False,
                        "color": [255, 0, 0],
                        "align": "center",
                        "valign": "middle",
                        "size": None,
                        "font": None,
                    },
                    "box": {"x": 0, "y": 0, "width": 32, "height": 16},
                    "motion": {"effect": "draw", "speed": 5},
                },
                {
                    "kind": "clock",
                    "content": {
                        "date": False,
                        "time": True,
                        "seconds": False,
                        "hour_24": True,
                        "color": [0, 255, 0],
                        "size": 8,
                    },
                    "box": {"x": 32, "y": 0, "width": 32, "height": 8},
                    "motion": {"effect": None, "speed": 5},
                },
                {
                    "kind": "picture",
                    "content": {"data": "UDEgMSAxIDAK", "fit": "tile", "dither": False},
                    "box": {"x": 32, "y": 8, "width": 32, "height": 8},
                    "motion": {"effect": None, "speed": 5},
                },
            ],
            "pass_time": 0.0,
            "priority": "high",
            "posted": 1790000000.0,
            "expires": None,
            "wake": False,
        }
    ],
    "text": "Welcome",
    "variables": [[5, "21.5"]],
    "zones": [
        {
            "box": {"x": 0, "y": 0, "width": 16, "height": 8},
            "kind": "text",
            "first": 5,
            "last": 5,
            "stay": 3,
            "size": 8,
            "color": [255, 0, 0],
            "invert": False,
            "align": "left",
            "hundredths": False,
        }
    ],
    "zones_synchronous": False,
    "programs": [2],
    "covered": True,
    "blanked": False,
    "woken": False,
    "features": ["power"],
    "memory": {"note": [1, 2]},
}


def key(rig):
    return f"{DOMAIN}.{rig.entry.entry_id}"


async def start_with(rig, storage, data, version=1):
    await rig.hass.config_entries.async_unload(rig.entry.entry_id)
    storage[key(rig)] = {"version": version, "key": key(rig), "data": data}
    path = Path(rig.hass.config.path(".storage", key(rig)))
    path.parent.mkdir(exist_ok=True)
    await rig.hass.async_add_executor_job(path.write_text, "the file on disk")
    assert await rig.hass.config_entries.async_setup(rig.entry.entry_id)
    await rig.settle()


def notice(rig):
    return ir.async_get(rig.hass).async_get_issue(
        DOMAIN, f"damaged_store_{rig.entry.entry_id}"
    )


def version_1_2(*, used):
    """Return version 1 with what 1.2 added, at its defaults or in use."""
    data = deepcopy(VERSION_1)
    data |= {"brightened": used, "off_pending": used}
    data["pinned_page"] = "text" if used else None
    (message,) = data["messages"]
    message |= {"overruled": used, "queued": used}
    _, clock, picture = (region["content"] for region in message["regions"])
    clock |= {"weekday": used, "date_order": "dmy" if used else "ymd"}
    picture |= {"verbatim": used, "is_data": used, "words": "Tank" if used else ""}
    return data


@pytest.mark.parametrize(
    ("stored", "written"),
    [
        (VERSION_1, version_1_2(used=False)),
        (version_1_2(used=True), version_1_2(used=True)),
    ],
)
def test_every_version_is_written_whole(stored, written):
    state, whole = load_state(deepcopy(stored))
    assert whole
    assert state.messages[0].scene.urgent
    assert json.loads(json.dumps(dump_state(state))) == written


async def test_version_1_reaches_the_sign(rig, hass_storage):
    await start_with(rig, hass_storage, deepcopy(VERSION_1))
    assert notice(rig) is None
    assert rig.holds("Open")
    assert rig.card.windows[1].is_clock
    assert rig.card.windows[2].pictures[0].getcolors() == [(256, (255, 255, 0))]
    assert rig.card.variables == {5: b"21.5"}
    assert [zone.first for zone in rig.card.zones] == [5]
    await rig.call("dismiss")
    assert rig.holds("Welcome")
    await rig.use("text", "text", "set_value", value="")
    assert rig.card.chosen_programs == (2,)


@pytest.mark.parametrize(
    ("data", "version", "survivor"),
    [
        ([1, 2], 1, None),
        (VERSION_1, 99, None),
        (VERSION_1 | {"messages": 7}, 1, "Welcome"),
        (VERSION_1 | {"messages": [{}, *VERSION_1["messages"]]}, 1, "Open"),
        (VERSION_1 | {"text": 5, "zones": [{}]}, 1, "Open"),
    ],
)
async def test_a_damaged_store_is_set_aside(rig, hass_storage, data, version, survivor):
    await start_with(rig, hass_storage, deepcopy(data), version)
    aside = Path(notice(rig).translation_placeholders["path"])
    assert await rig.hass.async_add_executor_job(aside.read_text) == "the file on disk"
    assert rig.holds(survivor) if survivor else rig.plays_stored_program
    assert await rig.show("Smoke", priority="critical") == "shown"

    await rig.hass.config_entries.async_remove(rig.entry.entry_id)
    assert notice(rig) is None


async def test_a_stream_of_values_is_saved_in_batches(rig, hass_storage, advance):
    def stored():
        (message,) = hass_storage[key(rig)]["data"]["messages"]
        return message["regions"][0]["content"]["text"]

    saved = set()
    for value in range(40):
        await rig.show(value, key="power", duration=0)
        await advance(1)
        assert value - int(stored()) <= 15
        saved.add(stored())
    assert len(saved) < 12
    await rig.hass.config_entries.async_unload(rig.entry.entry_id)
    assert stored() == "39"


async def test_content_that_no_longer_fits_blocks_nothing(rig, hass, caplog):
    await rig.show("Low", priority="low", duration=0)
    await rig.call("show", regions=[{"x": 40, "message": "Hi"}], duration=0)
    hass.config_entries.async_update_entry(
        rig.entry, data={**rig.entry.data, "width": 32}
    )
    await rig.settle()
    assert rig.holds("Low")
    assert caplog.text.count("does not fit the 32x16 panel") == 1
