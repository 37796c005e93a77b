"""From a request's packets to the part of the card that obeys it, or fails to."""

from collections.abc import Mapping
import struct

from ...errors import FormatError
from ...sim.card import SimulatedCard
from ...sim.quirks import Quirk
from ..binary import Reader
from ..commands.base import SET, Code, SubCode
from ..commands.disk import FAILED
from ..commands.names import command_name, window_command_name
from ..frames import Packet
from .live import Live
from .window_content import Handler, RefusalError

_OUT_OF_ORDER, _REFUSED = 0x02, 0xFF
_SUCCESS_FLAG = 0x01
_FAIL_WITH_FF = {Code.DOWNLOAD_OPEN, Code.QUICK_CLOSE}
_NEWER_COMMANDS = frozenset(
    {
        Code.POWER,
        Code.CLIMATE,
        Code.RUNNING_STATE,
        Code.TEST_PATTERN,
        Code.LONG_VERSION,
        Code.DOWNLOAD_OPEN,
        Code.DOWNLOAD_READ,
        Code.DOWNLOAD_CLOSE,
        Code.FILE_ENTRY,
    }
)

type Answer = tuple[int, bytes | None]
"""A reply's flag and its data, which is None for silence."""


class Receiver:
    """Collects packets, and applies the card's quirks to each command."""

    def __init__(
        self,
        card: SimulatedCard,
        live: Live,
        commands: Mapping[int, Handler],
        window_commands: Mapping[int, Handler],
    ) -> None:
        """Take the handlers by their codes."""
        self._card = card
        self._live = live
        self._commands = commands
        self._window_commands = window_commands
        self._packets: list[bytes] = []

    def boot(self) -> None:
        """Lose a command that has arrived in part."""
        self._packets = []

    def answer(self, packet: Packet, *, old_firmware: bool) -> Answer:
        """Obey a packet. One that makes no sense raises `FormatError`."""
        request = Reader(packet.data, "the request")
        if packet.command == Code.MULTI_WINDOW:
            return self._take_packet(request, old_firmware=old_firmware)
        known = packet.command in {*self._commands, Code.INSTANT_MESSAGE}
        if not known or (old_firmware and packet.command in _NEWER_COMMANDS):
            raise request.error("is unknown")
        code = Code(packet.command)
        if quirk := self._card.quirks.commands.get(command_name(code, packet.data)):
            return _SUCCESS_FLAG, self._instead(quirk, code, packet.data)
        if code is Code.INSTANT_MESSAGE:
            return _SUCCESS_FLAG, self._live.take_instant_piece(request, packet.flag)
        return _SUCCESS_FLAG, self._commands[code](request)

    def _instead(self, quirk: Quirk, code: Code, data: bytes) -> bytes | None:
        """Return the reply of a card that does not obey. A query gets no values."""
        if quirk is Quirk.SILENT:
            return None
        refuses = quirk is Quirk.REFUSED
        if code is Code.POWER and data[:1] == SET:
            return SET + (bytes((self._card.screen_on,)) if refuses else data[1:2])
        if code in _FAIL_WITH_FF:
            return bytes((FAILED * refuses,))
        return bytes((not refuses,))

    def _take_packet(self, request: Reader, *, old_firmware: bool) -> Answer:
        size, number, last = request.unpack("<HBB")
        if number == 0:
            self._packets = []
        if number != len(self._packets) or not size:
            self._packets = []
            return _OUT_OF_ORDER, bytes(4)
        self._packets.append(request.take(size))
        code, result, answer = self._packets[0][0], 0, b""
        if number == last:
            payload, self._packets = b"".join(self._packets), []
            if code not in SubCode or (old_firmware and code == SubCode.PURE_TEXT):
                raise request.error("is unknown")
            quirk = self._card.quirks.commands.get(
                window_command_name(SubCode(code)) or ""
            )
            if quirk is Quirk.SILENT:
                return 0, None
            if quirk is Quirk.REFUSED:
                result = _REFUSED
            elif not quirk:
                result, answer = self._obey(payload)
        return result, struct.pack("<HxxB", len(answer) + 1, code) + answer

    def _obey(self, payload: bytes) -> tuple[int, bytes]:
        handler = self._window_commands[payload[0]]
        try:
            return 0, handler(Reader(payload, "the request", 1)) or b""
        except RefusalError as refusal:
            return refusal.result, b""
        except FormatError:
            return _REFUSED, b""
