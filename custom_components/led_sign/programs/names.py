"""The names of a sign's stored programs."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..board.board import Board
from ..coordinator import SignCoordinator
from ..signlink.errors import InvalidInputError, Reason
from ..signlink.model import StoredProgram
from .flash import Flash

ALL = "all"
# Offered for a card that cannot list its programs.
_NUMBERED = range(1, 11)


@dataclass(frozen=True, slots=True)
class ProgramNames:
    """Turns names into numbers, and back."""

    coordinator: SignCoordinator
    board: Board
    flash: Flash
    renamed: Mapping[int, str]

    def choices(self) -> dict[str, tuple[int, ...]]:
        """Return each option of the program select, with what it plays."""
        stored = self.flash.programs
        if stored is None:
            stored = [StoredProgram(n) for n in sorted({*_NUMBERED, *self.renamed})]
        choices: dict[str, tuple[int, ...]] = {ALL: ()}
        for program in stored:
            name = self.of(program)
            while name in choices:
                name = f"{name} ({program.number})"
            choices[name] = (program.number,)
        return choices

    def of(self, program: StoredProgram) -> str:
        """Return what people call a program."""
        return self.renamed.get(program.number) or program.name or str(program.number)

    def current(self) -> str | None:
        """Return the option that plays: as the card tells it, else as last chosen."""
        status, chosen = self.coordinator.data, self.board.programs
        if status.program is not None and (chosen or not status.on_own_playlist):
            chosen = (status.program,)
        choices = self.choices().items()
        return next((name for name, numbers in choices if numbers == chosen), None)

    def numbers(self, name: str, field: str) -> tuple[int, ...]:
        """Return what a number, or a name in any letter case, plays."""
        if name.isdecimal() and len(name) < len(str(2**32)):
            return (int(name),)
        choices = self.choices()
        for option, numbers in choices.items():
            if option.casefold() == name.casefold():
                return numbers
        raise InvalidInputError(
            field,
            Reason.of(
                "unknown_program",
                "{value} is not a number or one of {choices}",
                value=f"'{name}'",
                choices=", ".join(choices),
            ),
        )
