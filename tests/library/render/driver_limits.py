"""Prints the megabytes that a driver takes for too much. Run by test_limits."""

import asyncio
from contextlib import suppress
import sys

from signlink.errors import InvalidInputError
from signlink.families import create_sign
from signlink.model import Connection, Panel
from signlink.scene import Picture, Scene, Text

from .helpers import animation, dot_frames, draw
from .picture_limits import kilobytes


async def megabytes(family, kind):
    draw("Fonts 火 안")
    if kind == "text":
        korean = "".join(map(chr, range(0xAC00, 0xAC00 + 4000)))
        content, panel = Text(korean, size=512), Panel(192, 64)
    else:
        content, panel = Picture(animation(dot_frames(255))), Panel(256, 128)
    sign = create_sign(Connection(family=family), panel)
    before = kilobytes("VmRSS")
    with suppress(InvalidInputError):
        await sign.prepare(Scene.of(content))
    return (kilobytes("VmHWM") - before) // 1024


if __name__ == "__main__":
    sys.stdout.write(str(asyncio.run(megabytes(*sys.argv[1:]))))
