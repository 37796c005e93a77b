"""Prints the megabytes by which drawing a file raises this process's peak."""

from contextlib import suppress
from pathlib import Path
import re
import sys

from signlink.errors import InvalidInputError
from signlink.model import Panel
from signlink.render.pictures import draw_picture
from signlink.scene import Fit, Picture


def kilobytes(name):
    return int(re.search(rf"{name}:\s*(\d+)", Path("/proc/self/status").read_text())[1])


if __name__ == "__main__":
    path, width, height = sys.argv[1], *map(int, sys.argv[2:])
    data, before = Path(path).read_bytes(), kilobytes("VmRSS")
    for fit in (Fit.ZOOM, Fit.CENTER):
        with suppress(InvalidInputError):
            draw_picture(Picture(data, fit), width, height, Panel(width, height))
    sys.stdout.write(str((kilobytes("VmHWM") - before) // 1024))
