"""Installing our sentences changes the meaning of none of the agent's own."""

from homeassistant.components import conversation
from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.components.media_player import MediaPlayerEntityFeature
from homeassistant.helpers import intent
import pytest

from .assist import ask, install, put_in, say, texts

# Other things, whose names make the agent's sentences look like ours.
HOMES = {
    "en": {
        "light.neon": "Neon sign",
        "media_player.nest": "Kitchen display",
        "todo.cork": "Notice board",
        "cover.flap": "Ironing board",
    },
    "de": {
        "light.neon": "Neonschild",
        "media_player.nest": "Küchen Display",
        "todo.cork": "Notiztafel",
    },
    "es": {
        "light.neon": "letrero de neón",
        "media_player.nest": "pantalla de la cocina",
        "todo.cork": "panel de tareas",
    },
    "fr": {
        "light.neon": "enseigne néon",
        "media_player.nest": "écran de la cuisine",
        "cover.flap": "écran de projection",
    },
}
SENTENCES = {
    "en": [
        "set the neon sign to red",
        "change the neon sign to blue",
        "set the neon sign to 50%",
        "set the hall sign to 30 percent",
        "set the ironing board to 50%",
        "set the kitchen display volume to 20 percent",
        "play the breakfast program on the kitchen display",
        "put milk on the notice board",
        "put yard sign on my shopping list",
        "turn off the hall sign",
        "what time is it",
    ],
    "de": [
        "stelle das Neonschild auf rot",
        "schreibe Milch auf die Notiztafel",
        "spiele das Programm Frühstück auf dem Küchen Display",
        "schalte das Neonschild aus",
    ],
    "es": [
        "cambia el letrero de neón a rojo",
        "pon el letrero de neón en azul",
        "reproduce el programa matinal en la pantalla de la cocina",
        "apaga el letrero de neón",
    ],
    "fr": [
        "mets l'enseigne néon en rouge",
        "règle l'enseigne néon à 50%",
        "règle l'écran de projection à 50%",
        "joue le programme du matin sur l'écran de la cuisine",
        "éteins l'enseigne néon",
    ],
}


async def record(hass):
    """Collect what reaches the agent's own intents, in place of doing it."""
    seen = []

    class Recorder(intent.IntentHandler):
        def __init__(self, intent_type):
            self.intent_type = intent_type

        async def async_handle(self, intent_obj):
            slots = {name: slot["value"] for name, slot in intent_obj.slots.items()}
            seen.append((intent_obj.text_input, self.intent_type, slots))
            return intent_obj.create_response()

    own = await conversation.async_get_agent(hass).async_get_or_load_intents("en")
    for name in own.intents.intents:
        if name.startswith("Hass"):
            intent.async_remove(hass, name)
            intent.async_register(hass, Recorder(name))
    return seen


@pytest.mark.parametrize("language", SENTENCES)
@pytest.mark.usefixtures("agent")
async def test_no_sentence_is_taken_over(hass, add_sign, language):
    rig = await add_sign(name="Hall sign")
    handled = await record(hass)
    put_in(hass, rig.led.device_id, "Kitchen")
    for entity_id, name in HOMES[language].items():
        features = MediaPlayerEntityFeature.SEARCH_MEDIA
        attributes = {"friendly_name": name, "supported_features": features}
        hass.states.async_set(entity_id, "on", attributes)
        async_expose_entity(hass, "conversation", entity_id, True)

    answers = [await say(hass, s, language=language) for s in SENTENCES[language]]
    assert [said for said, *_ in handled] == SENTENCES[language]
    before = handled.copy()
    handled.clear()
    await install(rig)
    for said, answer in zip(SENTENCES[language], answers, strict=True):
        assert await say(hass, said, language=language) == answer, said
    assert handled == before
    assert texts(rig) == []


async def test_a_program_is_not_taken_for_a_song(hass, hall):
    handled = await record(hass)
    put_in(hass, hall.led.device_id, "Kitchen")
    near = {"device_id": hall.led.device_id}
    said = await say(hass, "play all programs on the hall sign", **near)
    assert said == "The Hall sign is playing all its programs."
    await say(hass, "play the late program on the ouija board", **near)
    assert [kind for _, kind, _ in handled] == ["HassMediaSearchAndPlay"]


async def test_other_sentences_stay_unknown(hass, hall):
    for said in (
        "show the front door on the tv",
        "clear the design",
        "clear the dashboard",
        "what does the fox say",
        "what is my star sign",
    ):
        assert (await ask(hass, said)).intent is None, said
    assert texts(hall) == []


async def test_signs_work_if_the_agents_classes_change(hass, hall, monkeypatch, caplog):
    monkeypatch.delattr(conversation, "ChatLog")
    assert await say(hass, "show tea on the sign") == "It's on the Hall sign."
    assert texts(hall) == ["tea"]
    assert "Cannot ask the built-in agent" in caplog.text
