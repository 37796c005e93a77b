"""Prints the megabytes that the longest texts take. Run by test_limits."""

from contextlib import suppress
from pathlib import Path
import re

from signlink.effects import Effect
from signlink.errors import InvalidInputError
from signlink.scene import Text

from .helpers import draw


def peak_megabytes():
    status = Path("/proc/self/status").read_text()
    return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) // 1024


if __name__ == "__main__":
    draw("Fonts 火 안")
    before = peak_megabytes()
    korean = "".join(map(chr, range(0xAC00, 0xAC00 + 4000)))
    for words, region, effect in (
        ("M" * 4000, (192, 64), None),
        ("word " * 800, (512, 128), Effect.DRAW),
        ("M" * 4000, (64, 4096), None),
        (korean, (512, 512), None),
    ):
        with suppress(InvalidInputError):
            draw(Text(words, size=512), *region, effect=effect)
    print(peak_megabytes() - before)  # noqa: T201 - the program's result
