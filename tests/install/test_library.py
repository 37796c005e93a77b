"""The library and its command, installed outside the checkout."""

import asyncio
import subprocess
import sys

import pytest

from signlink import FAMILIES, Panel
from signlink.sim.servers import network_server

from .conftest import ROOT, run

PROGRAM = """
from signlink import Connection, Panel, create_sign

sign = create_sign(Connection(family="cpower"), Panel(64, 16))
width: str = sign.panel.width
"""


@pytest.fixture(params=["wheel", "git"])
def package(request, uv, tmp_path):
    if request.param == "git":
        return f"git+{ROOT.as_uri()}"
    run(uv, "build", "--out-dir", tmp_path / "dist")
    return next((tmp_path / "dist").glob("*.whl"))


async def test_it_shows_text_and_is_typed(package, install, tmp_path, monkeypatch):
    monkeypatch.setenv("SIGNLINK_HOME", str(tmp_path / "home"))
    tools = install(package)
    found = "import importlib.util as u; print(u.find_spec('homeassistant'))"
    assert run(tools / "python", "-c", found, cwd=tmp_path) == "None\n"

    card = FAMILIES["cpower"].simulator(Panel(64, 16))
    async with network_server(card) as server:
        place = f"--family cpower --host {server.host} --port {server.port}"
        show = [tools / "signlink", "show", *f"{place} --width 64 --height 16".split()]
        await asyncio.to_thread(run, *show, "Hello", cwd=tmp_path)
        assert card.windows[0].text.strip() == "Hello"
        await asyncio.to_thread(run, *show, "Grüße 你好", cwd=tmp_path)
        assert card.windows[0].pictures[0].getbbox()

    mypy = [sys.executable, "-m", "mypy", "--python-executable", tools / "python"]
    checked = await asyncio.to_thread(
        subprocess.run,
        [*mypy, "-c", PROGRAM],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert checked.stdout.count("error:") == 1, checked.stdout
    assert 'expression has type "int"' in checked.stdout
