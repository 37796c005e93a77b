"""A user's template, made to put up with absent entities and to distrust states.

Both are done by rewriting its source, which Home Assistant then renders as usual.
Each `{{ … }}` and `{% set %}` runs inside a guard, so that one entity without a
value costs only its own place. Each tag that the user wrote gets a secret mark,
and after rendering everything without that mark is escaped.
"""

from collections.abc import Callable, Iterable, Iterator
import re
import secrets
from typing import cast

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import TemplateError
from homeassistant.helpers.template import Template
from homeassistant.helpers.template.render_info import RenderInfo, render_info_cv
import jinja2

from ..const import LOGGER
from ..content.states import NO_VALUE, has_no_value
from ..signlink.errors import InvalidInputError
from ..signlink.render.markup import escape

_NO_VALUE_WORD = re.compile(r"(?i:unavailable|unknown)|None")
# What arithmetic and conversions raise when a word or nothing stands for a number.
_NO_VALUE_ERRORS = (
    ArithmeticError,
    AttributeError,
    LookupError,
    TypeError,
    ValueError,
    jinja2.UndefinedError,
)

# Private-use characters, which filters such as `upper` leave alone.
_MARK = "".join(chr(0xF0000 + secrets.randbelow(0xFFFE)) for _ in range(3))
_TAG_START = re.compile(
    r"<(?=p>|/(?:size|color|font)>|(?:size|color|font|align) *=(?!=))"
    r"|&(?=(?:lt|gt|amp);)",
    re.IGNORECASE,
)
_MARKED_TAG = re.compile(rf"&lt;{_MARK}([^&]*)&gt;")

_LEXER = jinja2.Environment(autoescape=True)
# These belong to the macro around an expression, and a guard would hide them.
_MACRO_NAMES = {("name", "caller"), ("name", "varargs"), ("name", "kwargs")}

type _Token = tuple[str, str]


def _pieces(source: str) -> Iterator[list[_Token]]:
    """Yield each expression and statement whole, and all other tokens singly."""
    tokens = ((kind, text) for _, kind, text in _LEXER.lex(source))
    for token in tokens:
        piece = [token]
        if token[0] in ("variable_begin", "block_begin"):
            while piece[-1][0] not in ("variable_end", "block_end"):
                piece.append(next(tokens))
        yield piece


def _joined(tokens: Iterable[_Token]) -> str:
    return "".join(text for _, text in tokens)


def _guarded(piece: list[_Token]) -> str:
    """Return a piece of source with its guard."""
    (kind, opening), inside = piece[0], piece[1:-1]
    # The lexer has eaten the space before a dash, which may have parted two braces.
    start = " {%-" if opening.endswith("-") else "{%"
    if not _MACRO_NAMES.isdisjoint(inside):
        return _joined(piece)
    if kind == "variable_begin":
        literals = ", ".join(text for kind, text in inside if kind == "string")
        return (
            f"{start} call _show({literals}) %}}"
            f"{{{{ {_joined(inside)} }}}}{{% endcall %}}"
        )
    if _joined(inside).split()[:1] == ["set"]:
        target, equals, value = _joined(inside).partition("=")
        if equals and "|" not in target:
            return (
                f"{start} call _try() %}}{{% do _keep(({value})) %}}{{% endcall %}}"
                f"{{% {target} = _kept() %}}"
            )
    return start + _joined(piece[1:]) if kind == "block_begin" else _joined(piece)


def _render_info() -> RenderInfo:
    return cast("RenderInfo", render_info_cv.get())


class PageTemplate:
    """Renders to text, never to a number."""

    def __init__(
        self,
        hass: HomeAssistant,
        field: str,
        source: str,
        placeholder: str,
        *,
        markup: bool = False,
    ) -> None:
        """Compile the source, or refuse it under the name of its field."""
        self.source = source
        self._hass = hass
        self._field = field
        self._placeholder = placeholder
        self._markup = markup
        self._complaints: list[str] = []
        self._logged = False
        self._value: object = None
        marked = _TAG_START.sub(rf"\g<0>{_MARK}", source) if markup else source
        self._template = Template(marked, hass)
        self._phrases: set[str] = set()
        if not self._template.is_static:
            self._compile(marked)

    def _compile(self, marked: str) -> None:
        try:
            Template(self.source, self._hass).ensure_valid()
        except TemplateError as error:
            raise InvalidInputError(self._field, str(error)) from error
        pieces = list(_pieces(marked))
        self._template = Template("".join(map(_guarded, pieces)), self._hass)
        self._phrases = {
            text[1:-1] for piece in pieces for kind, text in piece if kind == "string"
        } - set(NO_VALUE)

    @property
    def sample(self) -> str:
        """Return text that can stand for the result while a form is checked."""
        return self.source if self._template.is_static else "0"

    def render(self, reads: list[RenderInfo]) -> str:
        """Return the text. What it read is added to `reads`, also when it fails."""
        self._complaints.clear()
        guards = {
            "_show": self._show,
            "_try": self._try,
            "_keep": self._keep,
            "_kept": lambda: self._value,
        }
        info = self._template.async_render_to_info(
            guards, log_fn=self._complain, parse_result=False
        )
        reads.append(info)
        try:
            text = info.result()
        except TemplateError as error:
            if not self._read_absent(info):
                reason = str(error).replace(self._template.template, self.source)
                raise InvalidInputError(self._field, reason) from error
            text = self._placeholder
        if self._complaints and not self._logged and not self._read_absent(info):
            self._logged = True
            LOGGER.warning("In '%s': %s", self.source, self._complaints[0])
        if not self._markup:
            return text
        text = _MARKED_TAG.sub(r"<\1>", escape(text))
        return text.replace(f"&amp;{_MARK}", "&").replace(_MARK, "")

    def _complain(self, _: int, message: str) -> None:
        self._complaints.append(message)

    def _absent(self, entity_ids: Iterable[str]) -> bool:
        return any(has_no_value(self._hass.states.get(e)) for e in entity_ids)

    def _read_absent(self, info: RenderInfo) -> bool:
        in_domains = self._hass.states.async_entity_ids(info.domains)
        return self._absent((*info.entities, *in_domains))

    def _show(self, *literals: str, caller: Callable[[], str]) -> str:
        """Return one expression's text, with the placeholder for what has no value."""
        info, complaints = _render_info(), len(self._complaints)
        earlier, info.entities = info.entities, set()
        try:
            text: str | None = caller()
        except _NO_VALUE_ERRORS:
            if not self._absent(earlier) and not self._read_absent(info):
                raise
            text = None
        finally:
            own, info.entities = info.entities, {*earlier, *info.entities}
        if text is None:
            return self._placeholder
        # An expression that reads no entity shows what a statement read before it.
        if text in self._phrases or not (
            text in NO_VALUE or self._absent(own or earlier)
        ):
            return text
        if not text and len(self._complaints) > complaints:
            return self._placeholder
        written = set(_NO_VALUE_WORD.findall(" ".join(literals)))
        return _NO_VALUE_WORD.sub(
            lambda word: word[0] if word[0] in written else self._placeholder, text
        )

    def _try(self, caller: Callable[[], str]) -> str:
        """Work out a variable. One without a value fails where it is used."""
        try:
            caller()
        except _NO_VALUE_ERRORS:
            if not self._read_absent(_render_info()):
                raise
            self._value = jinja2.StrictUndefined()
        return ""

    def _keep(self, value: object) -> None:
        self._value = value
