"""The driver's parts, and the commands that only these cards have."""

from collections.abc import AsyncIterator
from contextlib import AbstractAsyncContextManager, asynccontextmanager
from dataclasses import replace
from pathlib import Path

from ...errors import InvalidInputError
from ...links.bus import Peer
from ...memory import Memory
from ...model import Connection, KeepCopy, Panel
from ...render import Renderer
from ...scene import Box
from ...sign import Sign
from ..content.regions import Painter
from ..controllers import SCENE_SLOT, Controller, Drive
from ..formats.text import TextCode
from ..wire import commands
from ..wire.blocks import PlayInfo, RunTime
from ..wire.commands import Command
from ..wire.fat import folder_of, is_folder, tidy_name
from ..wire.frames import Body
from .buffer import Buffer
from .channel import Channel
from .console import Console, TextStyle, string_command
from .controls import Controls
from .playback import Playback
from .publisher import Publisher
from .screen import Screen
from .storage import Storage


def is_reserved(drive: Drive, name: str) -> bool:
    """Return whether a name is the scenes' folder, or in it."""
    return drive is Drive.RAM and SCENE_SLOT.folder in {name, folder_of(name)}


class SclBase(Sign):
    """All of `SclSign` that is not the family-neutral interface."""

    def __init__(
        self,
        controller: Controller,
        connection: Connection,
        panel: Panel,
        peer: Peer,
        renderer: Renderer,
        memory: Memory,
    ) -> None:
        """Use `create_sign` rather than this. Nothing is sent yet."""
        panel = replace(panel, shades=not controller.is_scl2008)
        super().__init__(connection, panel, peer, renderer, memory)
        self.controller = controller
        self.capabilities = controller.capabilities
        self._painter = painter = Painter(controller, panel, renderer)
        try:
            painter.encoding.check_size(panel.width, panel.height)
            self._channel = Channel(controller, connection, peer)
        except InvalidInputError:
            peer.bus.peers.discard(peer)  # Nobody will be able to close this sign.
            raise
        self._buffer = buffer = Buffer(self._channel)
        self._storage = storage = Storage(buffer)
        self._playback = playback = Playback(buffer, memory)
        self._screen = Screen(painter, buffer, playback, storage)
        self._publisher = Publisher(painter, buffer, playback, storage, memory)
        self._console = Console(buffer, memory)
        self._controls = controls = Controls(self._channel, memory)
        self._groups = {"network": controls.network_group}
        if controller.is_scl2008:
            self._groups["led"] = controls.led_group
        self.setting_groups = tuple(self._groups)

    def _place(self, name: str, drive: str | None) -> tuple[Drive, str]:
        return self.controller.drive(drive), tidy_name(name)

    async def run_time(self) -> RunTime:
        """Read the run-time block."""
        return await self._controls.run_time()

    async def play_info(self) -> PlayInfo:
        """Ask which playlist, program and items play."""
        return await self._playback.info()

    async def make_folder(self, name: str, drive: str | None = None) -> None:
        """Make FON or one of P00 to P99."""
        on, name = self._place(name, drive)
        if not is_folder(name) or is_reserved(on, name):
            raise InvalidInputError("name", f"{name} is not FON or a free Pxx")
        await self._channel.ask(commands.make_folder(on, name))

    async def show_string(
        self,
        *parts: str | TextCode,
        box: Box | None = None,
        style: TextStyle | None = None,
    ) -> None:
        """Write over what plays, in an installed font. Only codes are obeyed."""
        await self.execute(
            string_command(self._painter, parts, box, style or TextStyle())
        )

    async def install_font(
        self, ttf: Path, width: int, height: int, charset: str, keep_copy: KeepCopy
    ) -> int:
        """Store a font, which the card loads at its next start. Return its number."""
        return await self._publisher.install_font(
            ttf, width, height, charset, keep_copy
        )

    def paused(self) -> AbstractAsyncContextManager[None]:
        """Stop the display for a block. After an outage, `recover` resumes it."""
        return self._console.paused()

    async def release(self) -> None:
        """Tell the card that other clients may have it."""
        await self._channel.ask(commands.RELEASE)

    async def last_result(self, command: Command) -> bool:
        """Return whether the card's last command was of this kind, and succeeded."""
        return await self._channel.attempt(commands.last_result(command))

    async def execute(self, command: Command) -> Body:
        """Send any command of `wire.commands` as it is, and return the reply."""
        async with self.direct(command) as channel:
            return await channel.ask(command)

    @asynccontextmanager
    async def direct(self, command: Command) -> AsyncIterator[Channel]:
        """Keep scenes and transfers off the card while a command goes round them."""
        async with self._buffer.overtake():
            self._console.expect(command)
            self.forget()
            yield self._channel
