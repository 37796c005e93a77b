"""Measures the integration in a real Home Assistant, against simulated cards."""

import argparse
import asyncio
from itertools import groupby
from pathlib import Path
import platform
import sys

from homeassistant import runner
from homeassistant.const import __version__

from . import drawing, first_word, fleet, latency, pages, upload, wire
from .bench import Bench, running_bench

PARTS = {
    "paced": latency.paced,
    "unpaced": latency.unpaced,
    "bytes": wire.update_sizes,
    "first-word": first_word.slow_line,
    "drawing": drawing.mixed_scripts,
    "alert": upload.alerts,
    "upload": upload.megabyte,
    "idle": fleet.idle,
    "fleet": fleet.cost,
    "pages": pages.entity_pages,
}
# These take minutes and hardly any processor time, so they run side by side.
_WAITING = ("upload", "idle")


def _say(line: str) -> None:
    sys.stdout.write(f"{line}\n")
    sys.stdout.flush()


def _processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(": ")[2] for line in lines if "model name" in line]
    return f"{len(names)} x {names[0]}" if names else platform.machine()


async def _measure(bench: Bench, part: str) -> None:
    async for row in PARTS[part](bench):
        verdict = {True: "yes", False: "**no**", None: ""}[row.met]
        cells = row.work, row.measured, row.floor, row.target, verdict
        _say(f"| {' | '.join(cells)} |")


async def _run(parts: list[str]) -> None:
    _say("| Work | Measured | Floor | Target | Met |\n|---|---|---|---|---|")
    async with running_bench() as bench:
        for _, group in groupby(parts, lambda part: part in _WAITING or part):
            await asyncio.gather(*(_measure(bench, part) for part in group))
            await bench.clear()


def main() -> None:
    """Print a table of the parts asked for."""
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("parts", nargs="*", choices=PARTS, help="default: all")
    parts = parser.parse_args().parts or list(PARTS)
    _say(
        f"{_processor()}, Python {platform.python_version()}, "
        f"Home Assistant {__version__}\n"
    )
    asyncio.run(_run(parts), loop_factory=runner.create_event_loop)


if __name__ == "__main__":
    main()
