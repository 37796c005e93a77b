"""Each language says all that English does, and English all that the code asks for."""

import json
from pathlib import Path
import re

import pytest

from custom_components import led_sign

HOME = Path(led_sign.__file__).parent
LANGUAGES = ("de", "es", "fr", "zh-Hans")
PLACEHOLDER = re.compile(r"\{(\w+)\}")
LINK_TARGET = re.compile(r"\]\(([^)]*)\)")
# The card, the editor and voice cut an error here, to leave the field's name out.
BEFORE_THE_CAUSE = re.compile(r"\{sign\}.*\{field\}\s*[:\uff1a]\s*\S")
WORDS_OF_A_SENTENCE = 5


def flat(tree, path=""):
    for name, value in tree.items():
        if isinstance(value, dict):
            yield from flat(value, f"{path}{name}.")
        else:
            yield path + name, value


def strings(language):
    path = HOME / "translations" / f"{language}.json"
    return dict(flat(json.loads(path.read_text(encoding="utf-8"))))


def found(pattern, files):
    sources = (path.read_text(encoding="utf-8") for path in HOME.glob(files))
    keys = {key for source in sources for key in re.findall(pattern, source)}
    assert keys, pattern
    return keys


ENGLISH = strings("en")


def test_no_language_goes_untested():
    files = {path.stem for path in (HOME / "translations").glob("*.json")}
    assert files == {"en", *LANGUAGES}


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_keys_are_those_of_english(language):
    assert strings(language).keys() == ENGLISH.keys()


@pytest.mark.parametrize("pattern", [PLACEHOLDER, LINK_TARGET], ids=["values", "links"])
@pytest.mark.parametrize("language", LANGUAGES)
def test_the_placeholders_are_those_of_english(language, pattern):
    wrong = {
        key: text
        for key, text in strings(language).items()
        if {*pattern.findall(text)} != {*pattern.findall(ENGLISH.get(key, text))}
    }
    assert wrong == {}


@pytest.mark.parametrize("language", ["en", *LANGUAGES])
def test_no_string_has_html_a_url_or_a_stray_brace(language):
    wrong = {
        key: text
        for key, text in strings(language).items()
        if not text.strip()
        or re.search(r"</?\w|\w://|www\.|[{}]|\[%", PLACEHOLDER.sub("", text))
        # Home Assistant's frontend takes this for an escape.
        or re.search(r"'\{\w+\}'", text)
    }
    assert wrong == {}


@pytest.mark.parametrize("language", ["en", *LANGUAGES])
def test_an_error_names_the_sign_then_the_field_then_the_cause(language):
    wrong = {
        key: text
        for key, text in strings(language).items()
        if key.startswith("exceptions.")
        and "{field}" in text
        and not BEFORE_THE_CAUSE.match(text)
    }
    assert wrong == {}


@pytest.mark.parametrize("language", LANGUAGES)
def test_it_is_not_english(language):
    same = [key for key, text in strings(language).items() if text == ENGLISH.get(key)]
    sentences = [
        key
        for key in same
        if len(re.findall(r"\b[a-z]{2,}\b", PLACEHOLDER.sub("", ENGLISH[key])))
        >= WORDS_OF_A_SENTENCE
    ]
    assert sentences == []
    # Names, units and some single words are alike in many languages.
    assert len(same) < len(ENGLISH) / 5


def test_english_has_each_key_that_python_names():
    named = found(
        r'(?:translation_key=|Reason\.of\(\s*|\binvalid\(\s*)"(\w+)"', "**/*.py"
    )
    named |= found(r'Error, "(\w+)"\),', "errors.py")
    sections = r"(?:exceptions|issues|selector|entity\.\w+)\.(\w+)\."
    known = {match[1] for key in ENGLISH if (match := re.match(sections, key))}
    # These entities have the name of their device, and a key only for their icon.
    assert named - known - {"notify", "screen"} == set()


def test_english_has_each_selector_that_the_descriptions_name():
    known = {key.split(".")[1] for key in ENGLISH if key.startswith("selector.")}
    assert found(r"translation_key: (\w+)", "*.yaml") - known == set()


def test_english_has_each_answer_that_voice_names():
    named = found(r"""(?:\bsay|NoMatchError)\(\s*["'](\w+)["']""", "voice/*.py")
    assert {key for key in named if f"common.voice_{key}" not in ENGLISH} == set()


def test_english_has_each_key_that_the_frontend_names():
    files = "frontend/**/*.js"
    known = {key.removeprefix("common.") for key in ENGLISH}
    named = found(r'"((?:card|editor)_\w+)"', files)
    assert named - known == set()

    starts = found(r"`((?:card|editor)_\w*)\$\{", files)
    assert {s for s in starts if not any(k.startswith(s) for k in known)} == set()
