"""Reads a media item, a path, a URL or a camera, within the allow lists."""

import asyncio
from collections.abc import Mapping
from datetime import timedelta
import os
from pathlib import Path
import re
from urllib.parse import unquote

from aiohttp import ClientError, ClientResponse, hdrs
from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.components import media_source
from homeassistant.components.http.auth import async_sign_path
from homeassistant.core import Context, HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.aiohttp_client import async_get_clientsession
from homeassistant.helpers.importlib import async_import_module
from homeassistant.helpers.network import get_url
import probatio
from yarl import URL

from ..errors import FetchError
from ..signlink.errors import InvalidInputError
from ..signlink.scene import MAX_PICTURE_BYTES, Fit, Picture
from . import fields
from .permissions import async_check_permission

_ENTITY = re.compile(r"(?:media-source://(?:camera|image)/)?((camera|image)\.\w+)")
_LOCAL_MEDIA = "media-source://media_source/"
_WWW = "/local/"
_REDIRECTS = (301, 302, 303, 307, 308)
_MOST_REDIRECTS = 5
_DOWNLOAD_SECONDS = 30


def source(value: object) -> str | None:
    """Read a media selector's value, or a string."""
    if isinstance(value, Mapping):
        value = value.get("media_content_id", value)
    if value is None or isinstance(value, str):
        return fields.path(value or "") or None
    raise probatio.Invalid("use a media item, a path, a URL, a camera or an image")


def file_name(origin: str) -> str:
    """Return the last part of a source."""
    return unquote(re.split(r"[?#]", origin)[0].rpartition("/")[2])


def is_allowed(hass: HomeAssistant, resolved: Path) -> bool:
    """Return whether a path without links is in an allowed folder. Blocks."""
    folders = (*hass.config.allowlist_external_dirs, *hass.config.media_dirs.values())
    return any(resolved.is_relative_to(os.path.realpath(f)) for f in folders)


class SourceReader:
    """Reads each source once, however many signs and regions ask for it."""

    def __init__(
        self,
        hass: HomeAssistant,
        context: Context | None = None,
        field: str = "image",
        limit: int = MAX_PICTURE_BYTES,
    ) -> None:
        """Errors name `field`, and a source over `limit` bytes is refused."""
        self.hass = hass
        self._context = context
        self._field = field
        self._limit = limit
        self._lock = asyncio.Lock()
        self._read: dict[str, bytes] = {}

    async def async_picture(
        self, origin: str, fit: Fit = Fit.ZOOM, *, dither: bool = False
    ) -> Picture:
        """Return a source as a picture."""
        return Picture(await self.async_read(origin), fit, dither)

    async def async_read(self, origin: str) -> bytes:
        """Return a source's bytes."""
        async with self._lock:
            if origin not in self._read:
                data = await self._fetch(origin)
                self._check_size(len(data))
                self._read[origin] = data
            return self._read[origin]

    def _refuse(self, reason: str) -> InvalidInputError:
        return InvalidInputError(self._field, reason)

    def _check_size(self, size: int) -> None:
        if size > self._limit:
            raise self._refuse(f"it is over the limit of {self._limit / 2**20:g} MB")

    async def _fetch(self, origin: str) -> bytes:
        if entity := _ENTITY.fullmatch(origin.lower()):
            return await self._snapshot(entity[2], entity[1])
        if media_source.is_media_source_id(origin):
            return await self._media(origin)
        if re.match(r"https?://", origin, re.IGNORECASE):
            return await self._download(origin)
        if origin.startswith(_WWW):
            origin = f"www/{origin.removeprefix(_WWW)}"
        return await self._file(Path(self.hass.config.path(origin)))

    async def _snapshot(self, domain: str, entity_id: str) -> bytes:
        if self.hass.states.get(entity_id) is None:
            raise self._refuse(f"there is no entity {entity_id}")
        await async_check_permission(self.hass, self._context, entity_id, POLICY_READ)
        # Imported on demand: the camera's packages are large, and often not installed.
        component = await async_import_module(
            self.hass, f"homeassistant.components.{domain}"
        )
        try:
            return bytes(
                (await component.async_get_image(self.hass, entity_id)).content
            )
        except HomeAssistantError as error:
            raise FetchError(f"{entity_id}: {error}") from error

    async def _media(self, origin: str) -> bytes:
        try:
            media = await media_source.async_resolve_media(self.hass, origin, None)
        except HomeAssistantError as error:
            raise self._refuse(f"the media item was not found: {error}") from error
        if media.path:
            # Other integrations keep their items in folders of their own.
            return await self._file(media.path, own=not origin.startswith(_LOCAL_MEDIA))
        if not media.url.startswith("/"):
            return await self._download(media.url)
        signed = async_sign_path(
            self.hass, media.url, timedelta(minutes=1), use_content_user=True
        )
        return await self._download(get_url(self.hass) + signed, own=True)

    async def _file(self, path: Path, *, own: bool = False) -> bytes:
        def read() -> bytes:
            resolved = Path(os.path.realpath(path))
            if not own and not is_allowed(self.hass, resolved):
                raise self._refuse(f"{path} is not in allowlist_external_dirs")
            if not resolved.is_file():
                raise self._refuse(f"there is no file {path}")
            with resolved.open("rb") as stream:
                return stream.read(self._limit + 1)

        try:
            return await self.hass.async_add_executor_job(read)
        except OSError as error:
            raise FetchError(f"{path}: {error.strerror}") from error

    async def _download(self, address: str, *, own: bool = False) -> bytes:
        try:
            url = URL(address)
        except ValueError as error:
            raise self._refuse("it is not a URL") from error
        try:
            async with asyncio.timeout(_DOWNLOAD_SECONDS):
                return await self._follow(url, own=own)
        except InvalidInputError:
            raise
        except (ClientError, TimeoutError, ValueError) as error:
            raise FetchError(f"{_public(url)}: {type(error).__name__}") from None

    async def _follow(self, url: URL, *, own: bool) -> bytes:
        """Follow redirects by hand, since each one must be allowed as well."""
        session = async_get_clientsession(self.hass)
        for _ in range(_MOST_REDIRECTS + 1):
            if not own and not self.hass.config.is_allowed_external_url(str(url)):
                raise self._refuse(f"{_public(url)} is not in allowlist_external_urls")
            async with session.get(url, allow_redirects=False) as response:
                location = response.headers.get(hdrs.LOCATION)
                if response.status not in _REDIRECTS or not location:
                    return await self._body(response)
            url, own = url.join(URL(location)), False
        raise FetchError(f"{_public(url)}: too many redirects")

    async def _body(self, response: ClientResponse) -> bytes:
        if not response.ok:
            raise FetchError(f"{_public(response.url)}: HTTP {response.status}")
        self._check_size(response.content_length or 0)
        body = bytearray()
        async for chunk in response.content.iter_any():
            body += chunk
            self._check_size(len(body))
        return bytes(body)


def _public(url: URL) -> str:
    """Return a URL without the parts that can hold a password or a token."""
    return re.sub(r"(?<=://)[^/]*@|[?#].*", "", str(url))
