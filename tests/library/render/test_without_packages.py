"""The words of an alert need no package."""

from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path
import subprocess
import sys
from types import SimpleNamespace
from zipfile import ZipFile

import pytest

from signlink.errors import InvalidInputError
from signlink.render import Renderer, icons, packaged, segments
from signlink.scene import Text

from .font_files import bdf
from .helpers import first, lit

PACKAGES = ["bidi", "freetype", "regex", "resvg_py", "uharfbuzz"]


def forget_packages():
    for module in icons, packaged, segments:
        for value in vars(module).values():
            if hasattr(value, "cache_clear"):
                value.cache_clear()
    icons._MASKS.clear()  # noqa: SLF001 - it would hide the fault


def break_code(monkeypatch, _folder):
    monkeypatch.delitem(sys.modules, "signlink.render.freetype_font", raising=False)
    for name in PACKAGES:
        monkeypatch.setitem(sys.modules, name, None)


def remove_data(monkeypatch, _folder):
    def missing(name):
        raise PackageNotFoundError(name)

    for module in icons, packaged:
        monkeypatch.setattr(module, "distribution", missing)


def damage_data(monkeypatch, folder):
    fonts = distribution("manimgx-fonts").locate_file("manimgx_fonts")
    for name in "manimgx_fonts", "justmyresource_mdi":
        (folder / name).mkdir()
    for font in fonts.glob("*.ttf"):
        (folder / "manimgx_fonts" / font.name).write_bytes(b"cut short")
    with ZipFile(folder / "justmyresource_mdi" / "icons.zip", "w") as archive:
        for name in "fire", "alert":
            archive.writestr(f"{name}.svg", "<svg")
    package = SimpleNamespace(locate_file=folder.joinpath)
    for module in icons, packaged:
        monkeypatch.setattr(module, "distribution", lambda _: package)


@pytest.fixture
def _packages_afresh():
    yield
    forget_packages()


@pytest.mark.usefixtures("_packages_afresh")
@pytest.mark.parametrize("fault", [break_code, remove_data, damage_data])
def test_words_are_drawn_whatever_is_broken(fault, monkeypatch, tmp_path, caplog):
    usual = {words: first(words) for words in ("Smoke! Größe Выход", "שלום 12")}
    large = first(Text("SMOKE", font="pixel"), 128, 32)
    fault(monkeypatch, tmp_path)
    forget_packages()
    renderer = Renderer()

    assert {words: first(words, renderer=renderer) for words in usual} == usual
    assert first("SMOKE", 128, 32, renderer=renderer) == large
    assert lit(first("FIRE 火 حريق ⚠", renderer=renderer))
    with pytest.raises(InvalidInputError, match=r"^icon: "):
        first(Text("SMOKE", icon="mdi:fire"), renderer=renderer)
    warnings = [line for line in caplog.messages if "Drawing without" in line]
    assert len(warnings) == len(set(warnings)) > 0


@pytest.mark.usefixtures("_packages_afresh")
def test_a_users_font_is_blamed_when_nothing_can_read_it(monkeypatch, tmp_path):
    (tmp_path / "mine.bdf").write_bytes(bdf("A"))
    break_code(monkeypatch, tmp_path)
    forget_packages()
    with pytest.raises(InvalidInputError, match=r"^font: mine\.bdf"):
        first(Text("A", font="mine"), renderer=Renderer(tmp_path))


def test_importing_the_library_loads_none_of_them():
    program = (
        "import sys, signlink.render.markup; signlink.Renderer();"
        f"print([name for name in {PACKAGES} if name in sys.modules])"
    )
    loaded = subprocess.check_output(  # noqa: S603 - our own program
        [sys.executable, "-c", program], cwd=Path(__file__).parents[3], text=True
    )
    assert loaded == "[]\n"
