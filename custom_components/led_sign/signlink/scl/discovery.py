"""Finds cards on a network."""

from collections.abc import Sequence

from ..errors import FormatError
from ..links.probe import probe
from ..model import Found
from .controllers import Controller
from .wire.blocks import DISCOVERY_PADDING, decode_discovery

DISCOVERY_PORT = 28123
DEFAULT_PORT = 1024


async def discover(
    controller: Controller, targets: Sequence[str], seconds: float
) -> list[Found]:
    """Return the cards of one kind that answer. An answer does not tell its port."""
    payload = controller.discovery.request + DISCOVERY_PADDING
    found = {}
    for answer, host in await probe(payload, targets, DISCOVERY_PORT, seconds):
        try:
            mac, network = decode_discovery(answer, controller.discovery)
        except FormatError:
            continue
        found[host, mac] = Found(
            family=controller.name,
            host=host,
            port=DEFAULT_PORT,
            mac=mac,
            name=network.name or None,
        )
    return list(found.values())
