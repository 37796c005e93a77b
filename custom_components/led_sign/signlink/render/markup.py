"""Text as lines of styled spans. Pure and quick, so safe on the event loop."""

from dataclasses import dataclass, replace
from functools import lru_cache
import html
import re
import unicodedata

from ..colors import Rgb, parse_color
from ..errors import check_range
from ..scene import MAX_TEXT_SIZE, Align, Text

_NEWLINE = re.compile(r"\r\n|[\n\r\x85\u2028\u2029]")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufeff]")
_TAG = re.compile(
    r"<(?:p|/(?P<closes>size|color|font)"
    r"|(?P<name>size|color|font|align) *=(?P<value>[^<>\r\n]{1,64}))>",
    re.IGNORECASE | re.ASCII,
)
_ENTITY = re.compile(r"&(?:lt|gt|amp);")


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

    def obey(self, tag: re.Match[str]) -> None:
        """Apply a tag, or write it out if its value means nothing."""
        if closed := (tag["closes"] or "").lower():
            own = getattr(self._own_style, closed)
            self._style = replace(self._style, **{closed: own})
        elif not tag["name"]:
            self.write("\n")
        else:
            try:
                self._set(tag["name"].lower(), tag["value"].strip(" \"'"))
            except ValueError:
                self.write(tag[0])

    def _set(self, name: str, value: str) -> None:
        if not value or not value.isprintable():
            raise ValueError(value)
        if name == "align":
            self._align = Align(value.lower().replace("centre", "center"))
        elif name == "color":
            self._style = replace(self._style, color=parse_color(value))
        elif name == "size":
            size = check_range(name, int(value), 1, MAX_TEXT_SIZE)
            self._style = replace(self._style, size=size)
        else:
            self._style = replace(self._style, font=value)

    def finish(self) -> tuple[Line, ...]:
        """Return the lines without blank ones at the end, which YAML blocks leave."""
        while len(self._lines) > 1 and not self._lines[-1].spans:
            self._lines.pop()
        return tuple(self._lines)


def _unescape(words: str) -> str:
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), words)


# One update reads its text several times.
@lru_cache(16)
def parse(text: Text) -> tuple[Line, ...]:
    """Return at least one line for the words, without the title."""
    lines = _Lines(text)
    if text.markup:
        position = 0
        for tag in _TAG.finditer(text.text):
            lines.write(_unescape(text.text[position : tag.start()]))
            lines.obey(tag)
            position = tag.end()
        lines.write(_unescape(text.text[position:]))
    else:
        lines.write(text.text)
    return lines.finish()


def _words(text: Text) -> str:
    return "\n".join("".join(span.text for span in line.spans) for line in parse(text))


def plain_text(text: Text) -> str:
    """Return the title and the words, without the tags that are obeyed."""
    title, words = text.title and _words(Text(text.title)), _words(text)
    return f"{title}: {words}" if title and words else title or words


def escape(words: str) -> str:
    """Make words literal inside text that has markup."""
    return html.escape(words, quote=False)
