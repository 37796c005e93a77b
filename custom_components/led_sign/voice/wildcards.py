"""Mends what the built-in agent's wildcards do to a message."""

from collections.abc import Sequence
import re

from .signs import ExposedSign, named

# The agent drops these and the punctuation, even from inside a message.
_COURTESY = r"(?:please|(?:can|could|would) you|for me|i'd like(?: to)?|i want)\b"
_JOINT = re.compile(r" (?:on|to) (?:(?:the|my|our) )?", re.IGNORECASE)


def as_said(
    message: str, name: str, said: str, signs: Sequence[ExposedSign]
) -> tuple[str, str]:
    """Return the message in the speaker's own words, and the sign's name."""
    if not said or not (found := _find(message, said)):
        return message, name
    if not name or not (tail := _find(name, said, found.end())):
        return found[0].rstrip(","), name
    # The agent may cut "dinner is on the table on the hall sign" at either "on".
    both = said[found.start() : tail.end()]
    cuts = [(both[: at.start()], both[at.end() :]) for at in _JOINT.finditer(both)]
    known = (cut for cut in cuts if named(signs, cut[1]))
    return next(known, cuts[-1] if cuts else (message, name))


def _find(heard: str, said: str, start: int = 0) -> re.Match[str] | None:
    """Find a slot's words in the sentence, with whatever was dropped around them."""
    words = rf"(?:\W|{_COURTESY})+".join(map(re.escape, heard.split()))
    before = rf"(?:{_COURTESY}\W+)*"
    # Courtesy that ends the sentence is meant for the assistant.
    after = rf"(?:\W+{_COURTESY}(?=\W+\w))*[!?]*"
    pattern = re.compile(rf"(?<!\w){before}{words}{after}(?!\w)", re.IGNORECASE)
    return pattern.search(said, start)
