"""Puts accents and vowel marks on their letters, the same with or without Raqm."""

from dataclasses import replace
import unicodedata

from .bitmaps import Ink

_TALL_THAI = "ปฝฟฬ"
_ATTACHED = {202, 214, 216}
_HORN = "\u031b"
_ROOMY = 24
_LETTER_HEIGHT = 0.45


def with_mark(letter: Ink, base: str, mark: Ink, character: str, size: int) -> Ink:
    """Stack a mark over or under what is there, a clear row apart."""
    if not mark.image.width:
        return letter
    gap = 0 if unicodedata.combining(character) in _ATTACHED else 1 + size // _ROOMY
    mark = replace(mark, left=_left(letter, base, mark, character, size))
    if character == _HORN:
        top = letter.top - mark.image.height // 2
    elif mark.top >= 0:
        top = max(letter.bottom, 0) + gap
    elif mark.bottom <= -size // 3:
        # Without the floor, a mark would fall into the bowl of an open letter.
        floor = max(letter.top, -round(size * _LETTER_HEIGHT))
        top = min(_top_under(letter, mark), floor) - gap - mark.image.height
    else:
        top = mark.top
    return letter.overlaid(replace(mark, top=top))


def _left(letter: Ink, base: str, mark: Ink, character: str, size: int) -> int:
    if character == _HORN:
        return letter.right - 1
    if not "\u0e00" <= character <= "\u0eff":
        return letter.left + (letter.image.width - mark.image.width + 1) // 2
    # Thai and Lao marks end with their letter, or before its tall stem.
    beside_stem = base in _TALL_THAI and mark.top < 0
    return letter.right - mark.image.width - (2 + size // 8 if beside_stem else 0)


def _top_under(letter: Ink, mark: Ink) -> int:
    """Return the letter's highest row in the columns that a mark covers."""
    start = mark.left - letter.left
    under = letter.image.crop((start, 0, start + mark.image.width, letter.image.height))
    box = under.getbbox()
    return letter.top + (box[1] if box else 0)
