"""Serves the simulated signs, and runs Home Assistant beside them."""

import argparse
import asyncio
from contextlib import AsyncExitStack
from pathlib import Path
import signal
import socket
import sys
from tempfile import TemporaryDirectory

from homeassistant.const import RESTART_EXIT_CODE

from custom_components.led_sign.signlink.families import FAMILIES
from custom_components.led_sign.signlink.sim.servers import LOOPBACK, network_server

from .folder import write_configuration
from .signs import SIGNS


def _free_port(text: str) -> int:
    """Return the port asked for, or for 0 any, if nothing listens on it."""
    try:
        with socket.create_server((LOOPBACK, int(text))) as probe:
            return int(probe.getsockname()[1])
    except ValueError, OverflowError:
        raise argparse.ArgumentTypeError(f"'{text}' is not a port") from None
    except OSError:
        raise argparse.ArgumentTypeError(
            f"port {text} is taken; choose another, or 0 for any free one"
        ) from None


async def _run_home_assistant(arguments: list[str], stop: asyncio.Event) -> int:
    """Run it until it ends or `stop` is set, and return its exit status."""
    process = await asyncio.create_subprocess_exec(
        *(sys.executable, "-m", f"{__package__}.home", *arguments),
        # It stops when this pipe closes, so it cannot outlive us even if we are killed.
        stdin=asyncio.subprocess.PIPE,
        start_new_session=True,
    )
    ended = asyncio.create_task(process.wait())
    stopped = asyncio.create_task(stop.wait())
    await asyncio.wait([ended, stopped], return_when=asyncio.FIRST_COMPLETED)
    stopped.cancel()
    if process.returncode is None:
        process.terminate()
    status = await ended
    return 0 if stop.is_set() and status in (0, -signal.SIGTERM) else status


async def _run(folder: str) -> int:
    stop = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        asyncio.get_running_loop().add_signal_handler(number, stop.set)
    sys.stderr.write("Starting Home Assistant\n")
    async with AsyncExitStack() as servers:
        arguments = [folder]
        for sign in SIGNS:
            card = FAMILIES[sign.family].simulator(sign.panel)
            server = await servers.enter_async_context(network_server(card))
            arguments.append(str(server.port))
        status = RESTART_EXIT_CODE
        while status == RESTART_EXIT_CODE and not stop.is_set():
            status = await _run_home_assistant(arguments, stop)
    return status


def main() -> int:
    """Run the demo in a folder that is deleted afterwards."""
    parser = argparse.ArgumentParser(prog="scripts/demo", description=__doc__)
    parser.add_argument(
        "--port",
        type=_free_port,
        default="8123",
        help="Home Assistant's port on 127.0.0.1 (default 8123; 0 for any free one)",
    )
    port = parser.parse_args().port
    with TemporaryDirectory(prefix="led-sign-demo-") as folder:
        write_configuration(Path(folder), port)
        return asyncio.run(_run(folder))


if __name__ == "__main__":
    sys.exit(main())
