"""Finds out whether a card is at a place, with a query that changes nothing."""

from collections.abc import AsyncGenerator, Sequence
from dataclasses import replace

from ..errors import ConnectError, FormatError, LinkError, RefusedError, SignError
from ..families import FAMILIES, create_sign
from ..links.pool import BusPool
from ..model import EVERY_CARD, Connection
from .options import usual_panel
from .terminal import progress_bar

BRIEF_SECONDS = 0.15


async def knock(place: Connection, buses: BusPool | None = None) -> SignError | None:
    """Return why no card answers there, or None if one does. A refusal is one."""
    panel = usual_panel(FAMILIES[place.family])
    async with create_sign(place, panel, buses=buses) as sign:
        try:
            await sign.ping()
        except RefusedError:
            pass
        except (LinkError, FormatError) as error:
            return error
    return None


async def scan(bus: Connection, addresses: Sequence[int]) -> AsyncGenerator[Connection]:
    """Yield the place of each card that answers to one of the addresses."""
    family, buses = FAMILIES[bus.family], BusPool()
    own = [a for a in addresses if a in family.addresses and a != EVERY_CARD]
    # This driver only keeps the port open from one address to the next.
    async with create_sign(bus, usual_panel(family), buses=buses):
        with progress_bar(f"looking for {family.title} cards") as progress:
            for done, address in enumerate(own, 1):
                place = replace(bus, address=address, attempts=1)
                failure = await knock(place, buses)
                if isinstance(failure, ConnectError):
                    raise failure
                progress(done, len(own))
                if not failure:
                    yield place
