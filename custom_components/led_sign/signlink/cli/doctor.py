"""`signlink doctor`."""

from argparse import Namespace
import asyncio
from collections.abc import Awaitable, Callable
from pathlib import Path
import platform
import re
from typing import Any

from ..errors import FormatError, LinkError, PasswordError, SignError, UnsupportedError
from ..host_files import stamped_path
from ..model import Connection
from ..sign import Sign
from . import options
from .diagnosis import Diagnosis, diagnose
from .home import open_sign, release, write_json
from .terminal import CommandError, note, plain, say, say_json

_REPORT_VERSION = 1
_REDACTED = "**REDACTED**"
_PRIVATE_FIELDS = frozenset({"host", "device", "mac", "name"})
_IP_ADDRESS = re.compile(r"\b\d{1,3}(?:\.\d{1,3}){3}\b")

type _Report = dict[str, Any]


def add_parser(commands: options.Commands) -> None:
    """Add the command."""
    options.add_command(
        commands,
        "doctor",
        _run,
        "examine a card without changing it, and write a report",
        options.card_options,
        options.json_option,
    ).add_argument(
        "--report", type=Path, metavar="FILE", help="default: a new one here"
    )


def _report_path(chosen: Path | None) -> Path:
    if chosen and chosen.exists():
        raise CommandError(f"{chosen} exists; give another --report")
    return chosen or stamped_path(Path(), ".json", "signlink-report-")


async def _run(args: Namespace) -> None:
    given = options.connection_of(args)
    path = await asyncio.to_thread(_report_path, args.report)
    tell: Callable[[str], None] = note if args.json else say
    report: _Report = {
        "version": _REPORT_VERSION,
        "signlink": release(),
        "python": platform.python_version(),
        "system": platform.system(),
        "given": plain(given),
    }
    async with open_sign(given) as sign:
        report["first_contact"], failure = await _ask(sign, sign.ping)
    diagnosis = None
    if isinstance(failure, PasswordError):
        diagnosis = Diagnosis(f"the password: set {options.PASSWORD_VARIABLE}")
    elif isinstance(failure, LinkError | FormatError):
        tell(f"No card answers as given ({failure}). Trying other settings...")
        diagnosis = await diagnose(given, failure)
    if diagnosis:
        report |= plain(diagnosis)
    unanswered: list[str] = []
    if place := diagnosis.found if diagnosis else given:
        report["queries"], unanswered = await _examine(place, tell)
        tell(f"The card answers with: {options.options_for(place)}")
    report = _redacted(report)
    await asyncio.to_thread(write_json, path, report)
    if args.json:
        say_json(report)
    tell(f"Wrote {path}")
    if diagnosis:
        raise CommandError(f"the likely cause is {diagnosis.cause}")
    if unanswered:
        raise CommandError(f"no readable answer came for {', '.join(unanswered)}")


async def _examine(
    place: Connection, tell: Callable[[str], None]
) -> tuple[_Report, list[str]]:
    """Return each query's part of the report, and those without a readable answer."""
    answers, unanswered = {}, []
    async with open_sign(place) as sign:
        queries = {"identity": sign.identify, **sign.read_only_commands()}
        width = max(map(len, queries))
        for name, query in queries.items():
            answers[name], error = await _ask(sign, query)
            verdict = f"failed: {error}" if error else "ok"
            if isinstance(error, UnsupportedError):
                verdict = "not on this card"
            elif isinstance(error, LinkError | FormatError):
                unanswered.append(name)
            tell(f"{name:{width}}  {verdict}")
    return answers, unanswered


async def _ask(
    sign: Sign, query: Callable[[], Awaitable[object]]
) -> tuple[_Report, SignError | None]:
    """Return one query's part of the report, and what it raised."""
    sign.peer.trace.clear()
    failure = None
    try:
        entry = {"result": plain(await query())}
    except SignError as error:
        failure = error
        words = str(error).replace(sign.peer.bus.link.name, "the card's link")
        entry = {"error": type(error).__name__, "message": words}
    return entry | {"frames": sign.peer.trace.entries()}, failure


def _redacted(value: Any) -> Any:  # noqa: ANN401 - JSON
    match value:
        case dict():
            return {
                key: _REDACTED if item and key in _PRIVATE_FIELDS else _redacted(item)
                for key, item in value.items()
            }
        case list():
            return [_redacted(item) for item in value]
        case str():
            return _IP_ADDRESS.sub(_REDACTED, value)
    return value
