"""Where reports and screenshots go: never over another file."""

from argparse import ArgumentParser
from pathlib import Path

from ..host_files import stamped_path
from .terminal import CommandError


def report_option(parser: ArgumentParser) -> None:
    """Add `--report`."""
    parser.add_argument(
        "--report", type=Path, metavar="FILE", help="default: a new one here"
    )


def new_path(chosen: Path | None, prefix: str, suffix: str) -> Path:
    """Return the chosen path, or else a new name in this folder. Blocks."""
    if chosen and chosen.exists():
        raise CommandError(f"{chosen} exists; give another name")
    return chosen or stamped_path(Path(), suffix, prefix)


def report_path(chosen: Path | None) -> Path:
    """Return the path of a report. Blocks."""
    return new_path(chosen, "signlink-report-", ".json")
