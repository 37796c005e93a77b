"""The forms that say where a card is, and the entry data that they become."""

from dataclasses import replace
from typing import Any

from homeassistant.const import (
    CONF_ADDRESS,
    CONF_DEVICE,
    CONF_HOST,
    CONF_MAC,
    CONF_PASSWORD,
    CONF_PORT,
)
from homeassistant.helpers.selector import SerialPortSelector
import probatio

from ..const import CONF_BAUDRATE, CONF_FAMILY, CONF_ID_CODE
from ..content import fields
from ..settings import connection_from
from ..signlink.families import FAMILIES, complete
from ..signlink.hosts import parse_host
from ..signlink.model import ANY_ID_CODE, Connection, parse_id_code, parse_mac
from . import controls
from .form import Form, Values, filled, require

CONF_SCAN = "scan"
_LAST_PORT = 0xFFFF
_LAST_ADDRESS = max(family.addresses[-1] for family in FAMILIES.values())
_BAUDRATES = sorted({rate for family in FAMILIES.values() for rate in family.baudrates})

_FAMILY = {
    CONF_FAMILY: controls.choice({name: FAMILIES[name].title for name in FAMILIES})
}
_FIRST_FAMILY = {CONF_FAMILY: next(iter(FAMILIES))}
_ADDRESS = controls.number(0, _LAST_ADDRESS)
_ADVANCED = {
    CONF_ADDRESS: _ADDRESS,
    CONF_ID_CODE: controls.TEXT,
    CONF_MAC: controls.TEXT,
    CONF_PASSWORD: controls.PASSWORD,
}

NETWORK_FORM = Form(
    {**_FAMILY, CONF_HOST: controls.TEXT, CONF_PORT: controls.number(1, _LAST_PORT)},
    {"advanced": _ADVANCED},
    required=(CONF_HOST,),
    defaults=_FIRST_FAMILY,
)
SERIAL_FORM = Form(
    {
        **_FAMILY,
        CONF_DEVICE: SerialPortSelector(),
        CONF_BAUDRATE: controls.dropdown(_BAUDRATES),
        CONF_ADDRESS: _ADDRESS,
        CONF_SCAN: controls.SWITCH,
    },
    required=(CONF_DEVICE,),
    defaults=_FIRST_FAMILY,
)
VIRTUAL_FORM = Form(_FAMILY, defaults=_FIRST_FAMILY)
PASSWORD_FORM = Form({CONF_PASSWORD: controls.PASSWORD})

_SCHEMA = probatio.Schema(
    {
        CONF_FAMILY: str,
        CONF_HOST: str,
        CONF_PORT: fields.whole_number(1, _LAST_PORT),
        CONF_DEVICE: fields.path,
        CONF_BAUDRATE: fields.whole_number(_BAUDRATES[0], _BAUDRATES[-1]),
        CONF_ADDRESS: fields.whole_number(0, _LAST_ADDRESS),
        CONF_ID_CODE: probatio.All(fields.text, fields.parsed_by(parse_id_code)),
        CONF_MAC: probatio.All(fields.text, fields.parsed_by(parse_mac)),
        CONF_PASSWORD: str,
    },
    extra=probatio.REMOVE_EXTRA,
)


def network_connection(values: Values) -> Connection:
    """Read the network form. Fields that the family lacks are left out."""
    require(values, CONF_HOST)
    unused = _ADVANCED.keys() - FAMILIES[values[CONF_FAMILY]].network_fields
    used = {name: value for name, value in values.items() if name not in unused}
    host, port = parse_host(fields.text(values[CONF_HOST]))
    return _connection(used | filled({CONF_HOST: host, CONF_PORT: port}))


def serial_connection(values: Values) -> Connection:
    """Read the serial form."""
    require(values, CONF_DEVICE)
    connection = _connection(values)
    scheme, is_url, rest = (connection.device or "").partition("://")
    if is_url:
        return replace(connection, device=f"{scheme.lower()}://{rest.rstrip('/')}")
    return connection


def _connection(values: Values) -> Connection:
    return complete(connection_from(fields.validate(_SCHEMA, values)))


def connection_data(connection: Connection) -> dict[str, Any]:
    """Return a completed connection as an entry stores it."""
    names = [CONF_FAMILY]
    if connection.host:
        extras = FAMILIES[connection.family].network_fields
        names += [CONF_HOST, CONF_PORT, CONF_ADDRESS, *sorted(extras)]
    elif connection.device:
        names += [CONF_DEVICE, CONF_BAUDRATE, CONF_ADDRESS]
    return filled({name: getattr(connection, name) for name in names})


def connection_values(data: Values) -> dict[str, Any]:
    """Return an entry's connection as the forms show it."""
    values = dict(data)
    if CONF_BAUDRATE in values:
        values[CONF_BAUDRATE] = str(values[CONF_BAUDRATE])
    if (id_code := values.pop(CONF_ID_CODE, ANY_ID_CODE)) != ANY_ID_CODE:
        values[CONF_ID_CODE] = ".".join(map(str, id_code.to_bytes(4)))
    return values
