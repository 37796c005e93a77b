"""Fetches a URL, within the allow list and a size."""

from collections.abc import Callable

from aiohttp import ClientError, ClientResponse, hdrs
from homeassistant.core import HomeAssistant
from homeassistant.helpers.aiohttp_client import async_get_clientsession
from yarl import URL

from ..errors import FetchError, NotAllowedError
from ..signlink.errors import Reason, SignError
from .origins import public_name

_REDIRECTS = (301, 302, 303, 307, 308)
_MOST_REDIRECTS = 5


async def async_download(
    hass: HomeAssistant,
    address: str,
    field: str,
    check_size: Callable[[int], None],
    *,
    own: bool = False,
) -> bytes:
    """Return the body, whose size is checked as it grows. `own` needs no allowance."""
    try:
        url = URL(address)
    except ValueError:
        raise NotAllowedError(
            field, Reason.of("not_a_url", "it is not a URL")
        ) from None
    session = async_get_clientsession(hass)
    try:
        # Redirects are followed by hand, since each one must be allowed as well.
        for _ in range(_MOST_REDIRECTS + 1):
            if not own and not hass.config.is_allowed_external_url(str(url)):
                break
            async with session.get(url, allow_redirects=False) as response:
                location = response.headers.get(hdrs.LOCATION)
                if response.status not in _REDIRECTS or not location:
                    return await _body(response, check_size)
            url, own = url.join(URL(location)), False
        else:
            raise FetchError(
                Reason.of(
                    "source_redirects",
                    "{source}: too many redirects",
                    source=public_name(url),
                )
            )
    except SignError:
        raise
    except (ClientError, ValueError) as error:
        raise FetchError(
            Reason.of(
                "source_failed",
                "{source}: {detail}",
                source=public_name(url),
                detail=type(error).__name__,
            )
        ) from None
    raise NotAllowedError(
        field,
        Reason.of(
            "url_not_allowed",
            "{source} is not in allowlist_external_urls",
            source=public_name(url),
        ),
    )


async def _body(response: ClientResponse, check_size: Callable[[int], None]) -> bytes:
    if not response.ok:
        raise FetchError(
            Reason.of(
                "source_status",
                "{source}: HTTP {status}",
                source=public_name(response.url),
                status=response.status,
            )
        )
    check_size(response.content_length or 0)
    body = bytearray()
    async for chunk in response.content.iter_any():
        body += chunk
        check_size(len(body))
    return bytes(body)
