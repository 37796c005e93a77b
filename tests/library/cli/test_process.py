"""The command as a process of its own, on a real terminal."""

import asyncio
import os
import re
import runpy
import sys

import pytest

from signlink.cli.app import run
from signlink.sim.servers import TcpServer

from .rig import HOST, Served, new_card

COMMAND = (sys.executable, "-m", "signlink")
# Makes the terminal send Ctrl-C, which a background job would inherit as ignored.
_WITH_TERMINAL = """
import os, runpy, signal
os.login_tty(os.dup(0))
signal.signal(signal.SIGINT, signal.default_int_handler)
runpy.run_module("signlink", run_name="__main__")
"""


@pytest.fixture(autouse=True)
def _utf8(monkeypatch):
    monkeypatch.setenv("PYTHONUTF8", "1")


@pytest.fixture
async def sign():
    async with TcpServer(new_card("cpower"), host=HOST) as server:
        yield Served("cpower", server.cards[0], server)


class Terminal:
    def __init__(self, *argv):
        self._argv, self.shown, self._more = argv, b"", asyncio.Event()

    async def __aenter__(self):
        self._near, self._far = os.openpty()
        ends = dict.fromkeys(("stdin", "stdout", "stderr"), self._far)
        self.process = await asyncio.create_subprocess_exec(
            sys.executable, "-c", _WITH_TERMINAL, *self._argv, **ends
        )
        asyncio.get_running_loop().add_reader(self._near, self._read)
        return self

    async def __aexit__(self, *_):
        if self.process.returncode is None:
            self.process.kill()
        await self.process.wait()
        asyncio.get_running_loop().remove_reader(self._near)
        os.close(self._near)
        os.close(self._far)

    def _read(self):
        self.shown += os.read(self._near, 65536)
        self._more.set()

    async def until(self, pattern):
        while not (found := re.search(pattern, self.shown.decode(errors="replace"))):
            self._more.clear()
            await self._more.wait()
        return found

    def type(self, keys):
        os.write(self._near, keys)


async def test_the_simulator_draws_until_ctrl_c():
    async with Terminal("simulate", "--family", "cpower", "--port", "0") as terminal:
        advice = await terminal.until(r"signlink (show .*Hello)")
        assert (
            await run([*advice[1].split(), "--color", "green", "--timeout", "60"]) == 0
        )
        await terminal.until(r"48;2;0;255;0m▀")
        terminal.type(b"\x03")
        await terminal.until("signlink: interrupted")
        assert await terminal.process.wait() == 130
        assert b"Traceback" not in terminal.shown


@pytest.mark.parametrize(
    ("keys", "last_words", "status"),
    [(b"y\n", "Erased the controller", 0), (b"\x03", "signlink: interrupted", 130)],
)
async def test_a_question(sign, keys, last_words, status):
    async with Terminal("files", "format", *sign, "--timeout", "60") as terminal:
        await terminal.until(r"Erase every file on the controller\? \[y/N\] ")
        terminal.type(keys)
        await terminal.until(last_words)
        assert await terminal.process.wait() == status
        assert b"Traceback" not in terminal.shown
    assert bool(sign.card.files) == bool(status)


async def test_a_closed_pipe(sign):
    reader, writer = os.pipe()
    os.close(reader)
    process = await asyncio.create_subprocess_exec(
        *COMMAND,
        "status",
        *sign,
        "--timeout",
        "60",
        stdout=writer,
        stderr=asyncio.subprocess.PIPE,
    )
    os.close(writer)
    _, errors = await process.communicate()
    assert (process.returncode, errors) == (141, b"signlink: the output was closed\n")


def test_the_package_runs_as_a_module(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["signlink", "shwo"])
    with pytest.raises(SystemExit, match="2"):
        runpy.run_module("signlink", run_name="__main__")
    assert "maybe you meant 'show'" in capsys.readouterr().err
