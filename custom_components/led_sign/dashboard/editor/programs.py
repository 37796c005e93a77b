"""Checks and stores a sign's set of programs, and restores backups."""

from typing import Any

import probatio

from ...errors import FetchError
from ...signlink.errors import InvalidInputError
from .command import Json, Request, command
from .drafts import mistake
from .signs import stored_payload

_PROGRAMS: dict[Any, Any] = {probatio.Required("programs"): [dict]}


@command("programs/read")
async def _read(request: Request) -> None:
    """Ask the controller what it holds. The subscription tells of any news."""
    await request.led.programs.async_read()


@command("programs/check", _PROGRAMS)
async def _check(request: Request) -> object:
    """Answer with the space that a set needs and what it replaces. Writes nothing."""
    programs = request.led.programs
    try:
        return await programs.async_dry_run(
            request.data["programs"], request.new_reader()
        )
    except (InvalidInputError, FetchError) as error:
        return {"errors": mistake(error)}


@command(
    "programs/store",
    {
        **_PROGRAMS,
        probatio.Required("revision"): str,
        probatio.Optional("without_backup", default=False): bool,
    },
)
async def _store(request: Request) -> Json:
    led, given = request.led, request.data
    try:
        report = await led.programs.async_publish(
            given["programs"],
            request.new_reader(),
            revision=given["revision"],
            without_backup=given["without_backup"],
        )
    except (InvalidInputError, FetchError) as error:
        if "revision" in (errors := mistake(error)):
            return {"conflict": True, "stored": stored_payload(led)}
        return {"errors": errors}
    return {"warnings": report["warnings"], "stored": stored_payload(led)}


@command("backups")
async def _backups(request: Request) -> object:
    return await request.led.programs.async_backups()


@command("backups/restore", {probatio.Required("name"): str})
async def _restore(request: Request) -> Json:
    report = await request.led.programs.async_restore(request.data["name"])
    return {"warnings": report["warnings"], "stored": stored_payload(request.led)}


COMMANDS = (_read, _check, _store, _backups, _restore)
