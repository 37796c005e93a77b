"""Keeps a Home Assistant on 127.0.0.1, whatever is typed into it."""

import logging
import socket
import sys
from typing import Any, NoReturn
from unittest.mock import patch

from aiohttp.abc import AbstractResolver
from homeassistant import bootstrap

LOOPBACK = "127.0.0.1"
_CALLS_OUT = {"analytics", "marketplace", "system_health"}
_ADDRESSED = {"socket.bind", "socket.connect", "socket.sendmsg", "socket.sendto"}
_LOOKUPS = {"socket.getaddrinfo", "socket.gethostbyaddr", "socket.gethostbyname"}
_INTERNET = (socket.AF_INET, socket.AF_INET6)
_HERE = (LOOPBACK, "::1", "localhost")
_LOGGER = logging.getLogger("demo")


class _NoLookups(AbstractResolver):
    """Knows no name. The usual resolver would also start multicast DNS."""

    async def resolve(self, host: str, *_: object, **__: object) -> NoReturn:
        raise OSError(f"the demo does not look up {host}")

    async def close(self) -> None:
        pass

    real_close = close


def _refuse_other_hosts(event: str, arguments: tuple[Any, ...]) -> None:
    """Fail a socket call before it is made, such as those of a search for signs."""
    if event in _LOOKUPS:
        host = arguments[0]
    elif event in _ADDRESSED and arguments[0].family in _INTERNET and arguments[1]:
        host = arguments[1][0]
    else:
        return
    if host not in _HERE:
        _LOGGER.warning(
            "Refused %s for %r: the demo stays on %s", event, host, LOOPBACK
        )
        raise OSError(f"the demo stays on {LOOPBACK}")


def isolate() -> None:
    """Change what Home Assistant has no setting for. Its version is pinned."""
    sys.addaudithook(_refuse_other_hosts)
    bootstrap.DEFAULT_INTEGRATIONS.difference_update(_CALLS_OUT)
    # Other integrations' icons are fetched from the web, for one.
    patch(
        "homeassistant.helpers.aiohttp_client._async_make_resolver",
        lambda _: _NoLookups(),
    ).start()
    # It finds its own address by aiming a socket at a public one.
    patch(
        "homeassistant.components.network.util.async_get_source_ip", lambda _: LOOPBACK
    ).start()
