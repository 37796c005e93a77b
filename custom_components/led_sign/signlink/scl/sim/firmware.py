"""What a simulated card does with each command."""

from collections.abc import Callable
from datetime import datetime, time
from ipaddress import IPv4Address
import struct
from typing import ClassVar, Protocol

from ...model import Panel, PowerSchedule
from ...programs import FIRST_YEAR
from ...sim.quirks import Quirk, Quirks
from ..controllers import AUTO_BRIGHTNESS, BUFFER_SIZE, Controller, Drive, Slot
from ..formats.fonts import Font
from ..wire import blocks
from ..wire.blocks import PowerMode
from ..wire.commands import (
    MAX_TEMPERATURE_OFFSET,
    NAMED,
    RELAY_BIT,
    SMALL_FILE,
    Block,
    Code,
    Control,
    Setting,
)
from ..wire.fat import decode_stamp, encode_entries, possible_moment, upper
from ..wire.frames import FAILURE, MAX_DATA, Body, password_hash
from ..wire.names import command_name
from .disk import Disk, TransferBuffer
from .flaws import Flaws

type _Result = bool | int | bytes
"""Success or failure, a number, or data."""

# No source says what a missing probe reads. This is outside any probe's range.
_NO_TEMPERATURE = -0x8000
_FIRST_ACCESS_HASH = 38
_READS_FASTER = 90 / 24


class Card(Protocol):
    """What the commands work on. `SimulatedScl` explains each."""

    controller: ClassVar[Controller]
    panel: Panel
    quirks: Quirks
    flaws: Flaws
    address: int
    password: str
    mac: str
    name: str
    firmware: str
    tells_settings: bool
    drives: dict[str, Disk]
    buffer: TransferBuffer
    flash_writes: int
    reply_after: float
    deaf_after: float
    last_result: Body
    last_string: bytes | None
    playing: Slot
    playlist: bytes
    fonts: dict[int, Font | None]
    paused: bool
    clock: datetime
    screen_on: bool
    power_mode: PowerMode
    times: PowerSchedule
    brightness: int
    relay: bool
    temperature_offset: int
    humidity: int | None

    @property
    def reading(self) -> int | None:
        """Return the corrected temperature."""

    @property
    def program(self) -> int:
        """Return the place in the playlist of the program that plays."""

    def replay(self, slot: Slot) -> bool:
        """Start a playlist."""

    def boot(self) -> None:
        """Start afresh."""


def answer(card: Card, request: Body) -> Body | None:
    """Return what a card with its quirks and flaws replies, if anything."""
    name = command_name(request)
    quirk = card.quirks.commands.get(name)
    far = name in {"send_data", "receive_data"} and request.arg1 >= BUFFER_SIZE // 2
    if quirk is Quirk.SILENT or (far and card.flaws.silent_at_buffer_end):
        return None
    if quirk:
        result = FAILURE if quirk is Quirk.REFUSED else 0
        card.last_result = Body(Code.LAST_RESULT, request.code, result)
        return Body(request.code, request.arg1, result)
    reply = obey(card, request)
    return None if name == "restart" and card.quirks.restarts_without_reply else reply


def obey(card: Card, request: Body) -> Body:
    """Carry a request out, and return the reply."""
    if request.code == Code.LAST_RESULT:
        return card.last_result
    try:
        result = _HANDLERS[request.code](card, request)
    except LookupError, ValueError, struct.error:
        result = False
    if isinstance(result, bytes):
        reply = Body(request.code, request.arg1, len(result), result)
    else:
        reply = Body(request.code, request.arg1, FAILURE if result is False else result)
    card.last_result = Body(Code.LAST_RESULT, request.code, reply.arg2)
    return reply


def _name(field: bytes) -> str:
    name = field.partition(b"\0")[0].decode("latin-1")
    if "/" in name:
        raise ValueError("a card takes only backslashes")
    return upper(name).replace("\\", "/")


def _disk(card: Card, request: Body) -> Disk:
    return card.drives[Drive(request.arg1).label]


