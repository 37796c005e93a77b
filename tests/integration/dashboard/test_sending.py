"""What the card sends, edits and remembers."""

import json
from pathlib import Path

from homeassistant.util import dt as dt_util
import pytest

from custom_components.led_sign.signlink.scene import Align

SAMPLE = json.loads((Path(__file__).parent / "favorites_v1.json").read_text())
OPEN = SAMPLE["data"]["favorites"][0]


def texts(rig):
    return [message.text for message in rig.led.board.messages]


def store_of(rig):
    return f"led_sign.favorites.{rig.entry.entry_id}"


async def lists(card):
    """Return the lists as a card that has just been opened gets them."""
    subscription = (await card.do("favorites/subscribe"))["id"]
    await card.ask("unsubscribe_events", subscription=subscription)
    return {name: card.parts[name] for name in ("favorites", "recent")}


async def test_a_correction_takes_the_place_of_the_last_message(rig, card):
    first = await card.send("Soup 3.50", duration=0)
    second = await card.send("Soup 4.50", duration=0, replaces=first["key"])
    assert (texts(rig), second["status"]) == (["Soup 4.50"], "shown")
    assert rig.holds("Soup 4.50")

    await card.send("Soup 4.50", replaces=second["key"])
    await card.send("Tea 2.00")
    assert sorted(texts(rig)) == ["Soup 4.50", "Tea 2.00"]


async def test_a_refused_correction_leaves_the_message(rig, card):
    first = await card.send("Soup")
    refusal = await card.do("send", message="Tea", color="plaid", replaces=first["key"])
    assert "'plaid' is not a color" in refusal["error"]["message"]
    assert texts(rig) == ["Soup"]
    assert (await lists(card))["recent"] == [{"message": "Soup"}]


async def test_an_edit_keeps_the_key_the_end_and_the_style(rig, card):
    style = {"color": "#80ff00", "align": "left", "title": "Menu", "speed": 2}
    await rig.show("Soup", key="menu", icon="mdi:fire", duration=600, **style)
    await card.until(text="Menu: Soup")
    [listed], [before] = card.parts["board"]["messages"], rig.led.board.messages
    assert listed["draft"] == {
        "message": "Soup",
        "icon": "mdi:fire",
        "effect": "auto",
        "priority": "normal",
    }

    edit = listed["draft"] | {"message": "Stew", "edits": "menu"}
    promised = (await card.preview(**edit))["result"]["png"]
    await card.send(**edit, until=listed["expires"])
    [after] = rig.led.board.messages
    [region] = after.scene.regions
    assert (after.key, after.text) == ("menu", "Menu: Stew")
    assert after.expires == pytest.approx(before.expires, abs=30)
    assert (region.content.color, region.content.align) == ((128, 255, 0), Align.LEFT)
    assert (region.content.icon, region.motion.speed) == ("mdi:fire", 2)
    await card.until(text="Menu: Stew")
    assert card.parts["film"]["png"] == promised
    assert "until" not in (await lists(card))["recent"][0]


async def test_an_edited_message_is_keyed_by_its_new_words(rig, card):
    first = await card.send("Soup 3.50")
    await card.send("Soup 4.50", edits=first["key"])
    await card.send("Soup 4.50")
    assert texts(rig) == ["Soup 4.50"]


@pytest.mark.parametrize("how", ["edits", "replaces"])
async def test_a_critical_alert_is_never_edited_away(rig, card, how):
    await rig.call("show", clock=True, key="clock")
    await rig.show("Smoke", key="smoke", priority="critical")
    await card.until(text="Smoke")
    assert [m["draft"] for m in card.parts["board"]["messages"]] == [None, None]

    assert (await card.send("Soup", **{how: "smoke"}))["status"] == "waiting"
    assert rig.holds("Smoke")


async def test_a_message_ends_at_a_time_of_day(rig, card):
    await card.send("Open", until="17:00")
    end = dt_util.utc_from_timestamp(rig.led.board.messages[0].expires + 30)
    assert f"{dt_util.as_local(end):%H:%M}" == "17:00"


