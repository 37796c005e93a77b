"""Each kind of sentence in each language, through the built-in agent."""

from datetime import timedelta
import re

from homeassistant.util import dt as dt_util
import pytest

from custom_components.led_sign.signlink.colors import NAMED_COLORS

from .assist import ask, install, put_in, say, texts

NAMES = {"en": "Bakery", "de": "Bäckerei", "es": "Panadería", "fr": "Boulangerie"}
HELD = None
# What is said at nine in the morning: the text, its seconds or its end, its colour.
SHOWS = {
    "en": [
        ("set the bakery sign to open", "open", HELD),
        ("change the bakery sign to sold out", "sold out", HELD),
        ("set the bakery board to go to the till for an hour", "go to the till", 3600),
        ("Set the sign to Soup 4.50, please.", "Soup 4.50", HELD),
        ("change the message on the bakery sign to 20% off", "20% off", HELD),
        ("set all signs to closed", "closed", HELD),
        ("show sold out on the bakery sign in green", "sold out", 60, "green"),
        ("show sold out in green on the bakery sign", "sold out", 60, "green"),
        ("show tea in yellow on the sign for 2 hours", "tea", 7200, "yellow"),
        ("set the sign to open in green until 5 pm", "open", "17:00", "green"),
        ("show open on the bakery sign until 5 p.m.", "open", "17:00"),
        ("show open until 5:05pm on the bakery sign", "open", "17:05"),
        ("show open on the sign until five thirty", "open", "17:30"),
        ("show open on the sign till 10 o'clock", "open", "10:00"),
        ("show open on the sign until 8 am", "open", "08:00"),
        ("show open on the sign until 17:00", "open", "17:00"),
        ("show open on the sign until quarter to one", "open", "12:45"),
        ("show open on the sign until 11 tonight", "open", "23:00"),
        ("show open on the sign until noon", "open", "12:00"),
        ("show open on the sign until midnight", "open", "00:00"),
        ("show sold out for ten minutes on the bakery sign", "sold out", 600),
        (
            "show tea is on the table for a minute on the sign",
            "tea is on the table",
            60,
        ),
        ("show meet in the green room on the sign", "meet in the green room", 60),
        ("put fresh bread on the bakery display", "fresh bread", 60),
        ("display welcome on board on the board", "welcome on board", 60),
    ],
    "de": [
        ("zeige Ausverkauft auf der Anzeige Bäckerei an", "Ausverkauft", 60),
        ("schreib Tee steht auf dem Tisch aufs Schild", "Tee steht auf dem Tisch", 60),
        ("zeige Tee auf dem Tisch auf der Bäckerei-Anzeige", "Tee auf dem Tisch", 60),
        ("zeige Danke auf der Anzeige", "Danke", 60),
        ("zeige jetzt geöffnet auf der Anzeige", "jetzt geöffnet", 60),
        ("zeige Tee auf der Küchenanzeige", "Tee", 60),
        ("zeige Tee auf der Tafel in der Küche", "Tee", 60),
        ("zeige bitte Kaffee auf der Anzeige", "Kaffee", 60),
        ("zeige bitte klopfen auf der Anzeige", "bitte klopfen", 60),
        ("zeige bin gleich zurück auf der Anzeige", "bin gleich zurück", 60),
        ("kannst du Tee auf dem Display anzeigen", "Tee", 60),
        ("stelle die Bäckerei Anzeige auf geöffnet", "geöffnet", HELD),
        ("ändere das Schild Bäckerei zu auf geht's", "auf geht's", HELD),
        ("zeige offen in Grün auf allen Anzeigen", "offen", 60, "green"),
        ("zeige Pause für zehn Minuten auf der Anzeige Bäckerei", "Pause", 600),
        ("zeige Pause auf der Anzeige für eine halbe Stunde an", "Pause", 1800),
        ("zeige Pause auf der Anzeige bis auf Weiteres", "Pause", HELD),
        ("zeige offen auf der Anzeige Bäckerei bis 17 Uhr", "offen", "17:00"),
        ("zeige offen bis 17.30 Uhr auf der Anzeige", "offen", "17:30"),
        ("zeige offen auf der Anzeige bis halb sechs", "offen", "17:30"),
        ("zeige offen auf der Anzeige bis ein Uhr", "offen", "13:00"),
    ],
    "es": [
        ("muestra agotado en el letrero de la panadería", "agotado", 60),
        ("muestra gracias en el letrero panadería", "gracias", 60),
        ("pon ¡Hola! en la pantalla", "¡Hola!", 60),
        ("escribe té en la mesa en el cartel panaderia", "té en la mesa", 60),
        ("muestra té en el rótulo de la cocina por favor", "té", 60),
        ("envía gracias por venir al letrero", "gracias por venir", 60),
        ("haz que el letrero diga vuelvo pronto", "vuelvo pronto", 60),
        ("cambia el letrero panadería a vuelvo a las 5", "vuelvo a las 5", HELD),
        ("muestra abierto en verde en todos los letreros", "abierto", 60, "green"),
        ("muestra pausa durante diez minutos en el letrero panadería", "pausa", 600),
        ("muestra pausa en el panel durante media hora", "pausa", 1800),
        ("muestra pausa en el letrero hasta nuevo aviso", "pausa", HELD),
        ("pon abierto en el letrero hasta las 5 de la tarde", "abierto", "17:00"),
        ("pon abierto hasta las cinco y media en el letrero", "abierto", "17:30"),
        ("pon abierto en el letrero panadería hasta la una", "abierto", "13:00"),
    ],
    "fr": [
        ("affiche épuisé sur le panneau de la boulangerie", "épuisé", 60),
        ("écris thé sur la table sur l'afficheur boulangerie", "thé sur la table", 60),
        ("mets c'est prêt sur l'écran de la cuisine", "c'est prêt", 60),
        ("affiche merci de sonner sur le panneau", "merci de sonner", 60),
        ("change le panneau boulangerie en retour à 5 h", "retour à 5 h", HELD),
        ("affiche merci sur le panneau", "merci", 60),
        ("mets l'enseigne sur ouvert", "ouvert", HELD),
        ("affiche ouvert en vert sur tous les panneaux", "ouvert", 60, "green"),
        ("affiche pause pendant dix minutes sur le panneau boulangerie", "pause", 600),
        ("affiche pause sur le tableau pendant une demi-heure", "pause", 1800),
        ("affiche pause sur le panneau jusqu'à nouvel ordre", "pause", HELD),
        ("affiche ouvert sur le panneau boulangerie jusqu'à 17h30", "ouvert", "17:30"),
        ("affiche ouvert jusqu'à cinq heures sur le panneau", "ouvert", "17:00"),
        ("affiche ouvert sur le panneau jusqu'à midi", "ouvert", "12:00"),
    ],
}
AREAS = {"en": "Kitchen", "de": "Küche", "es": "Cocina", "fr": "Cuisine"}
# To read, to clear, to play "Hours", to play number 2, and to play all.
OTHERS = {
    "en": (
        "what's on the bakery display",
        "clear the board",
        "play the hours program on the bakery sign",
        "play program two on the sign",
        "play all programs on all signs",
    ),
    "de": (
        "was steht auf der Anzeige Bäckerei",
        "lösche die Bäckereianzeige",
        "spiele das Programm Hours auf der Anzeige Bäckerei ab",
        "starte Programm zwei auf dem Schild",
        "spiele alle Programme auf der Anzeige",
    ),
    "es": (
        "¿qué dice el letrero de la panadería?",
        "quita el mensaje del letrero",
        "reproduce el programa Hours en el letrero de la panadería",
        "pon el programa dos en la pantalla",
        "reproduce todos los programas en el letrero",
    ),
    "fr": (
        "qu'affiche le panneau boulangerie ?",
        "efface l'afficheur",
        "lance le programme Hours sur le panneau de la boulangerie",
        "joue le programme deux sur le panneau",
        "joue tous les programmes sur le panneau",
    ),
}
UNNAMED = {
    "en": "display sign here on the sign for 5 minutes",
    "de": "zeige sign here auf der Anzeige für 5 Minuten an",
    "es": "muestra sign here en la pantalla durante 5 minutos",
    "fr": "affiche sign here sur l'écran pendant 5 minutes",
}