def _written(card: Card, request: Body, *, done: bool) -> bool:
    card.flash_writes += done and request.arg1 != Drive.RAM
    return done


def _work_on_flash(card: Card, request: Body, size: float) -> None:
    if card.quirks.flash_rate and request.arg1 != Drive.RAM:
        card.reply_after = size / card.quirks.flash_rate


def _save_buffer(card: Card, request: Body, name: bytes, at: datetime | None) -> bool:
    data = card.buffer.read(0, request.arg2)
    at = None if card.flaws.ignores_file_times else at
    if saved := _disk(card, request).save(_name(name), data, at):
        _work_on_flash(card, request, len(data))
    if card.flaws.save_empties_buffer:
        card.buffer = TransferBuffer()
    return _written(card, request, done=saved)


def _send_data(card: Card, request: Body) -> _Result:
    if request.arg2 != len(request.data) or request.arg1 + request.arg2 > BUFFER_SIZE:
        return False
    card.buffer.write(request.arg1, request.data)
    return request.arg2


def _receive_data(card: Card, request: Body) -> _Result:
    if request.arg2 > MAX_DATA or request.arg1 + request.arg2 > BUFFER_SIZE:
        return False
    return card.buffer.read(request.arg1, request.arg2)


def _save(card: Card, request: Body) -> _Result:
    clock, day, name = NAMED.unpack(request.data)
    saved = request.arg2 <= BUFFER_SIZE and _save_buffer(
        card, request, name, decode_stamp(clock, day)
    )
    return saved and request.arg2


def _small_file(card: Card, request: Body) -> _Result:
    clock, day, name, replay, number, drive = SMALL_FILE.unpack_from(request.data)
    data = request.data[SMALL_FILE.size :]
    if not card.controller.is_scl2008 or len(data) != request.arg2:
        return False
    card.buffer.write(0, data)
    done = _save_buffer(card, request, name, decode_stamp(clock, day))
    return done and (not replay or card.replay(Slot(drive, number))) and len(data)


def _load(card: Card, request: Body) -> _Result:
    data = _disk(card, request)[_name(NAMED.unpack(request.data)[2])]
    card.buffer.write(0, data[:BUFFER_SIZE])
    _work_on_flash(card, request, len(data) / _READS_FASTER)
    return len(data)


def _by_name(
    change: Callable[[Disk, str], bool],
) -> Callable[[Card, Body], _Result]:
    def handle(card: Card, request: Body) -> _Result:
        name = _name(NAMED.unpack(request.data)[2])
        return _written(card, request, done=change(_disk(card, request), name))

    return handle


def _count_entries(card: Card, request: Body) -> _Result:
    disk, folder = _disk(card, request), _name(request.data)
    if folder and folder not in disk.folders:
        return False
    entries = disk.entries(folder)
    card.buffer.write(0, encode_entries(entries))
    return len(entries)


def _format(card: Card, request: Body) -> _Result:
    if request.arg1 == Drive.SD:
        return False
    _disk(card, request).erase()
    return _written(card, request, done=True)


def _set_clock(card: Card, request: Body) -> _Result:
    year, month, day, _, hour, minute, second = map(int, request.data.hex(" ").split())
    if now := possible_moment(FIRST_YEAR + year, month, day, hour, minute, second):
        card.clock = now
    return now is not None


def _led_show(card: Card, request: Body) -> _Result:
    card.paused = not request.arg1
    return True


def _setting(card: Card, request: Body) -> _Result:
    data = request.data
    offset = int.from_bytes(data[:2], "little", signed=True)
    match request.arg1:
        case Setting.POWER_SCHEDULE:
            card.times = PowerSchedule(time(data[1], data[0]), time(data[3], data[2]))
        case Setting.BRIGHTNESS if data[0] <= AUTO_BRIGHTNESS:
            card.brightness = data[0]
        case Setting.TEMPERATURE_OFFSET if abs(offset) <= MAX_TEMPERATURE_OFFSET:
            card.temperature_offset = offset
        case _:
            return False
    card.flash_writes += 1
    return True