async def test_recent_messages_are_the_last_ten_without_repeats(card):
    for number in (*range(12), 5):
        await card.send(f"No. {number}", duration=number + 30)
    recent = (await lists(card))["recent"]
    assert [draft["duration"] - 30 for draft in recent] == [
        5,
        11,
        10,
        9,
        8,
        7,
        6,
        4,
        3,
        2,
    ]


async def test_favorites_reach_other_cards_and_the_disk(
    hass, rig, card, open_card, hass_storage
):
    other = await open_card()
    await other.do("favorites/subscribe")
    assert await other.next() == {"favorites": [], "recent": []}
    await card.do("favorites/save", **OPEN | {"color": "red"})
    assert (await other.next())["favorites"] == [OPEN | {"color": "red"}]

    await hass.config_entries.async_reload(rig.entry.entry_id)
    await card.do("favorites/save", **OPEN)
    assert (await other.next())["favorites"] == [OPEN]
    await card.send(**SAMPLE["data"]["recent"][0])
    assert hass_storage[store_of(rig)] == SAMPLE | {"key": store_of(rig)}

    await hass.config_entries.async_remove(rig.entry.entry_id)
    assert store_of(rig) not in hass_storage


async def test_version_1_opens_and_belongs_to_one_sign(
    rig, open_card, add_sign, hass_storage
):
    hass_storage[store_of(rig)] = SAMPLE
    await add_sign(name="Shop")
    card = await open_card()
    await card.ask("led_sign/send", entity_id="notify.shop", message="Sale")
    assert await lists(card) == SAMPLE["data"]

    for words in ({"message": "Soup 4.50"}, {"message": "Open", "icon": "mdi:coffee"}):
        await card.do("favorites/forget", **words)
    assert await lists(card) == {"favorites": [], "recent": []}


async def test_what_is_whole_of_a_damaged_file_is_kept(rig, card, hass_storage):
    data = {"favorites": [7, {"color": "red"}, OPEN], "recent": "lost"}
    hass_storage[store_of(rig)] = SAMPLE | {"data": data}
    assert await lists(card) == {"favorites": [OPEN], "recent": []}


async def test_a_newer_file_is_left_alone(rig, card, hass_storage, caplog):
    hass_storage[store_of(rig)] = newer = SAMPLE | {"version": 2}
    await card.send("Soup")
    assert rig.holds("Soup")
    assert hass_storage[store_of(rig)] == newer
    assert "Cannot read" in caplog.text


@pytest.mark.parametrize(
    ("draft", "cause"),
    [
        ({"message": " "}, "it is empty"),
        ({"message": "Hi", "until": "teatime"}, "not a time"),
        ({"message": "Hi", "duration": -1}, "between 0 and 10 years"),
        ({"message": "Hi", "image": "camera.door"}, "image"),
    ],
)
async def test_a_favorite_must_be_fit_to_send(card, draft, cause):
    assert cause in (await card.do("favorites/save", **draft))["error"]["message"]
    assert (await lists(card))["favorites"] == []


async def test_no_favorite_is_dropped_for_a_new_one(card):
    for number in range(24):
        await card.do("favorites/save", message=f"{number}")
    refusal = await card.do("favorites/save", message="One more")
    assert "at most 24" in refusal["error"]["message"]
    assert (await card.do("favorites/save", message="0", duration=5))["success"]
    favorites = (await lists(card))["favorites"]
    assert (len(favorites), favorites[0]) == (24, {"message": "0", "duration": 5})


async def test_the_lists_need_control_of_the_sign(
    rig, card, open_card, hass_read_only_user, hass_read_only_access_token
):
    staff = await open_card(hass_read_only_access_token)
    for command in (
        "send",
        "favorites/save",
        "favorites/forget",
        "favorites/subscribe",
    ):
        data = {} if "subscribe" in command else {"message": "No"}
        assert (await staff.do(command, **data))["error"]["code"] == "unauthorized"
    assert texts(rig) == []

    hass_read_only_user.mock_policy({"entities": {"entity_ids": {"notify.hall": True}}})
    await staff.do("favorites/subscribe")
    await staff.send("Yes")
    assert staff.parts["recent"] == [{"message": "Yes"}]

    hass_read_only_user.mock_policy({})
    await card.send("Secret")
    await staff.ask("ping")
    assert staff.parts["recent"] == [{"message": "Yes"}]
