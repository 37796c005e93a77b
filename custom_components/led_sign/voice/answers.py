"""What an assistant says, from the integration's translations."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
import re
from typing import Self

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError, Unauthorized
from homeassistant.helpers.translation import async_get_translations

from ..const import DOMAIN
from .vocabulary import Vocabulary, vocabulary_of, words_of

_UNITS = (("days", 86400), ("hours", 3600), ("minutes", 60), ("seconds", 1))
_TRADITIONAL_CHINESE = ("zh-hant", "zh-tw", "zh-hk")
_ENDINGS = tuple(".!?\u3002\uff01\uff1f")
_NOON = 12
_UP_TO_FIELD = re.compile(r"^.*\{field\}")


@dataclass(frozen=True, slots=True)
class Answers:
    """The answers in one language."""

    _strings: dict[str, str]
    vocabulary: Vocabulary

    @classmethod
    async def async_load(cls, hass: HomeAssistant, language: str) -> Self:
        """Load a conversation's language. English stands in for what it lacks."""
        language = hass.config.language if language == "*" else language
        strings: dict[str, str] = {}
        for category in ("common", "exceptions"):
            strings |= await async_get_translations(
                hass, _translation_of(language), category, [DOMAIN]
            )
        return cls(strings, vocabulary_of(language))

    def say(self, answer: str, /, **placeholders: object) -> str:
        """Return one answer."""
        words = self._strings[f"component.{DOMAIN}.common.voice_{answer}"]
        return words.format(**placeholders)

    def sign(self, name: str) -> str:
        """Return what to call a sign, without saying "sign" twice."""
        words = words_of(name) or [""]
        has_noun = {words[0], words[-1]} & {*self.vocabulary.nouns}
        return self.say("sign_with_noun" if has_noun else "sign", name=name)

    def listed(self, items: Sequence[str], last_joint: str = "and") -> str:
        """Return "a, b and c"."""
        words = items[0]
        for number, item in enumerate(items[1:], 2):
            joint = last_joint if number == len(items) else "comma"
            words = self.say(f"list_{joint}", first=words, second=item)
        return words

    def span(self, seconds: float) -> str:
        """Return "1 hour and 30 minutes"."""
        parts, rest = [], max(1, round(seconds))
        for unit, size in _UNITS:
            count, rest = divmod(rest, size)
            if count:
                form = "one" if count == 1 else "other"
                parts.append(self.say(f"{unit}_{form}", count=count))
        return self.listed(parts, "plus")

    def time(self, moment: datetime) -> str:
        """Return a time. A language that words AM and PM alike counts to 24."""
        halves = {self.say(f"time_{half}", time="") for half in ("am", "pm")}
        hour = (moment.hour % _NOON or _NOON) if len(halves) > 1 else moment.hour
        form = "time_minutes" if moment.minute else "time_hour"
        time = self.say(form, hour=hour, minute=f"{moment.minute:02}")
        return self.say("time_am" if moment.hour < _NOON else "time_pm", time=time)

    def failure(self, error: HomeAssistantError) -> str:
        """Return why something did not work."""
        if isinstance(error, Unauthorized):
            return self.say("not_allowed")
        key = f"component.{error.translation_domain}.exceptions.{error.translation_key}"
        # A field's name is an identifier, and means nothing to whoever spoke.
        words = _UP_TO_FIELD.sub("{sign}", self._strings.get(f"{key}.message", ""))
        cause = words.format(**error.translation_placeholders or {}) if words else error
        return self.say("failed", cause=sentence(str(cause)))


def _translation_of(language: str) -> str:
    """Return the translation for a conversation's language, such as de-CH or zh-CN."""
    if (base := language.partition("-")[0].lower()) != "zh":
        return base
    return "zh-Hant" if language.lower().startswith(_TRADITIONAL_CHINESE) else "zh-Hans"


def sentence(words: str) -> str:
    """Return a sign's words on one line, ending so that a voice pauses."""
    line = " ".join(words.split())
    return line if line.endswith(_ENDINGS) else f"{line}."
