import pytest

from signlink.errors import InvalidInputError
from signlink.render.smaller import as_large_as_taken
from signlink.scene import Text


@pytest.mark.parametrize(
    ("field", "height", "asked", "sizes"),
    [
        ("message", 64, None, [None, 24, 16, 12]),
        ("message", 64, 16, [16, 12]),
        ("message", 8, None, [None]),
        ("icon", 64, None, [None]),
    ],
)
def test_only_a_refusal_of_the_words_shrinks_them(field, height, asked, sizes):
    tried = []

    def refuse(text):
        tried.append(text.size)
        raise InvalidInputError(field, "no")

    with pytest.raises(InvalidInputError, match=field):
        as_large_as_taken(Text("A", size=asked), height, refuse)
    assert tried == sizes
