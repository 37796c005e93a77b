"""Every request that we send, and the rule for what answers it."""

from dataclasses import dataclass
from datetime import datetime
from enum import IntEnum
import struct

from ...errors import InvalidInputError, PasswordError, RefusedError, check_range
from ...model import PowerSchedule
from ...programs import FIRST_YEAR, LAST_YEAR
from ..controllers import AUTO_BRIGHTNESS, BUFFER_SIZE, LAST_FOLDER, Drive, Slot
from .blocks import PLAY_INFO_SIZE, RUN_TIME_SIZE, SETTINGS_SIZE, PowerMode
from .fat import encode_stamp
from .frames import FAILURE, MAX_DATA, Body, Frame

MAX_SMALL_FILE = 988
MAX_TEMPERATURE_OFFSET = 7
RELAY_BIT = 0x10000
NAMED = struct.Struct("<HH32s")
SMALL_FILE = struct.Struct("<HH28sHBB")

_SETTING_SIZE = 5
_FOLDER_SIZE = 4
_ACCEPTED_PASSWORD_FIELDS = (0, 0xFFFF)
_LOAD_SECONDS = 24.0
_FORMAT_SECONDS = 30.0
_DISK_SECONDS = 1.0


class Code(IntEnum):
    """A command's number. Those that write settings or firmware are left out."""

    SEND_DATA = 0x00
    RECEIVE_DATA = 0x01
    SAVE_FILE = 0x02
    LOAD_FILE = 0x03
    REMOVE_FILE = 0x04
    FREE_SPACE = 0x05
    COUNT_ENTRIES = 0x06
    FORMAT = 0x07
    OLD_LED_SHOW = 0x08
    SET_CLOCK = 0x09
    LED_SHOW = 0x0A
    SETTING = 0x0B
    SWITCH = 0x0C
    MAKE_FOLDER = 0x0D
    REMOVE_FOLDER = 0x0E
    SHOW_STRING = 0x0F
    LAST_RESULT = 0x10
    PLAY_INFO = 0x12
    SMALL_FILE = 0x15
    READ_BLOCK = 0x84
    CONTROL = 0x55AA


class Setting(IntEnum):
    """What `Code.SETTING` sets."""

    POWER_SCHEDULE = 0
    BRIGHTNESS = 1
    TEMPERATURE_OFFSET = 2


class Control(IntEnum):
    """What `Code.CONTROL` does."""

    REPLAY = 0
    RESET = 1
    RELEASE = 2


class Block(IntEnum):
    """What `Code.READ_BLOCK` reads."""

    RUN_TIME = 0
    MAC = 1
    NETWORK = 2
    LED = 3


class FailedError(RefusedError):
    """The card answered with its only error code, which gives no cause."""


@dataclass(frozen=True, slots=True)
class Command:
    """A request, and what its reply looks like."""

    action: str
    """Completes "the controller refused to"."""
    body: Body
    reply_sizes: tuple[int, ...] = (0,)
    reply_arg1: int | None = None
    """What the reply holds in place of the request's `arg1`."""
    extra_time: float = 0.0
    """Seconds beyond the usual, where the usual timeout is one second."""
    private: bool = False
    """Its data, in either direction, stays out of the trace."""
    repeatable: bool = True
    may_fail: bool = False
    """A refusal tells of what was asked for, not that the command is lacking."""
    name: str | None = None
    """What to call it, where a card can lack just this use of a command."""

    def accept(self, reply: Frame) -> Body | None:
        """Return the body if it answers this command. A refusal raises."""
        body = reply.body
        if body.code != self.body.code:
            return None
        if reply.password not in _ACCEPTED_PASSWORD_FIELDS:
            raise PasswordError.of("the password")
        arg1 = self.body.arg1 if self.reply_arg1 is None else self.reply_arg1
        # After a missed command, the last result names an earlier one.
        missed = body.arg1 != arg1 and body.code == Code.LAST_RESULT
        if missed or (body.arg1 == arg1 and body.arg2 == FAILURE):
            raise FailedError.of(f"to {self.action}")
        fits = body.arg1 == arg1 and len(body.data) in self.reply_sizes
        return body if fits else None


