"""Splits text into what is drawn as one glyph, and finds where lines may break."""

from functools import lru_cache
import re
import unicodedata

# One-bit emoji have no variants, skin tones, genders, key caps or flags.
_DECORATION = re.compile(
    "\u200d[\u2640\u2642]"
    "|[\u034f\u20e3\ufe00-\ufe0f\U0001f3fb-\U0001f3ff\U000e0000-\U000e01ef]"
)
_FLAG_LETTERS = {0x1F1E6 + offset: ord("A") + offset for offset in range(26)}
# The ring of Thai sara am sits on the consonant, under any tone mark.
_SARA_AM = re.compile("([\u0e48-\u0e4b]?)\u0e33")
# Scripts from Devanagari to Sinhala, Myanmar and Khmer reorder their letters.
_SHAPED = "\u0900-\u0963\u0971-\u0dff\u1000-\u109f\u1780-\u17ff"
_PIECE = re.compile(f"[{_SHAPED}][{_SHAPED}\u200c\u200d]{{0,23}}|.", re.DOTALL)
_MOST_MARKS = 4

SPACES = frozenset(" \u2002\u2003\u2009\u200b\u3000")
_NEVER_FIRST = frozenset(
    ",.!?:;)]}%°、。」』】》〉ー々ぁぃぅぇぉっゃゅょァィゥェォッャュョ…”ๆฯ"
    "\uff01\uff09\uff0c\uff0e\uff1a\uff1b\uff1f"
)
_NEVER_LAST = frozenset("([{「『【《〈“\uff08")
# Thai has no spaces between words. These vowels open or close a syllable.
_THAI_FIRST, _THAI_LAST = frozenset("เแโใไ"), frozenset("ะๆฯ")


def is_mark(character: str) -> bool:
    """Tell whether a character sits on the one before it."""
    return unicodedata.category(character) in {"Mn", "Me"}


def split(words: str) -> list[str]:
    """Return each letter with its marks, and whole words of scripts that reorder."""
    if words.isascii():
        return list(words)
    words = _DECORATION.sub("", words).translate(_FLAG_LETTERS)
    clusters: list[str] = []
    for piece in _PIECE.findall(_SARA_AM.sub("\u0e4d\\1\u0e32", words)):
        if len(piece) > 1 or not clusters or not is_mark(piece):
            clusters.append(piece)
        elif len(clusters[-1]) <= _MOST_MARKS:
            clusters[-1] += piece
    return clusters


def is_shaped(cluster: str) -> bool:
    """Tell whether a cluster is a word that the font must draw as a whole."""
    return len(cluster) > 1 and _PIECE.fullmatch(cluster) is not None


@lru_cache(4096)
def _stands_alone(character: str) -> bool:
    """Korean is wide too, but has spaces between its words."""
    return unicodedata.east_asian_width(character) in "WF" and not (
        "\uac00" <= character <= "\ud7a3"
    )


@lru_cache(4096)
def may_break(before: str, after: str) -> bool:
    """Tell whether a line may end between two characters."""
    if after in SPACES:
        return False
    if before in SPACES:
        return True
    if after in _NEVER_FIRST or before in _NEVER_LAST:
        return False
    return (
        (before in "-\u2013\u2014" and after.isalpha())
        or _stands_alone(before)
        or _stands_alone(after)
        or after in _THAI_FIRST
        or before in _THAI_LAST
    )
