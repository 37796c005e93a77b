"""Reads pictures, files and states for a caller, within the allow lists."""

import asyncio
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import timedelta
import os
from pathlib import Path

from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.components import media_source
from homeassistant.components.http.auth import async_sign_path
from homeassistant.const import ATTR_ENTITY_PICTURE
from homeassistant.core import Context, HomeAssistant, State
from homeassistant.exceptions import HomeAssistantError, Unauthorized
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.importlib import async_import_module
from homeassistant.helpers.network import get_url

from ..errors import FetchError, NotAllowedError
from ..signlink.errors import InvalidInputError, Reason, SignError
from ..signlink.scene import MAX_PICTURE_BYTES, Box, Fit, Picture
from ..signlink.sign import Sign
from . import origins
from .downloads import async_download
from .origins import public_cause, public_name
from .permissions import async_check_permission

FETCH_SECONDS = 30.0
_LOCAL_MEDIA = "media-source://media_source/"
# Percent signs make three characters of one byte.
_WORST_ENCODING = 3


def is_allowed(hass: HomeAssistant, resolved: Path) -> bool:
    """Return whether a path without links is in an allowed folder. Blocks."""
    folders = (*hass.config.allowlist_external_dirs, *hass.config.media_dirs.values())
    return any(resolved.is_relative_to(os.path.realpath(f)) for f in folders)


