"""Points on which the sources leave open what a real SCL card does."""

from dataclasses import dataclass


@dataclass(slots=True)
class Flaws:
    """Each is off in a card that behaves as the driver would wish."""

    save_empties_buffer: bool = False
    silent_at_buffer_end: bool = False
    """It ignores whatever reaches into the upper half of the buffer."""
    replay_falls_through: bool = False
    """For a missing playlist it searches as in manual 1.2, and ends in test mode."""
    keeps_old_pixels: bool = False
    """A new playlist leaves the screen outside its areas as it was."""
    gapless_effects: bool = False
    """It numbers effects as a later library does, and shows no item with another."""
    ignores_timer_3: bool = False
    """It reads only the first two of a program's timers."""
    ignores_file_times: bool = False
