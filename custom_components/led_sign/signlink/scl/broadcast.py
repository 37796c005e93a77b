"""One command to many cards at once, confirmed by each."""

from collections.abc import Sequence
from contextlib import AsyncExitStack

from ..errors import InvalidInputError, SignError
from ..links.bus import Bus, Peer
from ..links.udp import UdpLink
from .driver.channel import Channel
from .driver.sign import SclSign
from .wire.commands import Command

_SETTLE_SECONDS = 0.05


async def broadcast(
    signs: Sequence[SclSign], command: Command, address: str | None = None
) -> dict[SclSign, SignError | None]:
    """Send once to all, and again to each sign that does not confirm it.

    The signs share a serial port, or a UDP port and this broadcast `address`. Every
    card of their kind there obeys, listed or not. Return each sign's error, if any.
    """
    _check(signs, command, address)
    errors: dict[SclSign, SignError | None] = dict.fromkeys(signs)
    async with AsyncExitStack() as stack:
        # One order for all callers, so that two broadcasts cannot wait for each other.
        channels = {
            sign: await stack.enter_async_context(sign.direct(command))
            for sign in sorted(errors, key=id)
        }
        for sign in errors:
            # Else an earlier command of the same kind would pass for this one.
            try:
                await sign.ping()
            except SignError as error:
                errors[sign] = error
        await _send(channels[signs[0]], command, signs[0].connection.port, address)
        for sign in (sign for sign in channels if not errors[sign]):
            try:
                if not await sign.last_result(command):
                    await channels[sign].ask(command)
            except SignError as error:
                errors[sign] = error
    return errors


def _check(signs: Sequence[SclSign], command: Command, address: str | None) -> None:
    if not command.repeatable or any(command.reply_sizes):
        raise InvalidInputError(
            "command", "only what is safe to repeat and returns no data is broadcast"
        )
    wires = {
        (
            sign.controller.name,
            (sign.connection.port, sign.connection.password)
            if sign.connection.host
            else sign.peer.bus,
        )
        for sign in signs
    }
    if len(wires) != 1:
        raise InvalidInputError(
            "signs", "they must be of one kind, with one port and one password"
        )
    if bool(address) != bool(signs[0].connection.host):
        raise InvalidInputError("address", "a network needs one, a serial port none")


async def _send(
    channel: Channel, command: Command, port: int | None, address: str | None
) -> None:
    frame = channel.broadcast_frame(command)
    if address and port:
        peer = Peer(Bus(UdpLink(address, port)))
        try:
            await peer.send(frame, _SETTLE_SECONDS)
        finally:
            await peer.close()
    else:
        await channel.peer.send(frame, _SETTLE_SECONDS)
