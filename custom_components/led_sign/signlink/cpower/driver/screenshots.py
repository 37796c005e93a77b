"""The screen as the card itself sees it."""

import asyncio

from PIL.Image import Image

from ...errors import FormatError, UnsupportedError
from ...links.turns import Urgency, urgency
from ..commands import watch
from ..commands.watch import LARGE_PACKET, SMALL_PACKET, Snapshot
from ..formats.pictures import decode_snapshot
from .channel import Channel


class Screenshots:
    """Fetches one at a time, since the card holds one."""

    def __init__(self, channel: Channel) -> None:
        """Choose packets that an alert can wait for on this link."""
        self._channel = channel
        is_slow = channel.peer.bus.link.baudrate
        self._start = watch.take_snapshot(SMALL_PACKET if is_slow else LARGE_PACKET)
        self._fetching = asyncio.Lock()

    async def describe(self) -> Snapshot | None:
        """Return the screen's size and colours, if the card tells. Fetches nothing."""
        if self._fetching.locked():
            return None
        async with self._fetching:
            return await self._channel.poll(self._start)

    async def fetch(self) -> Image:
        """Return the screen in RGB, after all other traffic."""
        async with self._fetching:
            with urgency(Urgency.BULK):
                shot = await self._channel.poll(self._start)
                if not (shot and shot.length and shot.packet_size):
                    raise UnsupportedError("screenshots")
                planes = await self._planes(shot)
        return await asyncio.to_thread(
            decode_snapshot, planes, shot.width, shot.height, shot.screen
        )

    async def _planes(self, shot: Snapshot) -> bytes:
        planes, number = bytearray(), 0
        while left := shot.length - len(planes):
            number += 1
            query = watch.snapshot_packet(number, shot.packet_size)
            packet = await self._channel.run(query)
            expected = shot.status.snapshot, number, len(planes)
            if (packet.snapshot, packet.number, packet.offset) != expected or not (
                0 < len(packet.data) <= left
            ):
                raise FormatError("the screenshot's packets do not belong together")
            planes += packet.data
        return bytes(planes)
