"""Keeps the demo's Home Assistant from contacting any other address by itself."""

from typing import NoReturn
from unittest.mock import patch

from aiohttp.abc import AbstractResolver
from homeassistant import bootstrap

from signlink.sim.servers import LOOPBACK

_CALLS_OUT = {"analytics", "marketplace", "system_health"}


class _NoLookups(AbstractResolver):
    """Knows no name. The usual resolver would also start multicast DNS."""

    async def resolve(self, host: str, *_: object, **__: object) -> NoReturn:
        raise OSError(f"the demo does not look up {host}")

    async def close(self) -> None:
        pass

    real_close = close


def isolate() -> None:
    """Change what Home Assistant has no setting for. Its version is pinned."""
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
