"""Lists what programs and automations may rely on, one fact to a line.

At a release: python -m tests.project.public_names > tests/project/released/VERSION.txt
"""

from annotationlib import Format
from argparse import ArgumentParser
from enum import Enum
from importlib import import_module
import inspect
from pathlib import Path
import pkgutil
import sys
from unittest.mock import patch

import yaml

import signlink
from signlink.cli import main

# The modules that the docs name, with all that is in them.
MODULES = """
    backup colors effects errors families memory model programs scene sign variables
    links.serial links.tcp links.udp render.markup render.preview render.drawing
    cpower.commands cpower.formats cpower.discovery cpower.driver.sign
    scl.wire scl.formats scl.discovery scl.broadcast scl.content.card_fonts
    scl.driver.sign sim.servers sim.faults
"""
EXPORTS = ("signlink", "signlink.render", "signlink.sim.cpower", "signlink.sim.scl")
SINGLE_NAMES = ("signlink.scl.driver.console.TextStyle", "signlink.sim.wire.Line")


def parameters(function):
    """Return each parameter: * marks one by keyword only, and = an optional one."""
    signature = inspect.signature(function, annotation_format=Format.STRING)
    return [
        "*" * (p.kind is p.KEYWORD_ONLY) + p.name + "=" * _is_optional(p)
        for p in signature.parameters.values()
        if p.name != "self"
    ]


def _is_optional(parameter):
    gathers = parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
    return gathers or parameter.default is not parameter.empty


def _is_ours(thing):
    return getattr(thing, "__module__", "").startswith("signlink")


def _describe(name, thing):
    is_class = inspect.isclass(thing)
    made = is_class and not issubclass(thing, Enum) and _is_ours(thing.__init__)
    if made or inspect.isfunction(thing):
        yield " ".join([f"{name}()", *parameters(thing)])
    else:
        yield name
    for own in sorted(dir(thing)) if is_class else ():
        member = inspect.getattr_static(thing, own, None)
        member = getattr(member, "__func__", member)
        if own.startswith("_"):
            continue
        if inspect.isfunction(member) and _is_ours(member):
            yield " ".join([f"{name}.{own}()", *parameters(getattr(thing, own))])
        elif isinstance(member, property | Enum):
            yield f"{name}.{own}"


def _modules():
    for short in MODULES.split():
        yield (module := import_module(f"signlink.{short}"))
        for inner in pkgutil.iter_modules(getattr(module, "__path__", ())):
            yield import_module(f"{module.__name__}.{inner.name}")


def library():
    for module in map(import_module, EXPORTS):
        for name in module.__all__:
            yield from _describe(f"{module.__name__}.{name}", getattr(module, name))
    for module in _modules():
        for name, thing in vars(module).items():
            is_own = getattr(thing, "__module__", None) == module.__name__
            if is_own and not name.startswith("_") and callable(thing):
                if name in signlink.__all__ and thing is getattr(signlink, name):
                    yield f"{module.__name__}.{name}"
                else:
                    yield from _describe(f"{module.__name__}.{name}", thing)
    for name in SINGLE_NAMES:
        yield from _describe(name, pkgutil.resolve_name(name))


def _flags(parser):
    actions = parser._actions  # noqa: SLF001 - argparse has no other way to list them
    flags = sorted(flag for action in actions for flag in action.option_strings)
    yield f"command {parser.prog.removeprefix('signlink').strip()}: {' '.join(flags)}"
    for action in actions:
        if isinstance(action.choices, dict):
            for inner in action.choices.values():
                yield from _flags(inner)


def commands():
    with (
        patch.object(ArgumentParser, "parse_known_args", autospec=True) as parse,
        patch("sys.stderr"),
    ):
        main([])
    yield from _flags(parse.call_args.args[0])


def _fields(fields):
    for name, field in fields.items():
        yield from _fields(field["fields"]) if "fields" in (field or {}) else [name]


def actions():
    described = Path(signlink.__file__).resolve().parents[1] / "services.yaml"
    for name, action in yaml.safe_load(described.read_text()).items():
        yield f"action {name}: {' '.join(sorted(_fields(action.get('fields', {}))))}"


if __name__ == "__main__":
    lines = dict.fromkeys([*library(), *commands(), *actions()])
    sys.stdout.write("".join(f"{line.rstrip()}\n" for line in lines))
