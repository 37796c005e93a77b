"""Finding cards on the network, and learning which envelope each one wants."""

from collections.abc import Sequence
from dataclasses import dataclass
import re

from ..links.probe import probe
from ..model import Found

FAMILY_NAME = "cpower"
TCP_PORT = 5200
DISCOVERY_PORT = 57274
PROBE = b"CPower~?\0"

_SIGNATURE = b"CP~:"
_LONGEST_ANSWER = 512
_MAC_FRAMING, _PASSWORD = 0x0002, 0x8000


@dataclass(frozen=True, slots=True)
class Announcement:
    """A card's answer to the probe."""

    mac: str | None
    name: str | None
    mac_framing: bool
    scrambled: bool = False
    """It takes only frames that are scrambled with its password."""


def parse_announcement(datagram: bytes) -> Announcement | None:
    """Read an answer, or return None for a datagram that is not one."""
    if not datagram.startswith(_SIGNATURE) or len(datagram) > _LONGEST_ANSWER:
        return None
    text = datagram.decode("ascii", "ignore")
    fields = [re.sub(r"[^ -~]", "", part).strip() for part in text.split("\t")]
    _, mac, name, _, in_force, *_ = *fields, "", "", "", ""
    bits = int(in_force, 16) if re.fullmatch(r"[0-9a-fA-F]{1,8}", in_force) else 0
    has_mac = re.fullmatch(r"[0-9a-fA-F]{12}", mac) is not None
    mac_framing = has_mac and bool(bits & _MAC_FRAMING)
    return Announcement(
        mac=mac if has_mac else None,
        name=name or None,
        mac_framing=mac_framing,
        scrambled=mac_framing and bool(bits & _PASSWORD),
    )


async def ask_card(host: str, seconds: float) -> Announcement | None:
    """Probe one card. Older ones never answer."""
    answers = await probe(PROBE, [host], DISCOVERY_PORT, seconds, first_only=True)
    return parse_announcement(answers[0][0]) if answers else None


async def discover(targets: Sequence[str], seconds: float) -> list[Found]:
    """Probe hosts or broadcast addresses, and return each card that answers."""
    found = {
        host: Found(
            family=FAMILY_NAME,
            host=host,
            port=TCP_PORT,
            mac=card.mac and card.mac.lower(),
            name=card.name,
        )
        for datagram, host in await probe(PROBE, targets, DISCOVERY_PORT, seconds)
        if (card := parse_announcement(datagram))
    }
    return list(found.values())
