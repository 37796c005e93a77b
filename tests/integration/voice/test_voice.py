"""The built-in agent, through the conversation API."""

from datetime import timedelta
from pathlib import Path
import subprocess
import sys

from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
import pytest

from custom_components.led_sign.storage import installer

from ..rig import FAMILIES
from .assist import ask, install, put_in, say, texts

SENTENCES = "custom_sentences/en/led_sign.yaml"
SPANS = {
    30: "30 seconds",
    300: "5 minutes",
    1800: "30 minutes",
    3600: "1 hour",
    7200: "2 hours",
    172800: "2 days",
}


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.usefixtures("agent")
async def test_one_press_then_show_read_and_clear(hass, add_sign, family):
    rig = await add_sign(family)
    assert (await ask(hass, "what does the sign say")).error_code

    await install(rig)
    said = await say(hass, "show dinner is ready on the hall sign")
    assert said == "It's on the Hall sign."
    assert rig.holds("dinner is ready")
    said = await say(hass, "what does the sign say")
    assert said == "The Hall sign says: dinner is ready."
    said = await say(hass, "clear the sign")
    assert said == "Cleared the Hall sign. It's playing its own program."
    assert rig.plays_stored_program
    said = await say(hass, "clear the sign")
    assert said.startswith("The Hall sign has no message to clear. It's playing")
    said = await say(hass, "what does the sign say")
    assert said == "The Hall sign has no message. It's playing its own program."


async def test_ways_to_show(hass, hall):
    put_in(hass, hall.led.device_id, "Kitchen")
    for said, text, seconds in [
        ("Show Dinner is ready! on the HALL sign.", "Dinner is ready!", 60),
        ("show tea on the hall sign for 5 minutes", "tea", 300),
        ("put tea on the sign for five minutes", "tea", 300),
        ("write tea on my sign for thirty seconds", "tea", 30),
        ("display tea on hall sign for half an hour", "tea", 1800),
        ("send the message tea to the LED sign for 2 days", "tea", 172800),
        ("show tea on the sign until I clear it", "tea", None),
        ("show tea on the kitchen sign", "tea", 60),
        ("show tea on the sign in the kitchen for an hour", "tea", 3600),
        ("show tea is on the table on the hall sign", "tea is on the table", 60),
        ("show tea is on the table on the sign", "tea is on the table", 60),
        ("send go to bed to the hall sign", "go to bed", 60),
        ("show please knock on the sign", "please knock", 60),
        ("can you show don't wait for me on the sign please", "don't wait for me", 60),
        ("show I want pizza, please on the hall sign", "I want pizza, please", 60),
        ("make the sign say Hi, Bob!", "Hi, Bob!", 60),
        ("tell the hall sign to say back soon please", "back soon", 60),
        ("make the hall sign say back soon for 2 hours", "back soon", 7200),
        ("show 11.10 on the sign", "11.10", 60),
        ("show {name} <b> on the sign", "{name} <b>", 60),
    ]:
        timed = f"For {SPANS.get(seconds)}, the Hall sign says: {text}."
        answer = "It's on the Hall sign." if seconds in (60, None) else timed
        assert await say(hass, said) == answer, said
        [message] = hall.led.board.messages
        lasts = message.expires and round(message.expires - message.posted)
        assert (message.text, lasts) == (text, seconds), said
        await hall.call("dismiss")


async def test_ways_to_read_and_clear(hass, hall):
    await hall.show("Tea?")
    [state] = (await ask(hass, "read the sign")).matched_states
    assert state.entity_id == "notify.hall"
    for said in ("What's on the sign?", "read the hall sign", "what do the signs say"):
        assert await say(hass, said) == "The Hall sign says: Tea?", said
    for said in (
        "clear the hall sign",
        "take the message off the sign",
        "dismiss all messages on the hall sign",
        "clear all signs",
    ):
        await hall.show("Tea?")
        assert (await say(hass, said)).startswith("Cleared the Hall sign."), said