def _name(name: str) -> bytes:
    return name.replace("/", "\\").encode("latin-1")


def _named(verb: str, code: Code, drive: int, name: str, seconds: float) -> Command:
    body = Body(code, drive, 0, NAMED.pack(0, 0, _name(name)))
    return Command(f"{verb} {name}", body, extra_time=seconds, may_fail=True)


def _check_span(offset: int, size: int) -> None:
    check_range("size", size, 1, MAX_DATA)
    check_range("offset", offset, 0, BUFFER_SIZE - size)


def send_data(offset: int, data: bytes) -> Command:
    """Write into the transfer buffer."""
    _check_span(offset, len(data))
    body = Body(Code.SEND_DATA, offset, len(data), data)
    return Command("take data", body, private=True)


def receive_data(offset: int, size: int) -> Command:
    """Read from the transfer buffer."""
    _check_span(offset, size)
    body = Body(Code.RECEIVE_DATA, offset, size)
    return Command("return data", body, (size,), private=True)


def save_file(
    drive: int, name: str, size: int, modified: datetime, seconds: float = 0.0
) -> Command:
    """Save the start of the buffer, which may take the card so many seconds."""
    check_range("size", size, 0, BUFFER_SIZE)
    data = NAMED.pack(*encode_stamp(modified), _name(name))
    body = Body(Code.SAVE_FILE, drive, size, data)
    # A power cut between two attempts would have the second save an empty buffer.
    return Command(f"save {name}", body, extra_time=seconds, repeatable=False)


def small_file(
    drive: int, name: str, data: bytes, modified: datetime, play: Slot | None = None
) -> Command:
    """Save a file, and perhaps start a playlist, in one exchange. SCL2008 only."""
    check_range("size", len(data), 0, MAX_SMALL_FILE)
    then = (1, play.number, play.drive) if play else (0, 0, 0)
    head = SMALL_FILE.pack(*encode_stamp(modified), _name(name), *then)
    body = Body(Code.SMALL_FILE, drive, len(data), head + data)
    return Command(f"save {name}", body, private=True, may_fail=True)


def load_file(drive: int, name: str) -> Command:
    """Read a file into the buffer. The result is its size."""
    seconds = (
        _DISK_SECONDS if name.endswith(".LY") or drive == Drive.RAM else _LOAD_SECONDS
    )
    return _named("load", Code.LOAD_FILE, drive, name, seconds)


def remove_file(drive: int, name: str) -> Command:
    """Remove a file."""
    return _named("remove", Code.REMOVE_FILE, drive, name, 0)


def make_folder(drive: int, name: str) -> Command:
    """Make FON or a Pxx."""
    return _named("make", Code.MAKE_FOLDER, drive, name, 0)


def remove_folder(drive: int, name: str) -> Command:
    """Remove an empty folder."""
    return _named("remove", Code.REMOVE_FOLDER, drive, name, 0)


def free_space(drive: int) -> Command:
    """Ask for a drive's free bytes."""
    return Command("tell its free space", Body(Code.FREE_SPACE, drive))


def count_entries(drive: int, folder: str) -> Command:
    """Read a directory into the buffer. The result is its number of entries."""
    data = _name(folder).ljust(_FOLDER_SIZE, b"\0")
    body = Body(Code.COUNT_ENTRIES, drive, _FOLDER_SIZE, data)
    return Command(f"list {folder or 'the drive'}", body, may_fail=bool(folder))


def format_drive(drive: int) -> Command:
    """Erase the flash or the RAM drive."""
    body = Body(Code.FORMAT, drive)
    return Command("format the drive", body, extra_time=_FORMAT_SECONDS, may_fail=True)


def set_clock(now: datetime) -> Command:
    """Set the clock."""
    year = check_range("year", now.year, FIRST_YEAR, LAST_YEAR) - FIRST_YEAR
    data = bytes.fromhex(f"{year:02}{now:%m%d0%w%H%M%S}")
    return Command("set its clock", Body(Code.SET_CLOCK, data=data))


