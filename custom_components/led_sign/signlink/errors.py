"""Three kinds of failure, never mixed: wrong input, a refusal, a link that is down."""

import os
from typing import Self


class Reason(str):
    """An error's English words, with what it takes to say them in another language.

    Being text, it passes unharmed through whatever hands a message on.
    """

    __slots__ = ("key", "placeholders")

    key: str
    placeholders: dict[str, str]

    @classmethod
    def of(cls, key: str, template: str, /, **values: object) -> Self:
        """Fill in a template, and remember its key and values."""
        placeholders = {name: str(value) for name, value in values.items()}
        reason = cls(template.format_map(placeholders))
        reason.key, reason.placeholders = key, placeholders
        return reason


class SignError(Exception):
    """Base of every error that this library raises."""


class InvalidInputError(SignError, ValueError):
    """The caller's input is wrong. Nothing was sent."""

    def __init__(self, field: str, reason: str) -> None:
        """Name the field as users know it, and say what is wrong with its value."""
        super().__init__(f"{field}: {reason}")
        self.field = field
        self.reason = reason


class UnsupportedError(SignError):
    """The card has no such function. The message names the function."""


class FormatError(SignError, ValueError):
    """A file or a reply does not follow its format."""


class RefusedError(SignError):
    """The card answered, and did not do what it was asked.

    The message is a whole statement, which is shown as it is.
    """

    @classmethod
    def of(cls, what: str) -> Self:
        """Word the refusal of something, such as "the password" or "to restart"."""
        return cls(f"the controller refused {what}")


class PasswordError(RefusedError):
    """The card does not accept the password."""


class FileMissingError(RefusedError):
    """The card has no such file or folder."""


class NoSpaceError(RefusedError):
    """The card's storage is too full."""


class LinkError(SignError):
    """The card cannot be reached."""


class ConnectError(LinkError):
    """The connection was refused, or the port did not open."""

    @classmethod
    def caused_by(cls, place: str, error: OSError) -> Self:
        """Word an operating system's error for people."""
        # asyncio replaces strerror with its own text; name look-ups have codes < 0.
        known = error.errno is not None and error.errno > 0
        cause = os.strerror(error.errno or 0) if known else error.strerror or error
        return cls(f"cannot open {place}: {cause}")


class NoReplyError(LinkError):
    """The link is open and the card stayed silent."""


class GarbledReplyError(LinkError):
    """Bytes came back, and none of them were the reply."""


def check_range(field: str, value: int, lowest: int, highest: int) -> int:
    """Return the value, or refuse it by name."""
    if not lowest <= value <= highest:
        raise InvalidInputError(
            field,
            Reason.of(
                "out_of_range",
                "{value} is not between {lowest} and {highest}",
                value=value,
                lowest=lowest,
                highest=highest,
            ),
        )
    return value