async def test_two_signs(hass, hall, add_sign):
    shop = await add_sign(name="Shop sign")
    assert await say(hass, "show tea on the sign") == (
        "Which sign? Say “show tea on the Hall sign” or “show tea on the Shop sign”."
    )
    assert await say(hass, "show tea is on the table on the garage sign") == (
        "I don't know a sign called garage. I know the Hall sign and the Shop sign."
    )
    assert texts(hall) == texts(shop) == []

    assert await say(hass, "show tea on the shop sign") == "It's on the Shop sign."
    assert (texts(hall), texts(shop)) == ([], ["tea"])
    await say(hass, "show fire drill on all the signs")
    assert hall.holds("fire drill")
    assert "fire drill" in texts(shop)


async def test_the_noun_can_tell_signs_apart(hass, hall, add_sign):
    display, board = await add_sign(name="Hall display"), await add_sign(name="Board")
    await say(hass, "show a on the hall sign")
    await say(hass, "show b on the hall display")
    await say(hass, "show c on the board")
    assert [texts(rig) for rig in (hall, display, board)] == [["a"], ["b"], ["c"]]


async def test_setting_a_sign_replaces_its_ordinary_messages(hass, hall):
    await say(hass, "show tea on the sign")
    await hall.show("4:00", key="timer", priority="low")
    assert await say(hass, "set the hall sign to open") == (
        "Until you clear it, the Hall sign says: open."
    )
    assert texts(hall) == ["open", "4:00"]
    await hall.show("Door", priority="high")
    assert "waiting for its turn" in await say(hass, "change the sign to sold out")
    assert texts(hall) == ["Door", "sold out", "4:00"]


async def test_clearing_says_what_remains(hass, hall):
    await hall.use("text", "text", "set_value", value="Open")
    await hall.show("Tea")
    said = await say(hass, "clear the board")
    assert said == "Cleared the Hall sign. It shows a page: Open."
    await hall.use("light", "", "turn_off")
    said = await say(hass, "clear the display")
    assert said == "The Hall sign has no message to clear. It's switched off."


@pytest.mark.parametrize("edit", ["", "# mine\n"])
@pytest.mark.usefixtures("agent")
async def test_released_sentences_upgrade_unless_edited(hass, add_sign, tmp_path, edit):
    released = Path(__file__).parents[1] / "installed_v1/sentences.yaml"
    (tmp_path / SENTENCES).parent.mkdir(parents=True)
    (tmp_path / SENTENCES).write_text(released.read_text() + edit)
    await say(hass, "what time is it")
    rig = await add_sign()

    await say(hass, "show tea on the hall display")
    assert texts(rig) == ([] if edit else ["tea"])
    said = await say(hass, "show soup on the hall sign for 5 minutes")
    assert said == "For 5 minutes, the Hall sign says: soup."


async def test_the_satellites_area_breaks_a_tie_only(hass, hall, add_sign):
    shop = await add_sign(name="Shop")
    satellite = dr.async_get(hass).async_get_or_create(
        config_entry_id=shop.entry.entry_id, identifiers={("test", "satellite")}
    )
    put_in(hass, satellite.id, "Barn")
    put_in(hass, shop.led.device_id, "Barn")

    await say(hass, "show near on the sign", device_id=satellite.id)
    await say(hass, "show far on the hall sign", device_id=satellite.id)
    assert (texts(hall), texts(shop)) == (["far"], ["near"])


async def test_only_exposed_signs_and_aliases_count(hass, hall, add_sign):
    shop = await add_sign(name="Shop")
    registry = er.async_get(hass)
    registry.async_update_entity("light.hall", aliases=["Ticker"])
    registry.async_update_entity("notify.hall", aliases=["Hidden"])
    for entity in er.async_entries_for_config_entry(registry, shop.entry.entry_id):
        async_expose_entity(hass, "conversation", entity.entity_id, False)

    assert await say(hass, "show a on the sign") == "It's on the Hall sign."
    assert await say(hass, "show a on the ticker sign") == "It's on the Hall sign."
    for name in ("shop", "hidden"):
        said = await say(hass, f"show b on the {name} sign")
        assert said == f"I don't know a sign called {name}. I know the Hall sign."
    assert (texts(hall), texts(shop)) == (["a"], [])


