"""The errors that staff can meet have a translation of their own, cause and all."""

import ast
import copy
import json
from pathlib import Path
import re

from homeassistant.exceptions import HomeAssistantError
import pytest

from custom_components import led_sign
from custom_components.led_sign.errors import translate
from custom_components.led_sign.signlink.errors import (
    InvalidInputError,
    NoReplyError,
    Reason,
)
from custom_components.led_sign.voice.answers import Answers
from custom_components.led_sign.voice.vocabulary import vocabulary_of

HOME = Path(led_sign.__file__).parent
ENGLISH = json.loads((HOME / "translations/en.json").read_text())["exceptions"]


def reasons_in_the_source():
    for path in HOME.rglob("*.py"):
        if not re.search(r"Reason\.of\(|\binvalid\(", source := path.read_text()):
            continue
        for node in ast.walk(ast.parse(source)):
            match node:
                case ast.Call(func, [ast.Constant(key), ast.Constant(words), *_]) if (
                    ast.unparse(func) in ("Reason.of", "invalid", "fields.invalid")
                ):
                    yield key, words


def test_every_reason_has_the_same_words_in_the_translations():
    reasons = set(reasons_in_the_source())
    assert {"unknown_color", "not_a_duration"} <= dict(reasons).keys()
    for key, words in reasons:
        assert ENGLISH[key]["message"].endswith(f": {words}")


def test_a_reason_is_plain_text_to_the_library():
    reason = Reason.of("unknown_entity", "there is no entity {entity}", entity="{a}")
    assert str(InvalidInputError("entity", reason)) == "entity: there is no entity {a}"
    assert copy.deepcopy(reason).placeholders == {"entity": "{a}"}


@pytest.mark.parametrize(
    ("fields", "key"),
    [
        ({"message": ""}, "empty_message"),
        ({"message": "x" * 4001}, "too_many_characters"),
        ({"icon": "mdi:bel"}, "misspelled_icon"),
        ({"color": "plaid"}, "unknown_color"),
        ({"effect": "zzz"}, "unknown_effect"),
        ({"entity": "sensor.none"}, "unknown_entity"),
        ({"speed": 1000}, "out_of_range"),
        ({"align": "up"}, "not_a_choice"),
        ({"duration": "soon"}, "not_a_duration"),
        ({"until": "2001-01-01 10:00"}, "end_out_of_range"),
        ({"image": "/etc/a.png"}, "path_not_allowed"),
        ({"image": "http://127.0.0.1/a.png"}, "url_not_allowed"),
        ({"message": "", "image": "data:image/png;base64,AAAA"}, "not_a_picture"),
        ({"regions": [{"color": "plaid"}]}, "unknown_color"),
    ],
)
async def test_a_mistake_in_show_has_its_own_key(rig, fields, key):
    with pytest.raises(HomeAssistantError) as raised:
        await rig.call("show", **{"message": "Hi"} | fields)

    assert raised.value.translation_key == key
    words = ENGLISH[key]["message"].format(**raised.value.translation_placeholders)
    assert words == str(raised.value)


def test_only_the_log_gets_the_english_cause_of_a_dead_link():
    error = NoReplyError("no answer on COM1")
    assert translate(error, "Hall").translation_key == "offline_no_reply"
    assert translate(error, "Hall", HomeAssistantError).translation_key == "offline"


def test_a_spoken_error_is_wholly_in_the_conversations_language():
    german = {
        "component.led_sign.common.voice_failed": "Das ging nicht. {cause}",
        "component.led_sign.exceptions.unknown_entity.message": (
            "{sign}: Feld {field}: {entity} gibt es nicht"
        ),
    }
    reason = Reason.of("unknown_entity", "there is no entity {entity}", entity="a.b")
    error = translate(InvalidInputError("entity", reason), "Flur")

    said = Answers(german, vocabulary_of("de")).failure(error)
    assert said == "Das ging nicht. Flur: a.b gibt es nicht."
