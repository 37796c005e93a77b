"""The C-Power row of the table of families."""

from ..colors import Colors
from ..family import Family
from ..links.tcp import TcpLink
from ..model import MAX_PANEL_SIDE
from .capabilities import CAPABILITIES
from .commands.settings import BAUDRATES
from .discovery import FAMILY_NAME, TCP_PORT, discover
from .driver.sign import CPowerSign
from .frames import ANY_CARD
from .sim import SimulatedCPower

CPOWER = Family(
    name=FAMILY_NAME,
    title="C-Power",
    manufacturer="Shenzhen Lumen Electronics",
    capabilities=CAPABILITIES,
    colors=tuple(Colors),
    max_width=MAX_PANEL_SIDE,
    max_height=MAX_PANEL_SIDE,
    port=TCP_PORT,
    baudrate=BAUDRATES[0],
    baudrates=BAUDRATES,
    address=1,
    addresses=range(1, ANY_CARD + 1),
    network_fields=frozenset({"address", "id_code", "mac", "password"}),
    network_link=TcpLink,
    driver=CPowerSign,
    simulator=SimulatedCPower,
    discover=discover,
)
