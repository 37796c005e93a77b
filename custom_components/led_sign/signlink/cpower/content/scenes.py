"""A scene's windows as a whole: their plan, and their order on the card."""

from collections.abc import Sequence

from ...render import Plan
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
            if not any(filling.box.overlaps(other.box) for other in before):
                return (filling, *before, *fillings[number + 1 :])
            break
    return fillings
