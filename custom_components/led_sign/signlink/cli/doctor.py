"""`signlink doctor`."""

from argparse import Namespace
import asyncio
from collections.abc import Callable
import platform

from ..errors import FormatError, LinkError, PasswordError, UnsupportedError
from ..model import Connection
from ..report import FORMAT_VERSION, Report, plain, queries_of, redacted, run_query
from . import options
from .diagnosis import Diagnosis, diagnose
from .home import open_sign, release, write_json
from .new_files import report_option, report_path
from .terminal import CommandError, note, say, say_json


def add_parser(commands: options.Commands) -> None:
    """Add the command."""
    options.add_command(
        commands,
        "doctor",
        _run,
        "examine a controller without changing it, and write a report",
        options.card_options,
        options.json_option,
        report_option,
    )


async def _run(args: Namespace) -> None:
    given = options.connection_of(args)
    path = await asyncio.to_thread(report_path, args.report)
    tell: Callable[[str], None] = note if args.json else say
    report: Report = {
        "version": FORMAT_VERSION,
        "signlink": release(),
        "python": platform.python_version(),
        "system": platform.system(),
        "given": plain(given),
    }
    async with open_sign(given) as sign:
        report["first_contact"], failure = await run_query(sign, sign.ping)
    diagnosis = None
    if isinstance(failure, PasswordError):
        diagnosis = Diagnosis(f"the password: set {options.PASSWORD_VARIABLE}")
    elif isinstance(failure, LinkError | FormatError):
        tell(f"No controller answers as given ({failure}). Trying other settings...")
        diagnosis = await diagnose(given, failure)
    if diagnosis:
        report |= plain(diagnosis)
    unanswered: list[str] = []
    if place := diagnosis.found if diagnosis else given:
        report["queries"], unanswered = await _examine(place, tell)
        tell(f"The controller answers with: {options.options_for(place)}")
    report = redacted(report)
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
) -> tuple[Report, list[str]]:
    """Return each query's part of the report, and those without a readable answer."""
    answers, unanswered = {}, []
    async with open_sign(place) as sign:
        queries = queries_of(sign)
        width = max(map(len, queries))
        for name, query in queries.items():
            answers[name], error = await run_query(sign, query)
            verdict = f"failed: {error}" if error else "ok"
            if isinstance(error, UnsupportedError):
                verdict = "not on this controller"
            elif isinstance(error, LinkError | FormatError):
                unanswered.append(name)
            tell(f"{name:{width}}  {verdict}")
    return answers, unanswered