def _switch(card: Card, request: Body) -> _Result:
    if request.arg1 & RELAY_BIT:
        card.relay = bool(request.arg1 & 1)
    else:
        card.power_mode = PowerMode(request.arg1)
    return True


def _show_string(card: Card, request: Body) -> _Result:
    card.last_string = request.data.partition(b"\0")[0]
    return True


def _control(card: Card, request: Body) -> _Result:
    if Control(request.arg1) is Control.REPLAY:
        return card.replay(Slot(*divmod(request.arg2, 0x100)))
    if request.arg1 == Control.RESET:
        card.boot()
        card.deaf_after = card.quirks.restart_seconds
    return True


def _read_block(card: Card, request: Body) -> _Result:
    block = Block(request.arg2)
    if block is Block.RUN_TIME:
        return _run_time(card)
    if not card.tells_settings:
        return False
    if not card.controller.is_scl2008:
        return block is Block.MAC and mac_block(card) + network_block(card)
    read = {Block.MAC: mac_block, Block.NETWORK: network_block, Block.LED: _led_block}
    return read[block](card)


def _run_time(card: Card) -> bytes:
    now = card.clock
    return blocks.RUN_TIME.pack(
        card.firmware.encode(),
        b"F100",
        card.playlist.count(b"MainScreen"),
        0,
        card.controller.storage is Drive.SD,
        card.humidity or 0,
        _NO_TEMPERATURE if card.reading is None else card.reading,
        card.screen_on,
        card.playing.number,
        card.playing.drive,
        *(now.second, now.minute, now.hour, now.day, now.month, now.isoweekday() % 7),
        (now.year - FIRST_YEAR) & 0xFFFF,
        card.brightness,
        b"",
        card.power_mode,
        0,
        card.relay,
        len(card.fonts),
    )


def _led_block(card: Card) -> bytes:
    on, off = card.times.on, card.times.off
    return blocks.LED.pack(
        card.brightness,
        *(on.minute, on.hour, off.minute, off.hour),
        card.temperature_offset,
        card.panel.width,
        card.panel.height,
        blocks.LED_VALID,
    )


def mac_block(card: Card) -> bytes:
    """Return the block that holds the MAC address."""
    return blocks.MAC.pack(bytes.fromhex(card.mac), card.controller.title.encode())


def network_block(card: Card, host: str = "127.0.0.1") -> bytes:
    """Return the network block, which holds the password's hash as a card's does."""
    addresses = (IPv4Address(a).packed for a in (host, "255.0.0.0", "127.0.0.1"))
    block = bytearray(blocks.NETWORK.pack(card.name.encode(), *addresses, card.address))
    struct.pack_into("<H", block, _FIRST_ACCESS_HASH, password_hash(card.password))
    return bytes(block)


_HANDLERS: dict[int, Callable[[Card, Body], _Result]] = {
    Code.SEND_DATA: _send_data,
    Code.RECEIVE_DATA: _receive_data,
    Code.SAVE_FILE: _save,
    Code.LOAD_FILE: _load,
    Code.REMOVE_FILE: _by_name(Disk.remove),
    Code.FREE_SPACE: lambda card, request: _disk(card, request).free,
    Code.COUNT_ENTRIES: _count_entries,
    Code.FORMAT: _format,
    Code.OLD_LED_SHOW: _led_show,
    Code.SET_CLOCK: _set_clock,
    Code.LED_SHOW: _led_show,
    Code.SETTING: _setting,
    Code.SWITCH: _switch,
    Code.MAKE_FOLDER: _by_name(Disk.make_folder),
    Code.REMOVE_FOLDER: _by_name(Disk.remove_folder),
    Code.SHOW_STRING: _show_string,
    Code.PLAY_INFO: lambda card, _: bytes((*card.playing, card.program)) + bytes(4),
    Code.SMALL_FILE: _small_file,
    Code.READ_BLOCK: _read_block,
    Code.CONTROL: _control,
}
