"""Whatever goes wrong is one line and a status."""

import asyncio
from importlib.metadata import PackageNotFoundError
from pathlib import Path
import shlex

import pytest

from signlink.cli import app, home, status

from .rig import HOST


@pytest.mark.parametrize(
    ("line", "exit_status", "words"),
    [
        ("show", 2, "give either something to show or --resume"),
        ("show Hi --resume", 2, "give either something to show or --resume"),
        ("show Hi --clock", 2, "give either text or --clock"),
        ("show Hello world", 2, "put text with spaces in quotes"),
        ("show Hi --colour red", 2, "unknown option --colour"),
        ("show Hi --color blurple", 2, "'blurple' is not a color"),
        ("show Hi --effect zap", 2, "'zap' is not an effect"),
        ("show Hi --align up", 2, "--align: invalid choice"),
        ("show Hi --speed 11", 2, "speed: 11 is not between 1 and 10"),
        ("show Hi --font-folder none", 2, "none is not a folder"),
        ("show --image none.png", 1, "none.png: No such file or directory"),
        ("status --family nixie", 2, "not one of cpower, scl2008, supercomm"),
        ("status --device none", 2, "give either --host or --device"),
        ("status --address 0", 2, "address: 0 is not between 1 and 255"),
        ("status --baudrate 0", 2, "'0' is not a rate such as 9600"),
        ("status --timeout soon", 2, "give seconds"),
        ("status --timeout nan", 2, "give seconds"),
        ("status --host 127.0.0.1:1", 2, "--host has the port 1, and --port is"),
        ("files upload none.txt", 1, "none.txt: No such file or directory"),
        ("files list --drive sd", 2, "a C-Power controller has only one"),
        ("files restore none.zip", 1, "none.zip: No such file or directory"),
        ("settings set serial address", 2, "NAME=VALUE"),
        ("settings set serial address=2 Address=3", 2, "address is given twice"),
    ],
)
async def test_wrong_input_sends_nothing(signlink, serve, line, exit_status, words):
    sign = await serve()
    command, *rest = shlex.split(line)
    (await signlink(command, *sign, *rest)).failed(exit_status, words)
    assert sign.card.requests == 0


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "required: COMMAND"),
        ("shwo", "maybe you meant 'show'?"),
        ("files", "see signlink files --help"),
        ("status --host 127.0.0.1", "give --family: cpower, scl2008, supercomm"),
        ("status --family cpower", "give either --host or --device"),
    ],
)
async def test_incomplete_lines(signlink, line, words):
    (await signlink(*line.split())).failed(2, words)


@pytest.mark.parametrize(
    "line",
    [
        "status --pasword hunter2",
        "status --pasword=hunter2",
        "--password hunter2 status",
        "status --family cpower --host 127.0.0.1 --id-code hunter2",
    ],
)
async def test_an_error_repeats_no_secret(signlink, line):
    result = await signlink(*line.split())
    result.failed(2, "")
    assert "hunter2" not in result.err


async def test_a_link_that_is_down_points_to_doctor(signlink, serve):
    sign = await serve()
    sign.card.faults.silent = True
    result = await signlink("status", *sign, "--timeout", "0,1s")
    result.failed(1, f"no answer on {HOST}:{sign.server.port}; signlink doctor")
    await sign.server.stop()
    (await signlink("status", *sign)).failed(1, "Connection refused; signlink doctor")


async def test_the_password_comes_from_option_or_environment(
    signlink, serve, monkeypatch
):
    sign = await serve("scl2008", password="hunter2")
    (await signlink("status", *sign)).failed(1, "password")
    assert (await signlink("status", *sign, "--password", "hunter2")).status == 0
    monkeypatch.setenv("SIGNLINK_PASSWORD", "hunter2")
    assert (await signlink("status", *sign)).status == 0


async def test_a_defect_of_ours_is_one_line_too(signlink, serve, monkeypatch):
    monkeypatch.setattr(status, "say_table", None)
    (await signlink("status", *await serve())).failed(1, "unexpected TypeError")


@pytest.mark.parametrize("command", ["show", "simulate", "files upload", "settings"])
async def test_help(signlink, capsys, command):
    with pytest.raises(SystemExit, match="0"):
        await signlink(*command.split(), "--help")
    assert capsys.readouterr().out.startswith(f"usage: signlink {command} ")


async def test_version_with_and_without_an_installed_package(
    signlink, capsys, monkeypatch
):
    def missing(name):
        raise PackageNotFoundError(name)

    for version, printed in ((lambda _: "1.2.3", "1.2.3"), (missing, "unknown")):
        monkeypatch.setattr(home, "version", version)
        with pytest.raises(SystemExit, match="0"):
            await signlink("--version")
        assert capsys.readouterr().out == f"signlink {printed}\n"


@pytest.mark.parametrize(
    ("error", "exit_status", "line"),
    [
        (KeyboardInterrupt, 130, "signlink: interrupted\n"),
        (BrokenPipeError, 141, "signlink: the output was closed\n"),
    ],
)
async def test_main_turns_an_interruption_into_a_status(
    capsys, monkeypatch, error, exit_status, line
):
    def interrupt(_):
        raise error

    monkeypatch.setattr(status.options, "connection_of", interrupt)
    with Path("out").open("w") as out, monkeypatch.context() as patch:  # noqa: ASYNC230
        patch.setattr("sys.stdout", out)
        assert await asyncio.to_thread(app.main, ["status"]) == exit_status
    assert capsys.readouterr().err == line
