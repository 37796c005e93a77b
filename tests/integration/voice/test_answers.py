"""Durations, times and lists, as each language words them."""

from datetime import datetime

import pytest

from custom_components.led_sign.voice import answers as module
from custom_components.led_sign.voice.answers import Answers

GERMAN = {
    "time_hour": "{hour} Uhr",
    "time_minutes": "{hour}:{minute} Uhr",
    "time_am": "{time}",
    "time_pm": "{time}",
    "hours_one": "eine Stunde",
    "minutes_other": "{count} Minuten",
    "list_plus": "{first} und {second}",
    "list_and": "{first} und {second}",
}
CHINESE = {
    "time_hour": "{hour}点",
    "time_minutes": "{hour}点{minute}分",
    "time_am": "上午{time}",
    "time_pm": "下午{time}",
    "hours_one": "1小时",
    "minutes_other": "{count}分钟",
    "list_plus": "{first}{second}",
    "list_comma": "{first}、{second}",
    "list_and": "{first}和{second}",
}
ENGLISH_WORDS = ("12 AM", "5:05 PM", "1 hour and 30 minutes", "a, b and c")
GERMAN_WORDS = ("0 Uhr", "17:05 Uhr", "eine Stunde und 30 Minuten", "a, b und c")


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("en-GB", ENGLISH_WORDS),
        ("it", ENGLISH_WORDS),
        ("zh-TW", ENGLISH_WORDS),
        ("de-CH", GERMAN_WORDS),
        ("*", GERMAN_WORDS),
        ("zh-CN", ("上午12点", "下午5点05分", "1小时30分钟", "a、b和c")),
    ],
)
@pytest.mark.usefixtures("rig")
async def test_the_conversations_language_words_them(
    hass, monkeypatch, language, expected
):
    async def translations(hass, language, *more):
        own = {"de": GERMAN, "zh-Hans": CHINESE}.get(language, {})
        return await real(hass, "en", *more) | {
            f"component.led_sign.common.voice_{key}": words
            for key, words in own.items()
        }

    real = module.async_get_translations
    monkeypatch.setattr(module, "async_get_translations", translations)
    hass.config.language = "de"
    answers = await Answers.async_load(hass, language)
    assert expected == (
        answers.time(datetime(2027, 1, 1)),
        answers.time(datetime(2027, 1, 1, 17, 5)),
        answers.span(5400),
        answers.listed("abc"),
    )
