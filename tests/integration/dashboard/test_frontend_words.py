"""The card and the editor ask only for words that the translations have."""

import json
from pathlib import Path
import re

HOME = Path(__file__).parents[3] / "custom_components" / "led_sign"
WORDS = json.loads((HOME / "translations/en.json").read_text())["common"]
SOURCE = "".join(path.read_text() for path in (HOME / "frontend").rglob("*.js"))
WHOLE_KEYS = set(re.findall(r'"((?:card|editor)_\w+)"', SOURCE))
KEY_STARTS = set(re.findall(r"`((?:card|editor)_\w*)\$", SOURCE))


def test_every_key_has_words():
    assert "card_send" in WHOLE_KEYS
    counted = {key.removesuffix("_other") for key in WORDS}
    assert WHOLE_KEYS - {*WORDS, *counted} == set()
    assert [s for s in KEY_STARTS if not any(k.startswith(s) for k in WORDS)] == []


def test_the_card_uses_all_its_words():
    unused = [
        key
        for key in WORDS
        if key.startswith("card_")
        and not {key, re.sub(r"_(one|other)$", "", key)} & WHOLE_KEYS
        and not key.startswith(tuple(KEY_STARTS))
    ]
    assert unused == []
