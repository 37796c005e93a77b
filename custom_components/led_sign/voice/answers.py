"""What an assistant says, from the `common` part of the translations."""

from dataclasses import dataclass
import re
from typing import Self

from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_translations

from ..const import DOMAIN


@dataclass(frozen=True, slots=True)
class Answers:
    """The answers in one language."""

    _strings: dict[str, str]

    @classmethod
    async def async_load(cls, hass: HomeAssistant, language: str) -> Self:
        """Load a language. English stands in for what it lacks."""
        return cls(await async_get_translations(hass, language, "common", [DOMAIN]))

    def say(self, answer: str, /, **placeholders: object) -> str:
        """Return one answer."""
        words = self._strings[f"component.{DOMAIN}.common.voice_{answer}"]
        return words.format(**placeholders)

    def sign(self, name: str) -> str:
        """Return what to call a sign, without saying "sign" twice."""
        has_noun = re.search(r"\bsign\b", name, re.IGNORECASE)
        return self.say("sign_with_noun" if has_noun else "sign", name=name)


def sentence(words: str) -> str:
    """Return a sign's words on one line, ending so that a voice pauses."""
    line = " ".join(words.split())
    return line if line.endswith((".", "!", "?")) else f"{line}."
