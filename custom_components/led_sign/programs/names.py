"""The names of a sign's stored programs."""

from ..runtime import LedSign
from ..signlink.errors import InvalidInputError
from ..signlink.model import StoredProgram

ALL = "all"
# Offered for a card that cannot list its programs.
_NUMBERED = range(1, 11)


def program_choices(led: LedSign) -> dict[str, tuple[int, ...]]:
    """Return each option of the program select, with what it plays."""
    renamed = led.options.program_names
    stored = led.coordinator.programs
    if stored is None:
        stored = [StoredProgram(number) for number in sorted({*_NUMBERED, *renamed})]
    choices: dict[str, tuple[int, ...]] = {ALL: ()}
    for program in stored:
        name = renamed.get(program.number) or program.name or str(program.number)
        while name in choices:
            name = f"{name} ({program.number})"
        choices[name] = (program.number,)
    return choices


def current_program(led: LedSign) -> str | None:
    """Return the option that plays: as the card tells it, else as last chosen."""
    status, playing = led.coordinator.data, led.board.programs
    if status.program is not None and (playing or not status.on_own_playlist):
        playing = (status.program,)
    choices = program_choices(led).items()
    return next((name for name, numbers in choices if numbers == playing), None)


def program_numbers(led: LedSign, name: str, field: str) -> tuple[int, ...]:
    """Return what a number, or a name in any letter case, plays."""
    if name.isdecimal() and len(name) < len(str(2**32)):
        return (int(name),)
    choices = program_choices(led)
    for option, numbers in choices.items():
        if option.casefold() == name.casefold():
            return numbers
    raise InvalidInputError(
        field, f"'{name}' is not a number or one of {', '.join(choices)}"
    )
