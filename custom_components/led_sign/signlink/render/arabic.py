"""Joins Arabic letters by Unicode's presentation forms, so that Raqm is not needed."""

from collections.abc import Sequence
import re
import unicodedata

TATWEEL = "\u0640"
_JOINERS = (TATWEEL, "\u200d")
_LAM = "\u0644"
_LETTER = re.compile("[\u0620-\u06d3]")
# By whether a letter joins the one before it and the one after it.
_POSITIONS = {
    "<isolated>": (False, False),
    "<final>": (True, False),
    "<initial>": (False, True),
    "<medial>": (True, True),
}


def _read_forms() -> dict[tuple[str, bool, bool], str]:
    forms = {}
    for code in (*range(0xFB50, 0xFC00), *range(0xFE80, 0xFEFD)):
        if parts := unicodedata.decomposition(chr(code)).split():
            letters = "".join(chr(int(part, 16)) for part in parts[1:])
            forms[letters, *_POSITIONS[parts[0]]] = chr(code)
    return forms


_FORMS = _read_forms()
JOINED_SIDES = {TATWEEL: (True, True)} | {
    form: (left, right) for (_, right, left), form in _FORMS.items()
}
"""Whether a form joins on its left and on its right."""


def _joins(letters: str, *, before: bool) -> bool:
    return letters in _JOINERS or (letters, before, not before) in _FORMS


def join(clusters: Sequence[str]) -> Sequence[str]:
    """Return each cluster in its joined form; an alef that went into a lam is empty."""
    if not _LETTER.search("".join(clusters)):
        return clusters
    bases = [cluster[0] for cluster in clusters]
    marks = [cluster[1:] for cluster in clusters]
    for at in range(len(bases) - 1):
        if bases[at] == _LAM and (_LAM + bases[at + 1], False, False) in _FORMS:
            bases[at : at + 2] = _LAM + bases[at + 1], ""
            marks[at : at + 2] = marks[at] + marks[at + 1], ""
    joined = []
    before = False
    for base, following, mark in zip(bases, [*bases[1:], ""], marks, strict=True):
        after = _joins(base, before=False) and _joins(following, before=True)
        joined.append(_FORMS.get((base, before, after), base) + mark)
        before = after
    return joined
