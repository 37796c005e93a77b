"""Every question that a card can be asked without changing it."""

from collections.abc import Awaitable, Callable
from functools import partial

from ...sign import Settings
from ..commands import card, plans, templates, watch
from . import settings
from .channel import Channel
from .window_commands import WindowCommands

type Queries = dict[str, Callable[[], Awaitable[object]]]


async def echo(channel: Channel, data: bytes) -> bytes:
    """Return what the card makes of these bytes."""
    command = card.echo(data)
    # Old firmware's reply equals the request: the bus must know its adapter first.
    await channel.line.knock()
    return await channel.run(command)


def read_only(
    channel: Channel, window_commands: WindowCommands, about_files: Queries
) -> Queries:
    """Return the queries by name, each with a result that holds no secret."""

    async def echoes() -> bool:
        return await echo(channel, card.echo().data) == card.echo().data

    async def network() -> Settings:
        return {"port": (await settings.read(channel, "network"))["port"]}

    async def template_mode() -> list[object]:
        if not (status := await window_commands.run(templates.status())).active:
            return [status]
        queries = templates.list_programs(), plans.list_plans()
        return [status, *[await window_commands.run(query) for query in queries]]

    ask = channel.run
    return {
        "version": partial(ask, card.version()),
        "long_version": partial(ask, card.versions(), quick=True),
        "echo": echoes,
        "clock": partial(ask, card.clock()),
        "brightness": partial(ask, card.brightness()),
        "power": partial(ask, card.power(), quick=True),
        "power_schedule": partial(ask, card.power_schedule()),
        "climate": partial(ask, card.climate(), quick=True),
        "running_state": partial(ask, card.running_state(), quick=True),
        "fonts": partial(ask, card.fonts(), quick=True),
        "play_status": partial(ask, watch.play_status(), quick=True),
        "screenshot": partial(ask, watch.take_snapshot(), quick=True),
        "check_programs": partial(ask, watch.check_programs(), quick=True),
        **about_files,
        "network": network,
        "serial": partial(settings.read, channel, "serial"),
        "scan": partial(settings.read, channel, "scan"),
        "templates": template_mode,
    }
