"""Mends what the built-in agent's wildcards do to a sentence."""

from collections.abc import Callable
from dataclasses import dataclass
import re

from .vocabulary import Vocabulary, words_of


@dataclass(frozen=True, slots=True)
class Sentence:
    """What someone said, and the two slots that the agent cut from it."""

    said: str
    vocabulary: Vocabulary
    words: str
    """A message or a program's name."""
    name: str
    name_is_first: bool

    def as_said(self, is_known: Callable[[str], object]) -> tuple[str, str]:
        """Return the words as the speaker had them, and the sign's name."""
        words, name = self._find_both()
        if not words:
            return self.words, self.name
        usual = words[0].rstrip(","), self.name
        if name:
            # "Dinner is on the table on the hall sign" may be cut at either "on".
            first, last = (name, words) if self.name_is_first else (words, name)
            joint = re.compile(rf" (?:{self.vocabulary.joints}) ", re.IGNORECASE)
            if joint.fullmatch(self.said, first.end(), last.start()):
                both = self.said[first.start() : last.end()]
                cuts = [
                    (both[: j.start()], both[j.end() :]) for j in joint.finditer(both)
                ]
                if self.name_is_first:
                    cuts = [(after, before) for before, after in reversed(cuts)]
                usual = next((cut for cut in cuts if is_known(cut[1])), cuts[-1])
        return self._without_asides(usual[0], leads=words.start() == 0), usual[1]

    @property
    def noun(self) -> str:
        """Return what the speaker called the sign, if that can be told."""
        return found["noun"] if (found := self._find_sign()) else ""

    def naming(self, name: str) -> str | None:
        """Return the same sentence, said of the sign with a name."""
        if not (found := self._find_sign()):
            return None
        follows, noun = self.vocabulary.name_follows, found["noun"]
        words = words_of(name) or [""]
        # After an article that shows gender, only the same noun will do.
        if follows:
            called = name if words[:1] == words_of(noun) else f"{noun} {name}"
        else:
            called = name if words[-1] in self.vocabulary.nouns else f"{name} {noun}"
        return f"{self.said[: found.start()]}{called}{self.said[found.end() :]}".strip()

    def _without_asides(self, words: str, *, leads: bool) -> str:
        polite = rf"(?i:{self.vocabulary.courtesy})\W+"
        return re.sub(
            rf"^(?:{polite if leads else self.vocabulary.asides})+", "", words
        )

    def _find_both(self) -> tuple[re.Match[str] | None, re.Match[str] | None]:
        if self.name_is_first:
            name = self._find_name(0)
            return self._find_words(name.end() if name else 0), name
        words = self._find_words(0)
        return words, self._find_name(words.end() if words else 0)

    def _find_words(self, start: int) -> re.Match[str] | None:
        """Find the words in the sentence, with whatever was dropped around them."""
        if not self.words:
            return None
        courtesy = rf"(?:{self.vocabulary.courtesy})\b"
        before = rf"[¡¿]*(?:{courtesy}\W+)*"
        # Courtesy that ends the sentence is meant for the assistant.
        after = rf"(?:\W+{courtesy}(?=\W+\w))*[!?]*"
        pattern = rf"(?<!\w){before}{self._loosely(self.words)}{after}(?!\w)"
        return re.compile(pattern, re.IGNORECASE).search(self.said, start)

    def _find_name(self, start: int) -> re.Match[str] | None:
        if not self.name:
            return None
        pattern = rf"(?<!\w){self._loosely(self.name)}(?={self._nouns}|\W|$)"
        return re.compile(pattern, re.IGNORECASE).search(self.said, start)

    def _find_sign(self) -> re.Match[str] | None:
        """Find the noun outside the words, with the name on either side of it."""
        name = self._loosely(self.name) if self.vocabulary.gist(self.name) else "(?!)"
        pattern = rf"(?<!\w)(?:{name}\W*)?(?P<noun>{self._nouns})(?:\W+{name})?(?!\w)"
        words, _ = self._find_both()
        taken = range(*words.span()) if words else ()
        found = re.finditer(pattern, self.said, re.IGNORECASE)
        # "Display" is a verb too.
        return next(reversed([f for f in found if f.start("noun") not in taken]), None)

    @property
    def _nouns(self) -> str:
        nouns = "|".join(self.vocabulary.nouns)
        return nouns.replace("e", "[eé]").replace("o", "[oó]")

    def _loosely(self, heard: str) -> str:
        dropped = rf"(?:\W|(?:{self.vocabulary.courtesy})\b)+"
        words = (re.escape(word).replace("'", "['’]") for word in heard.split())  # noqa: RUF001 - as phones type it
        return dropped.join(words)
