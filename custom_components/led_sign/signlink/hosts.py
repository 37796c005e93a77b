"""Network addresses as people type and paste them."""

from ipaddress import AddressValueError, IPv4Address
import re

from .errors import InvalidInputError

_HOST = re.compile(
    r"(?:[a-z]+://)?(?P<host>[\w-]{1,63}(?:\.[\w-]{1,63}){0,20})\.?"
    r"(?: *: *(?P<port>[0-9]{1,5}))?(?:/\S*)?"
)


def without_padding(text: str) -> str:
    """Unpad an address as labels print it, which the resolver would read as octal."""
    if re.fullmatch(r"([0-9]{1,3}\.){3}[0-9]{1,3}", text):
        return ".".join(str(int(number)) for number in text.split("."))
    return text


def parse_host(typed: str) -> tuple[str, int | None]:
    """Return the host and any port of a name, of `host:port` or of a URL."""
    if not (parts := _HOST.fullmatch(typed.strip().lower())):
        raise InvalidInputError("host", "use an IPv4 address or a host name")
    host = without_padding(parts["host"])
    if re.fullmatch(r"[0-9.]+", host):
        try:
            IPv4Address(host)
        except AddressValueError:
            raise InvalidInputError(
                "host", f"'{host}' is not an IPv4 address"
            ) from None
    return host, int(parts["port"]) if parts["port"] else None
