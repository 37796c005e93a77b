"""Unicode's bidirectional algorithm (UAX 9), without its explicit embeddings."""

from collections.abc import Sequence
from itertools import groupby
import unicodedata

_RIGHT_TO_LEFT = frozenset({"R", "AL", "AN"})
_STRONG = frozenset({"L", "R", "AL"})
_DIRECTION = {"L": "L", "R": "R", "EN": "R", "AN": "R"}
_BRACKETS = {"(": ")", "[": "]", "{": "}"}
_DEEPEST_BRACKET = 63
MIRRORED = str.maketrans("()[]{}<>«»\u2039\u203a≤≥", ")(][}{><»«\u203a\u2039≥≤")


def levels(characters: str) -> tuple[list[int], bool]:
    """Return each character's level, odd for right to left, and if the whole is so."""
    kinds = list(map(unicodedata.bidirectional, characters))
    if _RIGHT_TO_LEFT.isdisjoint(kinds):
        return [0] * len(kinds), False
    base = "L" if next((kind for kind in kinds if kind in _STRONG), "L") == "L" else "R"
    _resolve_numbers(kinds, base)
    _resolve_brackets(characters, kinds, base)
    _resolve_neutrals(kinds, base)
    level = {"L": 0 if base == "L" else 2, "R": 1, "EN": 2, "AN": 2}
    return [level[kind] for kind in kinds], base == "R"


def visual_order[T](items: Sequence[T], item_levels: Sequence[int]) -> list[T]:
    """Return one line's items from left to right."""
    pairs = list(zip(item_levels, items, strict=True))
    for lowest in range(max(item_levels, default=0), 0, -1):
        runs = groupby(pairs, key=lambda pair: pair[0] >= lowest)
        pairs = [pair for turn, run in runs for pair in list(run)[:: -1 if turn else 1]]
    return [item for _, item in pairs]


def _runs(flags: Sequence[bool]) -> list[tuple[int, int]]:
    """Return where each run of true flags starts and ends."""
    runs, start = [], 0
    for flag, run in groupby(flags):
        end = start + len(list(run))
        if flag:
            runs.append((start, end))
        start = end
    return runs


def _resolve_numbers(kinds: list[str], base: str) -> None:
    """Apply rules W2 to W7, by which digits follow the script before them."""
    strong = base
    after_left = []
    for at, kind in enumerate(kinds):
        if kind in _STRONG:
            strong = kind
        after_left.append(strong == "L")
        if kind == "AL":
            kinds[at] = "R"
        elif kind == "EN" and strong == "AL":
            kinds[at] = "AN"
    _join_numbers(kinds)
    for at, kind in enumerate(kinds):
        if kind == "EN" and after_left[at]:
            kinds[at] = "L"


def _join_numbers(kinds: list[str]) -> None:
    """Apply rules W4 and W5, which keep 21.5% and 10:30 in one piece."""
    for at in range(1, len(kinds) - 1):
        if kinds[at - 1] == kinds[at + 1] and (kinds[at], kinds[at - 1]) in {
            ("ES", "EN"),
            ("CS", "EN"),
            ("CS", "AN"),
        }:
            kinds[at] = kinds[at - 1]
    for start, end in _runs([kind == "ET" for kind in kinds]):
        if "EN" in kinds[max(start - 1, 0) : end + 1]:
            kinds[start:end] = ["EN"] * (end - start)


def _resolve_brackets(characters: str, kinds: list[str], base: str) -> None:
    """Apply rule N0, which gives both brackets of a pair one direction."""
    pairs = []
    opened: list[tuple[str, int]] = []
    for at, character in enumerate(characters):
        if character in _BRACKETS and len(opened) < _DEEPEST_BRACKET:
            opened.append((_BRACKETS[character], at))
        elif character in ")]}" and character in dict(opened):
            while (opening := opened.pop())[0] != character:
                pass
            pairs.append((opening[1], at))
    for start, end in sorted(pairs):
        inside = {_DIRECTION[kind] for kind in kinds[start:end] if kind in _DIRECTION}
        if inside:
            earlier = (_DIRECTION.get(kinds[at]) for at in reversed(range(start)))
            before = base if base in inside else next(filter(None, earlier), base)
            kinds[start] = kinds[end] = before


def _resolve_neutrals(kinds: list[str], base: str) -> None:
    """Apply rules N1 and N2: a gap follows its neighbours if they agree."""
    for start, end in _runs([kind not in _DIRECTION for kind in kinds]):
        before = _DIRECTION[kinds[start - 1]] if start else base
        after = _DIRECTION[kinds[end]] if end < len(kinds) else base
        kinds[start:end] = [before if before == after else base] * (end - start)
