"""A scene's windows as a whole: their plan, and their order on the card."""

from collections.abc import Sequence

from ...render import Plan
from .regions import EncodedRegion


def plan_of(encoded_regions: Sequence[EncodedRegion]) -> Plan:
    """Return the plan that these windows carry out."""
    return Plan(
        tuple(encoded_region.planned for encoded_region in encoded_regions),
        max(len(encoded_region.pages) for encoded_region in encoded_regions),
    )


def words_first(encoded_regions: Sequence[EncodedRegion]) -> Sequence[EncodedRegion]:
    """Give the words window 0, the only one left to a card that has restarted."""
    for number, encoded_region in enumerate(encoded_regions):
        if encoded_region.kind.is_words:
            before = encoded_regions[:number]
            # Later windows cover earlier ones, so those that overlap keep their order.
            if not any(encoded_region.box.overlaps(other.box) for other in before):
                return (encoded_region, *before, *encoded_regions[number + 1 :])
            break
    return encoded_regions
