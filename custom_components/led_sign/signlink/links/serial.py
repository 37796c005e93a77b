"""A serial port: RS-232, RS-485, or one reached by a URL such as socket://."""

import asyncio
import re
from typing import override

import serialx

from .base import StreamLink


class SerialLink(StreamLink):
    """A port at 8N1."""

    baudrate: int
    connect_timeout = 10.0

    def __init__(self, device: str, baudrate: int) -> None:
        """Remember what to open."""
        self.device = device
        self.baudrate = baudrate
        # A proxy's URL can hold a key or a password, and the name reaches logs.
        self.name = re.sub(r"(?<=://)[^/]*@|\?.*", "", device)

    @property
    @override
    def place(self) -> str:
        return self.device

    @override
    async def connect(self, protocol: asyncio.Protocol) -> asyncio.WriteTransport:
        try:
            transport, _ = await serialx.create_serial_connection(
                asyncio.get_running_loop(), lambda: protocol, self.device, self.baudrate
            )
        except OSError:
            raise
        except Exception as error:
            # Each of serialx's back ends has errors of its own, termios among them.
            raise OSError(str(error).replace(self.device, self.name)) from error
        return transport