async def test_an_offline_sign(hass, hall):
    hall.card.power_off()
    await hall.poll()
    assert await say(hass, "show tea on the sign") == (
        "The Hall sign is offline. Your message will appear if it comes back in time."
    )
    assert await say(hass, "what does the sign say") == (
        "The Hall sign is offline, so I can't tell what it shows. "
        "One message is waiting."
    )
    assert "I removed its messages" in await say(hass, "clear the sign")
    assert texts(hall) == []


async def test_a_critical_alert_cannot_be_cleared(hass, hall):
    await hall.show("Smoke", priority="critical", duration=0)
    said = await say(hass, "show tea on the sign")
    assert said == "Your message is waiting for its turn on the Hall sign."
    assert await say(hass, "clear the sign") == (
        "I cleared the other messages, but a critical alert stays on the Hall sign: "
        "Smoke."
    )
    assert await say(hass, "clear the sign") == (
        "I can't clear a critical alert. This stays on the Hall sign: Smoke."
    )
    assert texts(hall) == ["Smoke"]
    assert hall.holds("Smoke")


async def test_installing_keeps_users_files(hass, hall):
    path = Path(hass.config.path(SENTENCES))
    ours = await hass.async_add_executor_job(path.read_bytes)
    await install(hall)
    for theirs in (ours + b"# mine\n", b"language: en\n", b"# caf\xe9\n", b""):
        await hass.async_add_executor_job(path.write_bytes, theirs)
        with pytest.raises(
            HomeAssistantError, match=f"version of {SENTENCES} was kept"
        ):
            await install(hall)
        assert await hass.async_add_executor_job(path.read_bytes) == theirs


@pytest.mark.usefixtures("agent")
async def test_installing_keeps_a_link(add_sign, tmp_path):
    path = tmp_path / SENTENCES
    path.parent.mkdir(parents=True)
    path.symlink_to(tmp_path / "elsewhere.yaml")
    with pytest.raises(HomeAssistantError, match="was kept"):
        await install(await add_sign())
    assert path.is_symlink()


@pytest.mark.usefixtures("agent")
async def test_installing_replaces_an_unedited_older_copy(
    hass, add_sign, tmp_path, monkeypatch
):
    rig = await add_sign()
    old = tmp_path / "old/voice/sentences/en.yaml"
    old.parent.mkdir(parents=True)
    old.write_text("language: en\n")
    with monkeypatch.context() as patch:
        patch.setattr(installer, "_HERE", tmp_path / "old")
        await install(rig)
    assert (await ask(hass, "show tea on the sign")).error_code

    await install(rig)
    assert await say(hass, "show tea on the sign") == "It's on the Hall sign."


@pytest.mark.usefixtures("agent")
async def test_installing_names_a_disk_error(add_sign, tmp_path):
    (tmp_path / "custom_sentences").write_text("a file in the folder's place")
    with pytest.raises(HomeAssistantError, match=r"not be installed.*Not a directory"):
        await install(await add_sign())


async def test_the_button_waits_for_conversation(hass, rig, tmp_path):
    (tmp_path / "configuration.yaml").touch()
    assert rig.state("button", "install_blueprints")
    assert rig.state("button", "install_voice_sentences") is None
    for domain in ("homeassistant", "conversation"):
        assert await async_setup_component(hass, domain, {})
    await rig.settle()
    await install(rig)
    assert await say(hass, "show tea on the sign") == "It's on the Hall sign."


def test_imports_without_the_conversation_packages():
    code = (
        "import sys;"
        "sys.modules.update(hassil=None, home_assistant_intents=None);"
        "from custom_components.led_sign import button, intent, llm"
    )
    root = Path(__file__).parents[3]
    subprocess.run([sys.executable, "-c", code], check=True, cwd=root)  # noqa: S603 - our own code


@pytest.mark.usefixtures("agent")
async def test_quiet_hours_are_named(hass, add_sign):
    now, hour = dt_util.now(), timedelta(hours=1)
    quiet = {"quiet_start": f"{now - hour:%H:%M}", "quiet_end": f"{now + hour:%H:%M}"}
    rig = await add_sign(options=quiet)
    await rig.use("button", "install_voice_sentences", "press")
    assert "quiet hours on the Hall sign" in await say(hass, "show tea on the sign")
