"""What was written against a release keeps working."""

from pathlib import Path
from pkgutil import resolve_name

import pytest

from .public_names import actions, commands, parameters

RELEASES = sorted((Path(__file__).parent / "released").glob("*.txt"))


def keeps_calls(old, new):
    """Return whether every call that fits the old parameters fits the new."""
    by_name = {p.strip("*="): (place, p) for place, p in enumerate(new)}
    for place, parameter in enumerate(old):
        now_at, now = by_name.pop(parameter.strip("*="), (None, None))
        moved = not parameter.startswith("*") and (now_at != place or now[0] == "*")
        if not now or moved or (parameter.endswith("=") and not now.endswith("=")):
            return False
    return all(added.endswith("=") for _, added in by_name.values())


def is_kept(line, options):
    if ":" in line:
        name, _, words = line.partition(":")
        return name in options and set(words.split()) <= options[name]
    name, *old = line.split()
    try:
        thing = resolve_name(name.removesuffix("()"))
    except AttributeError, ImportError:
        return False
    return not name.endswith("()") or keeps_calls(old, parameters(thing))


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_released_names_arguments_and_flags_stay(release):
    split = (line.partition(":") for line in (*commands(), *actions()))
    options = {name: set(words.split()) for name, _, words in split}
    lines = release.read_text().splitlines()
    assert [line for line in lines if not is_kept(line, options)] == []


@pytest.mark.parametrize(
    ("new", "kept"),
    [
        ("a b= c= *d=", True),
        ("a= b= d=", True),
        ("b= a *d=", False),
        ("a b *d=", False),
        ("a *b= *d=", False),
        ("a b=", False),
        ("a b= *d= *e", False),
    ],
)
def test_the_guard_knows_a_break(new, kept):
    assert keeps_calls(["a", "b=", "*d="], new.split()) is kept
