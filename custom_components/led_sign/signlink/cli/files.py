"""`signlink files`."""

from argparse import ArgumentParser, Namespace
import asyncio
from collections.abc import Awaitable, Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
import re

from ..backup import (
    MAX_BACKUP_BYTES,
    Backup,
    read_backup,
    safe_file_name,
    spares_for,
    write_backup,
)
from ..errors import FileMissingError, UnsupportedError
from ..model import CardFile, FileInfo, WriteReport, parse_charset
from ..publishing import CardChangedError, NoCopyError, publisher_of
from ..sign import Sign
from . import options
from .home import copies_folder, keeper, open_sign, read_limited, write_whole
from .terminal import (
    CommandError,
    UsageError,
    confirm,
    note,
    progress_bar,
    say,
    say_json,
    say_table,
)

type _Job = Callable[[Sign, Namespace], Awaitable[None]]


def _drive(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--drive", help="flash, sd or ram, where a controller has several"
    )


def _no_copy(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--no-copy", action="store_true", help="do not save what is lost first"
    )


def _force(parser: ArgumentParser) -> None:
    parser.add_argument("--force", action="store_true", help="replace local files")


def _answers(parser: ArgumentParser) -> None:
    add = parser.add_mutually_exclusive_group().add_argument
    add("--finish", action="store_true", help="even over other files, after a copy")
    add("--forget", action="store_true", help="leave the controller as it is")


def add_parser(commands: options.Commands) -> None:
    """Add the command."""
    actions = options.add_command(
        commands,
        "files",
        None,
        "manage the files on a controller",
        options.card_options,
    ).add_subparsers(metavar="ACTION", required=True)

    def action(
        name: str, job: _Job, summary: str, *shared: Callable[[ArgumentParser], None]
    ) -> Callable[..., object]:
        async def run(args: Namespace) -> None:
            async with open_sign(options.connection_of(args)) as sign:
                await job(sign, args)

        return options.add_command(
            actions, name, run, summary, options.card_options, *shared
        ).add_argument

    yes = options.yes_option
    action("list", _list, "list the files", _drive, options.json_option)
    add = action("upload", _upload, "store a file on the controller", _drive, _no_copy)
    add("file", type=Path)
    add("--name", help="on the controller, such as P01/LOGO.XMP; default: the file's")
    add = action(
        "download", _download, "copy files from the controller", _drive, _force
    )
    add("names", nargs="*", metavar="NAME", help="a file or a folder; default: all")
    add("--to", type=Path, default=Path(), metavar="FOLDER", help="default: here")
    add = action(
        "delete", _delete, "remove files from the controller", _drive, _no_copy
    )
    add("names", nargs="+", metavar="NAME")
    action("format", _format, "erase a whole drive", _drive, _no_copy, yes)
    add = action("backup", _backup, "save every file in a zip file", _force)
    add("file", type=Path)
    add = action(
        "restore", _restore, "write a backup or a saved copy back", _no_copy, yes
    )
    add("file", type=Path)
    action("repair", _repair, "complete a write that was interrupted", _answers)
    add = action(
        "install-font", _install_font, "make a controller's font of a TTF file"
    )
    add("file", type=Path)
    add("--width", type=int, default=8, help="of a character; default: 8")
    add("--height", type=int, default=16, help="of a character; default: 16")
    add(
        "--charset",
        type=options.typed(parse_charset),
        default="ascii",
        help="default: ascii",
    )


async def _list(sign: Sign, args: Namespace) -> None:
    files = await sign.list_files(args.drive)
    if args.json:
        say_json(files)
        return
    rows = [
        (f"{f.name}/", None, f.modified)
        if f.is_folder
        else (f.name, f.size, f.modified)
        for f in files
    ]
    say_table([("name", "bytes", "modified"), *rows])
    say(f"{await sign.free_space(args.drive)} bytes free")


async def _fetch(sign: Sign, name: str, drive: str | None) -> CardFile:
    with progress_bar(name) as progress:
        return CardFile(name, await sign.download(name, drive, progress), drive)


async def _files_on(sign: Sign, drive: str | None) -> list[FileInfo]:
    return [file for file in await sign.list_files(drive) if not file.is_folder]


def _as_listed(name: str) -> str:
    """Return what stays the same however a name is typed."""
    return name.strip().replace("\\", "/").strip("/").lower()


async def _folders(sign: Sign, drive: str | None) -> dict[str, list[str]]:
    """Return the names of the files in each folder."""
    listed = await sign.list_files(drive)
    return {
        _as_listed(folder.name): [
            file.name
            for file in listed
            if file.name.startswith(f"{folder.name}/") and not file.is_folder
        ]
        for folder in listed
        if folder.is_folder
    }


async def _keep(sign: Sign, args: Namespace, names: Sequence[str]) -> None:
    """Save files that are about to go. Nothing is saved if one is missing."""
    if args.no_copy:
        return
    with _offering_no_copy():
        copies = await publisher_of(sign).copy(names, args.drive)
    saved = {_as_listed(file.name) for file in copies}
    if missing := [name for name in names if _as_listed(name) not in saved]:
        raise FileMissingError(f"the controller has no {missing[0]}")
    if copies:
        await keeper(sign)(copies)


@contextmanager
def _offering_no_copy() -> Iterator[None]:
    try:
        yield
    except NoCopyError as error:
        raise CommandError(
            "this controller cannot hand over a copy of what may be lost; "
            "add --no-copy to go on"
        ) from error


