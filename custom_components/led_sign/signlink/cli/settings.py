"""`signlink settings`."""

from argparse import ArgumentTypeError, Namespace
import asyncio
from pathlib import Path

from ..errors import InvalidInputError, LinkError, RefusedError, UnsupportedError
from ..hosts import without_padding
from ..sign import Settings, Sign
from . import options
from .home import open_sign
from .options import add_command, card_options, json_option, yes_option
from .settings_copy import SettingsCopy, read_copy, write_copy
from .terminal import CommandError, UsageError, confirm, note, say, say_json, say_table


def _word(text: str) -> str:
    return text.strip().lower().replace("-", "_")


def _assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise ArgumentTypeError("write each change as NAME=VALUE")
    return _word(name), value


def add_parser(commands: options.Commands) -> None:
    """Add the command."""
    summary = "read or change a controller's settings"
    parser = add_command(
        commands, "settings", _read, summary, card_options, json_option
    )
    parser.set_defaults(group=None)
    actions = parser.add_subparsers(metavar="ACTION")
    summary = "print the settings (the default)"
    read = add_command(actions, "read", _read, summary, card_options, json_option)
    read.add_argument("group", nargs="?", type=_word, help="default: all")
    summary = "change settings, after saving a copy"
    change = add_command(actions, "set", _set, summary, card_options, yes_option)
    change.add_argument("group", type=_word, help="as `signlink settings` lists them")
    change.add_argument("changes", nargs="+", type=_assignment, metavar="NAME=VALUE")
    summary = "write a saved copy back"
    restore = add_command(
        actions, "restore", _restore, summary, card_options, yes_option
    )
    restore.add_argument("file", type=Path)
    summary = "light the panel in a pattern"
    pattern = add_command(
        actions, "test-pattern", _pattern, summary, card_options, yes_option
    )
    pattern.add_argument(
        "pattern", type=_word, choices=("fill", "diagonal", "grid", "off")
    )


async def _read(args: Namespace) -> None:
    groups = {}
    async with open_sign(options.connection_of(args)) as sign:
        await sign.ping()
        for group in [args.group] if args.group else sign.setting_groups:
            try:
                groups[group] = await sign.read_settings(group)
            except (RefusedError, UnsupportedError) as error:
                if args.group:
                    raise
                note(f"The controller does not tell its {group} settings: {error}")
    if args.json:
        say_json(groups)
    else:
        say_table(
            (group, name, value)
            for group, values in groups.items()
            for name, value in values.items()
        )


async def _set(args: Namespace) -> None:
    names = [name for name, _ in args.changes]
    if twice := [name for name in names if names.count(name) > 1]:
        raise UsageError(f"{twice[0]} is given twice")
    async with open_sign(options.connection_of(args)) as sign:
        await _change(sign, args.group, dict(args.changes), yes=args.yes)


async def _restore(args: Namespace) -> None:
    connection = options.connection_of(args)
    copy = await asyncio.to_thread(read_copy, args.file)
    if copy.family != connection.family:
        raise UsageError(f"{args.file} is from another family: {copy.family}")
    async with open_sign(connection) as sign:
        await _change(sign, _word(copy.group), copy.values, yes=args.yes)


async def _change(sign: Sign, group: str, wanted: Settings, *, yes: bool) -> None:
    # Writes nothing, but lets a card that takes no changes say so before the question.
    await sign.write_settings(group, {})
    present = await sign.read_settings(group)
    if unknown := [name for name in wanted if name not in present]:
        raise UsageError(f"{group} has no {unknown[0]}, only {', '.join(present)}")
    changes: Settings = {}
    for name, value in wanted.items():
        tidy = without_padding(value.strip()) if isinstance(value, str) else value
        if str(tidy) != str(present[name]):
            changes[name] = tidy
    if not changes:
        say("The controller has these settings already")
        return
    listed = ", ".join(f"{n} from {present[n]} to {v}" for n, v in changes.items())
    confirm(
        f"A wrong value can make the controller unreachable. Change {listed}?", yes=yes
    )
    copy = SettingsCopy(sign.connection.family, group, present)
    path = await asyncio.to_thread(write_copy, copy)
    kept = True
    try:
        await sign.write_settings(group, changes)
    except InvalidInputError:
        kept = False  # Nothing was sent, so the copy would only hide the useful ones.
        await asyncio.to_thread(path.unlink)
        raise
    except LinkError as error:
        raise CommandError(
            f"{error}; the controller may have taken the change, "
            "so look for it there too"
        ) from error
    finally:
        if kept:
            note(f"Saved a copy for `signlink settings restore`: {path}")
    say(f"Changed {listed}")


async def _pattern(args: Namespace) -> None:
    async with open_sign(options.connection_of(args)) as sign:
        if args.pattern == "off":
            await sign.show_test_pattern(None)
            return
        confirm(
            "A test pattern can draw the panel's full current. Go on?", yes=args.yes
        )
        await sign.show_test_pattern(args.pattern)
