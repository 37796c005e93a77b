"""Tries smaller letters where a controller refuses a drawing for its size."""

from collections.abc import Callable
from dataclasses import replace

from ..errors import InvalidInputError
from ..scene import Text

# Not the smallest, in which dense scripts cannot be read.
_SIZES = (24, 16, 12)


def as_large_as_taken[T](text: Text, height: int, make: Callable[[Text], T]) -> T:
    """Return what `make` gives for a text, or else for it in smaller letters."""
    for size in _SIZES:
        if size < min(height, text.size or height):
            try:
                return make(text)
            except InvalidInputError as error:
                if error.field != "message":
                    raise
            text = replace(text, size=size)
    return make(text)
