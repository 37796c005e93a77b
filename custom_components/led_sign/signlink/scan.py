"""Finds out where cards answer, with a query that changes nothing."""

from collections.abc import AsyncGenerator, Iterable
from dataclasses import replace

from .errors import ConnectError, FormatError, LinkError, RefusedError, SignError
from .families import FAMILIES, create_sign
from .links.pool import BusPool
from .links.turns import Urgency, urgency
from .model import EVERY_CARD, Connection, Panel, Progress

BRIEF_SECONDS = 0.15
_ANY_PANEL = Panel(64, 16)


async def why_silent(
    place: Connection, buses: BusPool | None = None
) -> SignError | None:
    """Return why no card answers there, or None if one does. A refusal is one."""
    async with create_sign(place, _ANY_PANEL, buses=buses) as sign:
        try:
            with urgency(Urgency.BULK):
                await sign.ping()
        except RefusedError:
            pass
        except (LinkError, FormatError) as error:
            return error
    return None


async def scan(
    bus: Connection,
    addresses: Iterable[int],
    progress: Progress,
    buses: BusPool | None = None,
) -> AsyncGenerator[Connection]:
    """Yield the place of each card that answers. Only a port that fails ends it."""
    family, buses = FAMILIES[bus.family], buses or BusPool()
    own = [a for a in addresses if a in family.addresses and a != EVERY_CARD]
    # This driver only keeps the port open from one address to the next.
    async with create_sign(bus, _ANY_PANEL, buses=buses):
        for done, address in enumerate(own, 1):
            place = replace(bus, address=address, attempts=1)
            failure = await why_silent(place, buses)
            if isinstance(failure, ConnectError):
                raise failure
            progress(done, len(own))
            if not failure:
                yield place