@pytest.fixture(params=NAMES)
def language(request):
    return request.param


@pytest.fixture
async def bakery(hass, agent, add_sign, language):  # noqa: ARG001 - the agent loads first
    rig = await add_sign()
    hass.config_entries.async_update_entry(rig.entry, title=NAMES[language])
    await rig.settle()
    put_in(hass, rig.led.device_id, AREAS[language])
    await hass.services.async_call(
        "button",
        "press",
        {"entity_id": "button.hall_install_voice_sentences"},
        blocking=True,
    )
    return rig


async def test_ways_to_show(hass, bakery, advance, language):
    now = dt_util.now()
    nine = dt_util.start_of_local_day(now + timedelta(days=1)).replace(hour=9)
    await advance(nine.timestamp() - now.timestamp())
    board, heard = bakery.led.board, []
    for said, _, end, *_ in SHOWS[language]:
        await ask(hass, said, language=language)
        for message in board.messages:
            lasts = message.expires and round(message.expires - message.posted)
            if lasts and isinstance(end, str):
                moment = dt_util.utc_from_timestamp(message.expires + 30)
                lasts = f"{dt_util.as_local(moment):%H:%M}"
            color = message.scene.regions[0].content.color
            named = [n for n in ("green", "yellow") if NAMED_COLORS[n] == color]
            heard.append((said, message.text, lasts, *named))
        await board.async_dismiss()
    assert [row for row in heard if row not in SHOWS[language]] == []
    assert [row for row in SHOWS[language] if row not in heard] == []


