"""Tries each limit at its edge under a memory cap. Run as a program by test_limits."""

from datetime import datetime
import json
import resource
import struct
import sys
import zlib

from signlink.effects import Effect
from signlink.errors import InvalidInputError
from signlink.model import Panel
from signlink.render.preview import pixels, preview
from signlink.scene import Motion, Picture, Scene, Text

from .helpers import RENDERER, animation, dot_frames, draw

MEMORY_CAP = 700 * 1024 * 1024


def png(width, height):
    def chunk(kind, body):
        return (
            struct.pack(">I", len(body))
            + kind
            + body
            + zlib.crc32(kind + body).to_bytes(4)
        )

    rows = zlib.compress(bytes(((width + 7) // 8 + 1) * height))
    header = struct.pack(">IIBBBBB", width, height, 1, 0, 0, 0, 0)
    return (
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR", header)
        + chunk(b"IDAT", rows)
        + chunk(b"IEND", b"")
    )


def gif(screen, *frames, before=b""):
    """Return a GIF whose frames claim these sizes and hold one pixel each."""
    blocks = b"".join(
        b"," + struct.pack("<HHHHB", 0, 0, *size, 0) + b"\2\2\x44\1\0"
        for size in frames
    )
    return (
        b"GIF89a"
        + struct.pack("<HHBBB", *screen, 0x80, 0, 0)
        + bytes(6)
        + before
        + blocks
        + b";"
    )


def icon(inner):
    return (
        struct.pack("<HHHBBBBHHII", 0, 1, 1, 16, 16, 0, 0, 1, 32, len(inner), 22)
        + inner
    )


def film(make, words, width, height):
    scene = Scene.of(words, Motion(Effect.SCROLL_LEFT))
    data, _ = make(RENDERER, scene, Panel(width, height), datetime(2026, 1, 1))
    assert len(data) <= 2 * 1024 * 1024


DOT = (1, 1)
LONG_COMMENT = b"!\xfe" + (b"\xff" + bytes(255)) * 80_000 + b"\0"
# Each case, and words of its refusal; None where it must be drawn.
CASES = {
    "40 megapixels": (lambda: draw(png(8000, 5000)), None),
    "one row more": (lambda: draw(png(8000, 5001)), "40 megapixels"),
    "400 megapixels": (lambda: draw(png(20000, 20000)), "40 megapixels"),
    "a thread": (lambda: draw(png(1, 65536)), "65535 pixels a side"),
    "inside an icon": (lambda: draw(icon(png(8000, 5001))), "40 megapixels"),
    "20 MB and a byte": (lambda: Picture(bytes(20 * 1024 * 1024 + 1)), "20 MB"),
    "a 20 MB comment": (lambda: draw(gif(DOT, DOT, before=LONG_COMMENT)), None),
    "255 frames": (lambda: draw(gif(DOT, *[DOT] * 255)), None),
    "256 frames": (lambda: draw(gif(DOT, *[DOT] * 256)), "255 frames"),
    "256 PNG frames": (lambda: draw(animation(dot_frames(256), "PNG")), "255 frames"),
    "a million frames": (lambda: draw(gif(DOT, *[DOT] * 10**6)), "255 frames"),
    "a huge late frame": (lambda: draw(gif(DOT, DOT, (8000, 5001))), "40 megapixels"),
    "many large frames": (lambda: draw(gif((1000, 1000), *[DOT] * 251)), "in all"),
    "a large region": (lambda: draw(gif(DOT, *[DOT] * 9), 4032, 512), "which takes 4"),
    "4001 characters": (lambda: Text("W" * 4001), "4000"),
    "4000 huge letters": (lambda: draw(Text("MMM " * 1000, size=512), 4032, 512), None),
    "a huge strip": (lambda: draw(Text("M" * 4000), 64, 4096), None),
    "a long preview": (lambda: film(preview, "word " * 800, 128, 32), None),
    "a large preview": (lambda: film(preview, "word " * 800, 4032, 512), None),
    "large pixels": (lambda: film(pixels, "word " * 800, 4032, 512), None),
}


def outcome(case):
    try:
        case()
    except InvalidInputError as error:
        return error.reason
    return None


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    json.dump({name: outcome(case) for name, (case, _) in CASES.items()}, sys.stdout)
