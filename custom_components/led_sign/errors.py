"""Turns the library's errors into translated ones that name the sign."""

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from .const import DOMAIN
from .signlink.errors import (
    ConnectError,
    GarbledReplyError,
    InvalidInputError,
    LinkError,
    NoReplyError,
    PasswordError,
    Reason,
    SignError,
    UnsupportedError,
)


class BoardFullError(SignError):
    """The board holds its most, and nothing on it ranks lower."""


class FetchError(SignError):
    """A source that is allowed could not be read."""


class NotAllowedError(InvalidInputError):
    """A source is outside the allow lists, or is no address at all."""


class DiskError(SignError):
    """A file could not be written on the host."""


_KINDS: tuple[tuple[type[SignError], type[HomeAssistantError], str], ...] = (
    (InvalidInputError, ServiceValidationError, "invalid_input"),
    (UnsupportedError, ServiceValidationError, "unsupported"),
    (LinkError, HomeAssistantError, "offline"),
    (BoardFullError, HomeAssistantError, "board_full"),
    (FetchError, HomeAssistantError, "fetch_failed"),
    (DiskError, HomeAssistantError, "disk_failed"),
    (SignError, HomeAssistantError, "refused"),
)


# Their own words name ports and system errors, which are for the log.
_SAID_BY_KIND: tuple[tuple[type[SignError], str], ...] = (
    (ConnectError, "offline_no_connection"),
    (NoReplyError, "offline_no_reply"),
    (GarbledReplyError, "offline_garbled"),
    (PasswordError, "password_refused"),
)


def cause_of(error: Exception) -> str:
    """Return an error's words without its field, as a `Reason` if it has one."""
    if isinstance(error, InvalidInputError):
        return error.reason
    return next((arg for arg in error.args if isinstance(arg, Reason)), str(error))


def translate(
    error: SignError, sign: str, kind: type[HomeAssistantError] | None = None
) -> HomeAssistantError:
    """Return the error that a user sees, or one of the kind given for the log."""
    usual, key = next((k, key) for of, k, key in _KINDS if isinstance(error, of))
    cause = cause_of(error)
    placeholders = {"sign": sign, "cause": str(cause)}
    if isinstance(error, InvalidInputError):
        placeholders["field"] = error.field
    if isinstance(cause, Reason):
        key = cause.key
        placeholders |= cause.placeholders
    elif kind is None:
        key = next((own for of, own in _SAID_BY_KIND if isinstance(error, of)), key)
    return (kind or usual)(
        translation_domain=DOMAIN,
        translation_key=key,
        translation_placeholders=placeholders,
    )
