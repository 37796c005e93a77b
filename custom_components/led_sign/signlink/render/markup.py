"""Text as lines of styled spans. Pure and quick, so safe on the event loop."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
import html
import re
import unicodedata

from ..colors import Rgb
from ..scene import Align, Content, Picture, Text
from ..tags import Tag, split_tags

_NEWLINE = re.compile(r"\r\n|[\n\r\x85\u2028\u2029]")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufeff]")
_BLANK = re.compile(r"[\s\u200b-\u200f\u2060]*")


@dataclass(frozen=True, slots=True)
class Span:
    """Words in one style."""

    text: str
    color: Rgb
    size: int | None
    font: str | None


@dataclass(frozen=True, slots=True)
class Line:
    """The spans between two line breaks. A blank line has none."""

    spans: tuple[Span, ...]
    align: Align

    @property
    def is_blank(self) -> bool:
        """Whether it lights nothing."""
        return all(_BLANK.fullmatch(span.text) for span in self.spans)


class _Lines:
    """Collects lines while tags change the style."""

    def __init__(self, text: Text) -> None:
        self._own_style = self._style = Span("", text.color, text.size, text.font)
        self._align = text.align
        self._lines = [Line((), text.align)]

    def write(self, words: str) -> None:
        """Add literal words."""
        for number, part in enumerate(_NEWLINE.split(words)):
            if number:
                self._lines.append(Line((), self._align))
            self._extend(_CONTROL.sub("", part.replace("\t", " ")))

    def _extend(self, words: str) -> None:
        if not words:
            return
        spans = self._lines[-1].spans
        if spans and replace(spans[-1], text="") == self._style:
            words, spans = spans[-1].text + words, spans[:-1]
        span = replace(self._style, text=unicodedata.normalize("NFC", words))
        self._lines[-1] = Line((*spans, span), self._align)

    def obey(self, tag: Tag) -> None:
        """Start a line, or change the style."""
        if tag.name == "p":
            self.write("\n")
        elif tag.name == "align":
            self._align = Align(str(tag.value))
        else:
            value = tag.value or getattr(self._own_style, tag.name)
            self._style = replace(self._style, **{tag.name: value})  # type: ignore[arg-type]

    def finish(self) -> tuple[Line, ...]:
        """Return the lines without blank ones at the end, which YAML blocks leave."""
        while len(self._lines) > 1 and self._lines[-1].is_blank:
            self._lines.pop()
        return tuple(self._lines)


# One update reads its text several times.
@lru_cache(16)
def parse(text: Text) -> tuple[Line, ...]:
    """Return at least one line for the words, without the title."""
    lines = _Lines(text)
    for part in split_tags(text.text) if text.markup else (text.text,):
        if isinstance(part, Tag):
            lines.obey(part)
        else:
            lines.write(part)
    return lines.finish()


def _words(text: Text) -> str:
    return "\n".join("".join(span.text for span in line.spans) for line in parse(text))


def plain_text(text: Text) -> str:
    """Return the title and the words, without the tags that are obeyed."""
    title, words = text.title and _words(Text(text.title)), _words(text)
    return f"{title}: {words}" if title and words else title or words


def words_in(contents: Iterable[Content]) -> str:
    """Return all that is written in texts and pictures, as a person would read it."""
    parts = (
        content.words if isinstance(content, Picture) else plain_text(content)
        for content in contents
        if isinstance(content, Text | Picture)
    )
    return " ".join(filter(None, parts))


def escape(words: str) -> str:
    """Make words literal inside text that has markup."""
    return html.escape(words, quote=False)
