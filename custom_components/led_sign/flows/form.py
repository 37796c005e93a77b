"""Lays a form out, reads what was typed into it, and shows it again with an error."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from homeassistant.data_entry_flow import section
import probatio

from ..errors import FetchError
from ..signlink.errors import (
    ConnectError,
    InvalidInputError,
    NoReplyError,
    PasswordError,
    RefusedError,
    SignError,
)
from .controls import Control

type Values = Mapping[str, Any]


class FormError(SignError):
    """A failure that has a translation of its own."""

    def __init__(self, key: str) -> None:
        """Name the translation."""
        super().__init__(key)
        self.key = key


_ERROR_KEYS = (
    (ConnectError, "cannot_connect"),
    (NoReplyError, "no_reply"),
    (PasswordError, "invalid_auth"),
    (RefusedError, "refused"),
    (FetchError, "cannot_fetch"),
    (SignError, "wrong_protocol"),
)


@dataclass(frozen=True, slots=True)
class Form:
    """Controls by field name. To the rest of the code its values are flat."""

    controls: Mapping[str, Control]
    sections: Mapping[str, Mapping[str, Control]] = field(default_factory=dict)
    required: tuple[str, ...] = ()
    defaults: Values = field(default_factory=dict)
    """The values of fields that cannot be empty, and need not be typed."""

    def read(self, user_input: Values) -> dict[str, Any]:
        """Return the fields that were filled in, those of the sections among them."""
        flat = {name: user_input.get(name) for name in self.controls}
        for name in self.sections:
            flat |= user_input.get(name, {})
        return filled(flat)

    def show(
        self, step_id: str, values: Values, error: SignError | None = None, **words: str
    ) -> dict[str, Any]:
        """Return the arguments of `async_show_form`."""
        culprit = error.field if isinstance(error, InvalidInputError) else ""
        schema = self._markers(self.controls, values)
        for name, controls in self.sections.items():
            schema[probatio.Optional(name)] = section(
                probatio.Schema(self._markers(controls, values)),
                {"collapsed": culprit.partition(".")[0] not in controls},
            )
        errors = {}
        if isinstance(error, InvalidInputError):
            words |= {"field": error.field, "cause": error.reason}
            # The frontend shows no error beside a field in a section.
            beside = culprit in self.controls
            errors = {culprit: "invalid_value"} if beside else {"base": "invalid_field"}
        elif isinstance(error, FormError):
            errors = {"base": error.key}
        elif error:
            words["cause"] = str(error)
            errors = {"base": next(k for of, k in _ERROR_KEYS if isinstance(error, of))}
        return {
            "step_id": step_id,
            "data_schema": probatio.Schema(schema),
            "errors": errors,
            "description_placeholders": words,
        }

    def _markers(
        self, controls: Mapping[str, Control], values: Values
    ) -> dict[Any, Any]:
        return {self._marker(name, values): controls[name] for name in controls}

    def _marker(self, name: str, values: Values) -> probatio.Marker:
        if name in self.defaults:
            return probatio.Required(
                name, default=values.get(name, self.defaults[name])
            )
        kind = probatio.Required if name in self.required else probatio.Optional
        shown = {"suggested_value": values[name]} if name in values else None
        return kind(name, description=shown)


def filled(values: Values) -> dict[str, Any]:
    """Return the values that are not empty. Zero is a value."""
    return {
        name: value
        for name, value in values.items()
        if (value.strip() if isinstance(value, str) else value)
        not in (None, "", [], {})
    }


def require(values: Values, *names: str) -> None:
    """Refuse a form in which one of these fields is empty."""
    for name in names:
        if name not in values:
            raise InvalidInputError(name, "it cannot be empty")
