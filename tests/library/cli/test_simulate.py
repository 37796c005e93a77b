import asyncio
from contextlib import suppress
import re
import shlex
import sys

import pytest

from signlink.cli.app import run
from signlink.sim.servers import TcpServer

from .rig import new_card


@pytest.fixture
def printed(capsys):
    """Return a function that waits for a pattern in the output."""

    async def until(pattern):
        out = ""
        while not (found := re.search(pattern, out)):
            await asyncio.sleep(0.01)
            out += capsys.readouterr().out
        return found

    return until


@pytest.fixture
def simulate(stack, printed):
    """Start the command, and return the card's options in the line that it advises."""

    async def stop(task):
        task.cancel()
        with suppress(asyncio.CancelledError):
            await task

    async def start(line):
        where = [] if "--pty" in line else ["--port", "0"]
        task = asyncio.create_task(run(["simulate", *line.split(), *where]))
        stack.push_async_callback(stop, task)
        advice = await printed(r"signlink show (.*?) (--width .*)\n")
        return shlex.split(advice[1]), shlex.split(advice[2])

    return start


@pytest.mark.parametrize(
    ("line", "advised"),
    [
        ("--family cpower --address 7 --hang-up --delay 0.01", "--address 7"),
        ("--family cpower --mac-framing-only", "--mac 00606e000001"),
        ("--family cpower --old-firmware --charset latin-1", "--charset iso8859-1"),
        ("--family scl2008 --pty --echo --baudrate 115200", "--baudrate 115200"),
        ("--family scl2008 --colors red --width 32", "--width 32 --height 16 --colors"),
        ("--family supercomm --password PASSWORD", "--password PASSWORD"),
    ],
)
async def test_the_advised_line_works(signlink, simulate, line, advised):
    card, rest = await simulate(line)
    assert advised in " ".join(card + rest)
    assert (await signlink("show", *card, *rest)).status == 0


async def test_no_probe(signlink, simulate):
    card, _ = await simulate("--family scl2008 --no-probe")
    result = await signlink("status", *card)
    assert "model SCL2008" in result.rows
    assert "humidity" not in result.out


@pytest.mark.parametrize(
    ("faults", "status"),
    [
        ("--silent", 1),
        ("--fault Drop-Reply --fault-rate 100", 1),
        ("--fault drop_reply --fault-rate 0 --seed 1", 0),
    ],
)
async def test_faults(signlink, simulate, faults, status):
    card, _ = await simulate(f"--family scl2008 {faults}")
    assert (await signlink("status", *card, "--timeout", 0.1)).status == status


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--family scl2008 --mac-framing-only", "SCL2008 has no --mac-framing-only"),
        ("--family scl2008 --colors rgb --pty", "drives red or red_green panels"),
        ("--family cpower --address 0 --pty", "address: 0 is not between 1 and 255"),
        ("--family cpower --port 70000", "port: 70000 is not between"),
        ("--family cpower --pty --port 0", "give either --port or --pty"),
    ],
)
async def test_wrong_input(signlink, line, words):
    (await signlink("simulate", *line.split())).failed(2, words)


async def test_a_port_in_use(signlink, stack):
    mine = await stack.enter_async_context(TcpServer(new_card("cpower")))
    result = await signlink("simulate", "--family", "cpower", "--port", mine.port)
    result.failed(1, f"port {mine.port} is in use")


async def test_the_screen_is_redrawn_and_cut_to_the_terminal(
    simulate, printed, monkeypatch
):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", "41")
    monkeypatch.setenv("LINES", "10")
    card, rest = await simulate("--family cpower")
    assert await run(["show", *card, *rest, "--color", "green"]) == 0
    frames = (await printed(r"(?s).*;0;255;0m.*flash writes\x1b\[K\n"))[0]
    *rows, counts = frames.rpartition("\x1b[7F")[2].splitlines()
    assert [row.count("▀") for row in rows] == [40] * 6
    assert re.match(r"[1-9]\d* requests, 0 flash writes", counts)


async def test_quirks(signlink, simulate):
    card, _ = await simulate("--family cpower --quirk Climate=silent")
    assert "humidity" not in (await signlink("status", *card)).out
    for quirk, words in (("dance=silent", "has all, "), ("all", "is not like")):
        result = await signlink("simulate", "--family", "cpower", "--quirk", quirk)
        result.failed(2, words)
