"""The two rows that these cards have in the table of families."""

from collections.abc import Callable
from functools import partial

from ..family import Family
from ..links.udp import UdpLink
from ..model import Panel
from ..sim.card import SimulatedCard
from .controllers import (
    DEFAULT_ADDRESS,
    SCL2008_CONTROLLER,
    SUPERCOMM_CONTROLLER,
    Controller,
)
from .discovery import DEFAULT_PORT, discover
from .driver.sign import SclSign
from .sim import SimulatedScl2008, SimulatedSuperComm
from .wire.frames import BROADCAST


def _family(
    controller: Controller, simulator: Callable[[Panel], SimulatedCard]
) -> Family:
    encodings = controller.encodings.values()
    return Family(
        name=controller.name,
        title=controller.title,
        manufacturer="Chip Optech",
        capabilities=controller.capabilities,
        colors=tuple(controller.encodings),
        max_width=max(encoding.max_width for encoding in encodings),
        max_height=max(encoding.max_height for encoding in encodings),
        port=DEFAULT_PORT,
        baudrate=38400,
        baudrates=(2400, 4800, 9600, 19200, 38400, 57600, 115200),
        address=DEFAULT_ADDRESS,
        addresses=range(BROADCAST),
        network_fields=frozenset({"password"}),
        network_link=UdpLink,
        driver=partial(SclSign, controller),
        simulator=simulator,
        discover=partial(discover, controller),
    )


SCL2008 = _family(SCL2008_CONTROLLER, SimulatedScl2008)
SUPERCOMM = _family(SUPERCOMM_CONTROLLER, SimulatedSuperComm)
