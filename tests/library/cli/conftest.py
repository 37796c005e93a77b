from contextlib import AsyncExitStack
from io import BytesIO, TextIOWrapper

import pytest
from pytest_socket import socket_allow_hosts

from signlink.cli.app import run
from signlink.sim.servers import PtyServer, network_server

from .rig import HOST, Result, Served, new_card


@pytest.fixture(autouse=True)
def _own_host(_loopback_sockets):
    """Add our cards' loopback address to the one that the plug-in lets tests reach."""
    socket_allow_hosts(["127.0.0.1", HOST])


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Work in an empty folder, with a home for notes and copies beside it."""
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv("SIGNLINK_HOME", str(tmp_path / "home"))
    monkeypatch.delenv("SIGNLINK_PASSWORD", raising=False)
    return tmp_path / "home"


@pytest.fixture
def signlink(_idle_clock, capsys, monkeypatch):
    """Run a command. `typed` comes from a terminal, and `piped` does not."""

    async def command(*argv, piped=b"", typed=None):
        stdin = TextIOWrapper(BytesIO(piped if typed is None else typed.encode()))
        stdin.isatty = lambda: typed is not None
        monkeypatch.setattr("sys.stdin", stdin)
        status = await run([str(word) for word in argv])
        return Result(status, *capsys.readouterr())

    return command


@pytest.fixture
async def stack(_idle_clock):
    async with AsyncExitStack() as stack:
        yield stack


@pytest.fixture
def serve(stack):
    """Put a new card on `network`, on `pty`, or behind a server of the test's own."""

    async def start(family="cpower", link="network", port=0, **switches):
        card = new_card(family, **switches)
        if link == "network":
            server = network_server(card, host=HOST, port=port)
        else:
            server = PtyServer(card) if link == "pty" else link(card)
        return Served(family, card, await stack.enter_async_context(server))

    return start


@pytest.fixture
def copies(home):
    """Return a function that lists the saved copies, oldest first."""
    return lambda: sorted(home.glob("copies/*"))