def led_show(*, playing: bool, old: bool = False) -> Command:
    """Pause or resume the display. Old SuperComm firmware needs `old` first."""
    body = Body(Code.OLD_LED_SHOW if old else Code.LED_SHOW, playing)
    return Command("resume" if playing else "pause", body)


def _setting(what: str, setting: Setting, data: bytes) -> Command:
    body = Body(Code.SETTING, setting, _SETTING_SIZE, data.ljust(_SETTING_SIZE, b"\0"))
    return Command(f"set its {what}", body)


def set_power_schedule(schedule: PowerSchedule) -> Command:
    """Set the times that `PowerMode.TIMED` follows."""
    on, off = schedule.on, schedule.off
    data = bytes((on.minute, on.hour, off.minute, off.hour))
    return _setting("power schedule", Setting.POWER_SCHEDULE, data)


def set_brightness(level: int) -> Command:
    """Set a level from 0 to 30, or 31 for the light sensor."""
    check_range("brightness", level, 0, AUTO_BRIGHTNESS)
    return _setting("brightness", Setting.BRIGHTNESS, bytes((level,)))


def set_temperature_offset(degrees: int) -> Command:
    """Correct the temperature probe."""
    check_range("offset", degrees, -MAX_TEMPERATURE_OFFSET, MAX_TEMPERATURE_OFFSET)
    data = degrees.to_bytes(2, "little", signed=True)
    return _setting("temperature offset", Setting.TEMPERATURE_OFFSET, data)


def set_power_mode(mode: PowerMode) -> Command:
    """Switch the screen, or hand it to the schedule."""
    return Command("switch its screen", Body(Code.SWITCH, mode))


def set_relay(*, on: bool) -> Command:
    """Switch the spare output."""
    return Command("switch its relay", Body(Code.SWITCH, RELAY_BIT | on))


def show_string(left: int, top: int, width: int, height: int, text: bytes) -> Command:
    """Draw encoded text, with its codes, at the card's own coordinates."""
    if len(text) >= MAX_DATA:
        raise InvalidInputError(
            "message", f"{len(text)} bytes with its codes is over {MAX_DATA - 1}"
        )
    body = Body(Code.SHOW_STRING, left | top << 16, width | height << 16, text + b"\0")
    return Command("show the text", body, private=True, may_fail=True)


def replay(slot: Slot) -> Command:
    """Start a playlist."""
    check_range("programs", slot.number, 0, LAST_FOLDER)
    body = Body(Code.CONTROL, Control.REPLAY, slot.number | slot.drive << 8)
    return Command(f"play {slot.folder}", body)


def last_result(previous: Command) -> Command:
    """Ask whether the card's last command was of this kind, and succeeded."""
    body = Body(Code.LAST_RESULT)
    action = f"confirm the order to {previous.action}"
    return Command(action, body, reply_arg1=previous.body.code, may_fail=True)


def _read(block: Block, *sizes: int, private: bool = False) -> Command:
    action = f"return its {block.name.lower().replace('_', '-')} block"
    return Command(action, Body(Code.READ_BLOCK, 0, block), sizes, private=private)


RESET = Command("restart", Body(Code.CONTROL, Control.RESET), repeatable=False)
RELEASE = Command("release itself", Body(Code.CONTROL, Control.RELEASE))
PLAY_INFO = Command("tell what plays", Body(Code.PLAY_INFO), (PLAY_INFO_SIZE,))
RUN_TIME = _read(Block.RUN_TIME, RUN_TIME_SIZE)
LED_BLOCK = _read(Block.LED, SETTINGS_SIZE)
NETWORK_BLOCK = _read(Block.NETWORK, SETTINGS_SIZE, private=True)
# On SuperComm the network block, with its password hashes, follows the MAC block.
MAC_BLOCK = _read(Block.MAC, SETTINGS_SIZE, 2 * SETTINGS_SIZE, private=True)
