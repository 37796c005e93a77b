"""A TCP connection to a card."""

import asyncio
from typing import override

from .base import StreamLink


class TcpLink(StreamLink):
    """A connection to a host and port."""

    reopening_drops_late_replies = True

    def __init__(self, host: str, port: int) -> None:
        """Remember where to connect."""
        self.host = host
        self.port = port
        self.name = f"{host}:{port}"

    @override
    async def connect(self, protocol: asyncio.Protocol) -> asyncio.WriteTransport:
        loop = asyncio.get_running_loop()
        try:
            transport, _ = await loop.create_connection(
                lambda: protocol, self.host, self.port
            )
        except ValueError as error:
            raise OSError("that is not a host name") from error
        return transport