async def _upload(sign: Sign, args: Namespace) -> None:
    name = args.name or args.file.name
    size = (await asyncio.to_thread(args.file.stat)).st_size
    sign.check_upload(name, size, args.drive)
    data = await read_limited(args.file, sign.capabilities.max_file_size)
    file, warnings = await asyncio.to_thread(
        sign.check_file, CardFile(name, data, args.drive)
    )
    for warning in warnings:
        note(warning)
    with _offering_no_copy(), progress_bar(name) as progress:
        keep = None if args.no_copy else keeper(sign)
        await publisher_of(sign).upload(file, keep, progress)
    say(f"Uploaded {name}, {len(file.data)} bytes")


def _local_paths(folder: Path, names: Sequence[str], *, force: bool) -> dict[Path, str]:
    """Return where each file goes: inside the folder, whatever its name."""
    if folder.exists() and not folder.is_dir():
        raise CommandError(f"{folder} is not a folder")
    paths: dict[Path, str] = {}
    for name in names:
        parts = filter(None, re.split(r"[/\\]", name))
        path = folder.joinpath(*[*map(safe_file_name, parts)] or ["_"])
        if not path.parent.resolve().is_relative_to(folder.resolve()):
            raise CommandError(f"{path.parent} is a link that leads out of {folder}")
        if paths.setdefault(path, name) != name:
            raise CommandError(f"{paths[path]} and {name} would both become {path}")
        _check_free(path, force=force)
    return paths


def _check_free(path: Path, *, force: bool) -> None:
    if path.is_dir(follow_symlinks=False):
        raise CommandError(f"{path} is a folder")
    if not force and path.exists(follow_symlinks=False):
        raise CommandError(f"{path} exists; add --force to replace it")


async def _download(sign: Sign, args: Namespace) -> None:
    if args.names:
        folders = await _folders(sign, args.drive)
        names = [
            n for name in args.names for n in folders.get(_as_listed(name), [name])
        ]
    else:
        names = [file.name for file in await _files_on(sign, args.drive)]
    paths = await asyncio.to_thread(_local_paths, args.to, names, force=args.force)
    for path, name in paths.items():
        file = await _fetch(sign, name, args.drive)
        await asyncio.to_thread(write_whole, path, file.data)
        say(str(path))


async def _delete(sign: Sign, args: Namespace) -> None:
    await publisher_of(sign).settle()
    names = {_as_listed(name): name for name in args.names}
    folders = await _folders(sign, args.drive)
    files = [name for key, name in names.items() if key not in folders]
    await _keep(sign, args, files)
    for name in files + [name for key, name in names.items() if key in folders]:
        await sign.delete_file(name, args.drive)
        say(f"Deleted {name}")


async def _format(sign: Sign, args: Namespace) -> None:
    drive = args.drive or next(iter(sign.capabilities.drives), None)
    where = f"the controller's {drive} drive" if drive else "the controller"
    confirm(f"Erase every file on {where}?", yes=args.yes)
    await _keep(sign, args, [file.name for file in await _files_on(sign, args.drive)])
    await sign.format_storage(args.drive)
    say(f"Erased {where}")


async def _backup(sign: Sign, args: Namespace) -> None:
    await asyncio.to_thread(_check_free, args.file, force=args.force)
    drives: Sequence[str | None] = sign.capabilities.drives or [None]
    listed = [(f, drive) for drive in drives for f in await _files_on(sign, drive)]
    if sum(file.size for file, _ in listed) > MAX_BACKUP_BYTES:
        raise CommandError("a backup holds at most 256 MB; use signlink files download")
    files = [await _fetch(sign, file.name, drive) for file, drive in listed]
    backup = Backup(sign.connection.family, files, whole=True)
    await asyncio.to_thread(write_backup, args.file, backup)
    say(f"Saved {len(files)} files in {args.file}")


async def _restore(sign: Sign, args: Namespace) -> None:
    backup = await asyncio.to_thread(read_backup, args.file)
    if backup.family != sign.connection.family:
        raise UsageError(f"{args.file} is from another family: {backup.family}")
    confirm(f"Write {len(backup.files)} files to the controller?", yes=args.yes)
    spares = spares_for(backup, args.file, await asyncio.to_thread(copies_folder))
    with _offering_no_copy(), progress_bar(args.file.name) as progress:
        keep = None if args.no_copy else keeper(sign)
        report = await publisher_of(sign).restore(
            backup.files, keep, progress, spares=spares
        )
    _say_report(report)


def _say_report(report: WriteReport) -> None:
    say(
        f"{len(report.written)} written, {len(report.unchanged)} unchanged, "
        f"{len(report.removed)} removed"
    )
    for warning in report.warnings:
        note(warning)


async def _repair(sign: Sign, args: Namespace) -> None:
    publisher = publisher_of(sign)
    if not publisher.needs_repair:
        say("No write was interrupted")
    elif args.forget:
        await publisher.forget()
        say("The interrupted write is forgotten, and the controller left as it is")
    elif args.finish:
        _say_report(await publisher.finish(keeper(sign)))
    else:
        try:
            await publisher.recover()
        except CardChangedError as error:
            raise CommandError(
                f"{error}; add --finish to write over it after a copy, or --forget"
            ) from error
        say("Repaired")


async def _install_font(sign: Sign, args: Namespace) -> None:
    if not (install := getattr(sign, "install_font", None)):
        raise UnsupportedError("installing fonts")
    number = await install(
        args.file, args.width, args.height, args.charset, keeper(sign)
    )
    say(f"Installed as font {number}, which the controller loads when it next starts")
