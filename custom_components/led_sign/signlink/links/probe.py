"""Send a datagram to several hosts, and collect the answers."""

import asyncio
from collections.abc import Sequence
from contextlib import suppress
from ipaddress import IPv4Address
from math import ceil
import socket
from typing import override

_MOST_ANSWERS = 512
_LONGEST_ANSWER = 2048
_LOOKUP_SECONDS = 3.0
# A datagram can be lost, and a busy card can miss one.
_REPEAT_SECONDS = 0.5


async def resolve(host: str) -> str:
    """Return a host's IPv4 address, the only kind that cards have, or raise OSError."""
    with suppress(ValueError):
        return str(IPv4Address(host))
    try:
        async with asyncio.timeout(_LOOKUP_SECONDS):
            found = await asyncio.get_running_loop().getaddrinfo(
                host, None, family=socket.AF_INET, type=socket.SOCK_DGRAM
            )
    except ValueError as error:
        raise OSError("that is not a host name") from error
    except TimeoutError as error:
        raise OSError("looking up the name took too long") from error
    return str(found[0][4][0])


def local_host(*addresses: str) -> str:
    """Return what to bind to reach these addresses: loopback, if that is enough."""
    if all(IPv4Address(address).is_loopback for address in addresses):
        return "127.0.0.1"
    return "0.0.0.0"  # noqa: S104 - the route to a card may be on any interface


class _Answers(asyncio.DatagramProtocol):
    def __init__(self, wanted: int, *, one_target: bool) -> None:
        self.pairs: dict[tuple[bytes, str], None] = {}
        self.over = asyncio.Event()
        self.closed = asyncio.Event()
        self._wanted = wanted
        self._one_target = one_target

    @override
    def datagram_received(self, data: bytes, addr: tuple[str, int]) -> None:
        if len(data) <= _LONGEST_ANSWER and len(self.pairs) < self._wanted:
            self.pairs[data, addr[0]] = None
            if len(self.pairs) == self._wanted:
                self.over.set()

    @override
    def error_received(self, exc: Exception) -> None:
        if self._one_target:
            self.over.set()

    @override
    def connection_lost(self, exc: Exception | None) -> None:
        self.closed.set()


def _open_socket(addresses: Sequence[str], *, report_closed: bool) -> socket.socket:
    sock = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    try:
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        # Connecting would also report a closed port, but would drop an answer that
        # comes from another port.
        if report_closed and (option := getattr(socket, "IP_RECVERR", None)):
            sock.setsockopt(socket.IPPROTO_IP, option, 1)
        sock.bind((local_host(*addresses), 0))
    except OSError:
        sock.close()
        raise
    return sock


async def probe(
    payload: bytes,
    targets: Sequence[str],
    port: int,
    seconds: float,
    *,
    first_only: bool = False,
) -> list[tuple[bytes, str]]:
    """Return each distinct answer within so many seconds, with its sender's address.

    The probe is repeated, and a target that fails is skipped. `first_only` returns
    at the first answer, or when a single target's port is reported closed.
    """
    looked_up = await asyncio.gather(*map(resolve, targets), return_exceptions=True)
    addresses = [found for found in dict.fromkeys(looked_up) if isinstance(found, str)]
    if not addresses:
        return []
    one_target = first_only and len(addresses) == 1
    answers = _Answers(1 if first_only else _MOST_ANSWERS, one_target=one_target)
    try:
        transport, _ = await asyncio.get_running_loop().create_datagram_endpoint(
            lambda: answers, sock=_open_socket(addresses, report_closed=one_target)
        )
    except OSError:
        return []
    try:
        rounds = max(1, ceil(seconds / _REPEAT_SECONDS))
        for _ in range(rounds):
            for address in addresses:
                transport.sendto(payload, (address, port))
            with suppress(TimeoutError):
                async with asyncio.timeout(seconds / rounds):
                    await answers.over.wait()
                break
    finally:
        transport.abort()
    await answers.closed.wait()
    return list(answers.pairs)
