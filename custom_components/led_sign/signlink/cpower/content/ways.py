"""The ways of showing content that a layout may use on one card."""

from dataclasses import dataclass

PROVEN_SIZE = 16
"""The only size of the card's font that every real card is known to have."""
PURE_TEXT, WIDE_PICTURE, ANIMATION = "pure_text", "wide_picture", "animation"


def font_trial(size: int) -> str:
    """Return the name of the trial of one size of the card's font."""
    return f"font_{size}"


@dataclass(frozen=True, kw_only=True, slots=True)
class Ways:
    """By default, those for ordinary content on a card of which nothing is known."""

    confirmed_sizes: frozenset[int] = frozenset()
    failed_sizes: frozenset[int] = frozenset()
    own_fonts: bool = True
    """Whoever names a style of the card's font gets it, in a size not seen to fail."""
    is_old: bool = False
    """The firmware knows only the horizontal alignments, and no style cells."""
    pure_text: bool = True
    wide_pictures: bool = True
    animations: bool = True

    @property
    def sizes(self) -> frozenset[int]:
        """Return the sizes of the card's font that can be relied on."""
        return (self.confirmed_sizes | {PROVEN_SIZE}) - self.failed_sizes
