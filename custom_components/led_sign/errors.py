"""Turns the library's errors into translated ones that name the sign."""

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from .const import DOMAIN
from .signlink.errors import InvalidInputError, LinkError, SignError, UnsupportedError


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


def translate(
    error: SignError, sign: str, kind: type[HomeAssistantError] | None = None
) -> HomeAssistantError:
    """Return the error that a user sees, of the usual kind or of the one given."""
    usual, key = next((k, key) for of, k, key in _KINDS if isinstance(error, of))
    placeholders = {"sign": sign, "cause": str(error)}
    if isinstance(error, InvalidInputError):
        placeholders |= {"field": error.field, "cause": error.reason}
    return (kind or usual)(
        translation_domain=DOMAIN,
        translation_key=key,
        translation_placeholders=placeholders,
    )
