"""The words of an alert need no package."""

import json
from pathlib import Path
import subprocess
import sys

import pytest

from signlink.scene import Text

from .helpers import first

PACKAGES = ["bidi", "freetype", "regex", "resvg_py", "uharfbuzz"]
PROGRAM = """
import importlib.metadata, json, sys

packages, data = json.loads(sys.argv[1])

class Broken:
    def find_spec(self, name, *_):
        if name in packages:
            raise RuntimeError(f"{name} is broken")

def missing(name):
    raise importlib.metadata.PackageNotFoundError(name)

sys.meta_path.insert(0, Broken())
if not data:
    importlib.metadata.distribution = missing

from pathlib import Path
from signlink import InvalidInputError, Panel, Renderer, Text

def draw(text, height=16):
    renderer = Renderer(Path(sys.argv[2]))
    try:
        drawing = renderer.draw(text, 128, height, Panel(128, height))
    except InvalidInputError as error:
        return error.field
    return drawing.frames[0].image.tobytes().hex()

json.dump([
    draw(Text("Smoke! Größe Выход")),
    draw(Text("SMOKE"), 32),
    draw(Text("שלום")),
    draw(Text("FIRE 火 حريق ⚠")),
    draw(Text("SMOKE", icon="mdi:fire")),
    draw(Text("SMOKE", font="mine")),
], sys.stdout)
"""


def python(*arguments):
    return subprocess.run(  # noqa: S603 - our own program
        [sys.executable, "-c", *arguments],
        cwd=Path(__file__).parents[3],
        capture_output=True,
        text=True,
        check=True,
    )


@pytest.mark.parametrize(
    ("packages", "data"), [(PACKAGES, True), ([], False)], ids=["code", "fonts"]
)
def test_words_are_drawn_whatever_is_broken(packages, data, tmp_path):
    (tmp_path / "mine.ttf").write_bytes(b"not a font")
    done = python(PROGRAM, json.dumps([packages, data]), tmp_path)
    usual, large, hebrew, boxes, icon, font = json.loads(done.stdout)
    assert usual == first("Smoke! Größe Выход").tobytes().hex()
    assert large == first(Text("SMOKE", font="pixel"), 128, 32).tobytes().hex()
    assert hebrew == first("שלום").tobytes().hex()
    assert "ff" in boxes
    assert (icon, font) == ("icon", "font")
    assert "Drawing without" in done.stderr


def test_importing_the_library_loads_none_of_them():
    program = (
        "import sys, signlink.render.markup; signlink.Renderer();"
        f"print([name for name in {PACKAGES} if name in sys.modules])"
    )
    assert python(program).stdout == "[]\n"