async def test_reading_clearing_and_playing(hass, bakery, language):
    read, clear, by_name, by_number, every = OTHERS[language]
    programs = [{"name": name, "message": name} for name in ("Hours", "Sale")]
    data = {"device_id": bakery.led.device_id, "programs": programs}
    await hass.services.async_call("led_sign", "publish_programs", data, blocking=True)
    await bakery.led.board.standing.async_set_text("Zimt")
    assert "Zimt" in await say(hass, read, language=language)
    await bakery.led.board.standing.async_set_text("")

    await say(hass, SHOWS[language][0][0], language=language)
    assert texts(bakery)
    await say(hass, clear, language=language)
    assert bakery.plays_stored_program

    for said, option in ((by_name, "Hours"), (by_number, "Sale"), (every, "all")):
        assert not (await ask(hass, said, language=language)).error_code, said
        assert hass.states.get("select.hall_program").state == option


async def test_the_sentences_offered_for_several_signs_work(
    hass, bakery, add_sign, language
):
    shop = await add_sign(name="Shop sign")
    answer = await say(hass, UNNAMED[language], language=language)
    assert texts(bakery) == texts(shop) == []

    offered = re.findall(r"[“„«]\s*(.+?)\s*[”“»]", answer)
    for sentence, rig in zip(offered, (bakery, shop), strict=True):
        await say(hass, sentence, language=language)
        [message] = rig.led.board.messages
        assert message.text == "sign here"
        assert round(message.expires - message.posted) == 300


@pytest.mark.usefixtures("agent")
async def test_what_playing_answers(hass, add_sign):
    rig = await add_sign()
    await install(rig)
    names = ("Opening hours", "Sale", "Winter sale")
    await rig.call(
        "publish_programs", programs=[{"name": n, "message": n} for n in names]
    )
    flash_writes = rig.card.flash_writes

    said = await say(hass, "play the hours program on the sign")
    assert said == "The Hall sign is playing the program Opening hours."
    assert await say(hass, "play the lunch program on the sign") == (
        "The Hall sign has no program called lunch. "
        "It has Opening hours, Sale and Winter sale."
    )
    await rig.show("Tea")
    assert await say(hass, "play the sale program on the sign") == (
        "The Hall sign is playing the program Sale. "
        "A message or a page covers the screen for now."
    )
    await rig.use("light", "", "turn_off")
    said = await say(hass, "play all programs on the sign")
    assert said == "The Hall sign is playing all its programs. It's switched off."
    assert rig.card.flash_writes == flash_writes
