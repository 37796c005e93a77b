"""A scene's windows as a whole: their plan, and their order on the card."""

from collections.abc import Sequence

from ...render import Plan
from ...scene import Box
from .regions import Filling


def plan_of(fillings: Sequence[Filling]) -> Plan:
    """Return the plan that these windows carry out."""
    return Plan(
        tuple(filling.planned for filling in fillings),
        max(len(filling.pages) for filling in fillings),
    )


def words_first(fillings: Sequence[Filling]) -> Sequence[Filling]:
    """Give the words window 0, the only one left to a card that has restarted."""
    for number, filling in enumerate(fillings):
        if filling.kind.is_words:
            before = fillings[:number]
            # Later windows cover earlier ones, so those that overlap keep their order.
            if not any(_overlap(filling.box, other.box) for other in before):
                return (filling, *before, *fillings[number + 1 :])
            break
    return fillings


def _overlap(one: Box, other: Box) -> bool:
    return (
        one.x < other.x + other.width
        and other.x < one.x + one.width
        and one.y < other.y + other.height
        and other.y < one.y + one.height
    )