@dataclass(slots=True)
class Fetched:
    """One source's bytes or its failure, and the pictures that were made of it."""

    result: bytes | SignError | Unauthorized | None = None
    lock: asyncio.Lock = field(default_factory=asyncio.Lock)
    pictures: dict[object, Picture] = field(default_factory=dict)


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
        self.context = context
        self._field = field
        self._limit = limit
        self._fetched: defaultdict[str, Fetched] = defaultdict(Fetched)

    async def async_state(self, entity_id: str) -> State | None:
        """Return an entity's state, or None for one that is known but not loaded."""
        await async_check_permission(self.hass, self.context, entity_id, POLICY_READ)
        state = self.hass.states.get(entity_id)
        if state is None and not er.async_get(self.hass).async_get(entity_id):
            raise InvalidInputError(
                "entity",
                Reason.of(
                    "unknown_entity", "there is no entity {entity}", entity=entity_id
                ),
            )
        return state

    async def async_picture(
        self,
        origin: str,
        box: Box,
        sign: Sign,
        fit: Fit = Fit.ZOOM,
        *,
        dither: bool = False,
    ) -> Picture:
        """Return a source as a picture that is no larger than a box needs."""
        data = await self.async_read(origin)
        fetched = self._fetched[origin]
        size = box.width, box.height, sign.panel
        async with fetched.lock:
            if (key := (fit, dither, size)) not in fetched.pictures:
                # The board stores its pictures, and a camera's is far too large.
                fetched.pictures[key] = await self.hass.async_add_executor_job(
                    sign.renderer.shrink, Picture(data, fit, dither), *size
                )
        return fetched.pictures[key]

    async def async_read(self, origin: str) -> bytes:
        """Return a source's bytes."""
        fetched = self._fetched[origin]
        async with fetched.lock:
            if fetched.result is None:
                fetched.result = await self._attempt(origin)
        if isinstance(fetched.result, Exception):
            raise fetched.result.with_traceback(None)
        return fetched.result

    async def _attempt(self, origin: str) -> bytes | SignError | Unauthorized:
        try:
            async with asyncio.timeout(FETCH_SECONDS):
                data = await self._fetch(origin)
            self._check_size(len(data))
        except (SignError, Unauthorized) as error:
            return error
        except TimeoutError:
            return FetchError(
                Reason.of(
                    "source_silent",
                    "{source}: no answer in time",
                    source=public_name(origin),
                )
            )
        except Exception as error:  # noqa: BLE001 - another integration's code ran
            return FetchError(
                Reason.of(
                    "source_failed",
                    "{source}: {detail}",
                    source=public_name(origin),
                    detail=public_cause(error),
                )
            )
        return data

    def _refuse(self, reason: str) -> InvalidInputError:
        return InvalidInputError(self._field, reason)

    def _check_size(self, size: int) -> None:
        if size > self._limit:
            raise self._refuse(
                Reason.of(
                    "file_too_large",
                    "it is over the limit of {limit} MB",
                    limit=f"{self._limit / 2**20:g}",
                )
            )

    async def _fetch(self, origin: str, through: tuple[str, ...] = ()) -> bytes:
        if origins.is_data(origin):
            return await self._data(origin)
        if entity_id := origins.entity_of(self.hass, origin):
            return await self._entity(entity_id, through)
        origin = origins.inside(self.hass, origin)
        if media_source.is_media_source_id(origin):
            return await self._media(origin)
        if origins.is_web(origin):
            return await self._download(origin)
        if "://" not in origin:
            try:
                return await self._file(origins.paths_of(self.hass, origin))
            except InvalidInputError:
                # The error names the whole path, and this one may hold a password.
                if not origins.lacks_scheme(origin):
                    raise
        raise NotAllowedError(
            self._field,
            Reason.of("url_not_http", "a URL must start with http or https"),
        )

    async def _data(self, origin: str) -> bytes:
        self._check_size(len(origin) // _WORST_ENCODING)
        try:
            return await self.hass.async_add_executor_job(origins.decode_data, origin)
        except ValueError:
            raise self._refuse("the data: URI is damaged") from None

    async def _entity(self, entity_id: str, through: tuple[str, ...]) -> bytes:
        await async_check_permission(self.hass, self.context, entity_id, POLICY_READ)
        if (state := self.hass.states.get(entity_id)) is None:
            raise self._refuse(
                Reason.of(
                    "unknown_entity", "there is no entity {entity}", entity=entity_id
                )
            )
        if state.domain in ("camera", "image"):
            return await self._snapshot(state.domain, entity_id)
        players = state.domain == "media_player" and self.hass.data.get(state.domain)
        if players and (player := players.get_entity(entity_id)):
            if cover := (await player.async_get_media_image())[0]:
                return bytes(cover)
        elif entity_id not in through and (
            picture := state.attributes.get(ATTR_ENTITY_PICTURE)
        ):
            return await self._fetch(str(picture), (*through, entity_id))
        raise FetchError(
            Reason.of(
                "source_without_picture", "{entity} has no picture", entity=entity_id
            )
        )

    async def _snapshot(self, domain: str, entity_id: str) -> bytes:
        if domain not in self.hass.config.components:
            raise FetchError(f"{entity_id}: {domain} is not loaded")
        # Imported on demand: the camera's packages are large, and often not installed.
        component = await async_import_module(
            self.hass, f"homeassistant.components.{domain}"
        )
        return bytes((await component.async_get_image(self.hass, entity_id)).content)

    async def _media(self, origin: str) -> bytes:
        try:
            media = await media_source.async_resolve_media(self.hass, origin, None)
        except HomeAssistantError as error:
            cause = public_cause(error)
            raise self._refuse(f"the media item was not found: {cause}") from None
        if media.path:
            # Other integrations keep their items in folders of their own.
            own = not origin.startswith(_LOCAL_MEDIA)
            return await self._file([media.path], own=own)
        url, own = media.url, media.url.startswith("/")
        if own:
            url = get_url(self.hass) + async_sign_path(
                self.hass, url, timedelta(minutes=1), use_content_user=True
            )
        return await self._download(url, own=own)

    async def _download(self, url: str, *, own: bool = False) -> bytes:
        return await async_download(
            self.hass, url, self._field, self._check_size, own=own
        )

    async def _file(self, paths: Sequence[Path], *, own: bool = False) -> bytes:
        name = public_name(paths[-1])

        def read() -> bytes:
            resolved = [Path(os.path.realpath(path)) for path in paths]
            allowed = [path for path in resolved if own or is_allowed(self.hass, path)]
            for path in allowed:
                if path.is_file():
                    with path.open("rb") as stream:
                        return stream.read(self._limit + 1)
            if resolved[-1] in allowed:
                raise self._refuse(
                    Reason.of("unknown_file", "there is no file {name}", name=name)
                )
            raise NotAllowedError(
                self._field,
                Reason.of(
                    "path_not_allowed",
                    "{source} is not in allowlist_external_dirs",
                    source=name,
                ),
            )

        try:
            return await self.hass.async_add_executor_job(read)
        except OSError as error:
            raise FetchError(
                Reason.of(
                    "source_failed",
                    "{source}: {detail}",
                    source=name,
                    detail=error.strerror,
                )
            ) from None
