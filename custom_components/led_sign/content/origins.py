"""What a source's text stands for, and how to name it without its secrets."""

import base64
from collections.abc import Mapping
from pathlib import Path
import re
from urllib.parse import unquote, unquote_to_bytes

from homeassistant.core import HomeAssistant
from homeassistant.helpers.network import is_hass_url
import probatio
from yarl import URL

from ..signlink.errors import Reason
from . import fields

_PICTURE_DOMAINS = ("camera", "image", "media_player", "person")
_ENTITY = re.compile(
    r"(?:media-source://(?:camera|image)/)?(\w+\.\w+)"
    r"|/api/(?:camera|image|media_player)_proxy(?:_stream)?/(\w+\.\w+)(?:\?.*)?",
    re.IGNORECASE | re.ASCII,
)
_OWN_PATH = re.compile(r"/(?:local|media|api/\w+_proxy\w*|api/image/serve)/")
_UPLOAD = re.compile(r"/api/image/serve/(\w+)/.*")
_ANY_URL = re.compile(r"[a-z][a-z0-9+.-]{0,20}://[^\s'\"]+", re.IGNORECASE)
_HOST = re.compile(r"(?:[\w.-]{1,100}|\[[\w:.]{2,45}\])(?::\d{1,5})?")
_FILE_NAME = re.compile(r"[\w -]{1,24}\.\w{2,4}")
_LONGEST_NAME = 120


def source(value: object) -> str | None:
    """Read a media selector's value, or a string."""
    if isinstance(value, Mapping):
        value = value.get("media_content_id", value)
    if value is None or isinstance(value, str):
        return fields.path(value or "") or None
    raise probatio.Invalid(
        Reason.of(
            "not_a_source", "use a media item, a path, a URL, a camera or an image"
        )
    )


def is_data(origin: str) -> bool:
    """Return whether a source holds its own bytes."""
    return origin[:5].lower() == "data:"


def is_web(origin: str) -> bool:
    """Return whether a source is an HTTP address."""
    return origin[:8].lower().startswith(("http://", "https://"))


def lacks_scheme(origin: str) -> bool:
    """Return whether what would be read as a path starts like a host or a login."""
    return bool(re.search(r"\w[.:@][^/]*/", "".join(origin.partition("/")[:2])))


def _without_query(origin: str) -> str:
    return re.split(r"[?#]", origin, maxsplit=1)[0]


def file_name(origin: str) -> str:
    """Return the last part of a source."""
    return "" if is_data(origin) else unquote(_without_query(origin).rpartition("/")[2])


def inside(hass: HomeAssistant, origin: str) -> str:
    """Return an address of Home Assistant itself in the form that needs no request."""
    try:
        if is_web(origin) and is_hass_url(hass, origin):
            path = URL(origin).raw_path
            origin = path if _OWN_PATH.match(path) else origin
    except ValueError:
        return origin
    if upload := _UPLOAD.fullmatch(origin):
        return f"media-source://image_upload/{upload[1]}"
    return origin


def entity_of(hass: HomeAssistant, origin: str) -> str | None:
    """Return the entity whose picture a source is, if it is one."""
    if not (named := _ENTITY.fullmatch(inside(hass, origin))):
        return None
    entity_id = (named[1] or named[2]).lower()
    # A file's name, such as logo.png, looks just like an entity's.
    known = entity_id.partition(".")[0] in _PICTURE_DOMAINS
    return entity_id if known or hass.states.get(entity_id) else None


def paths_of(hass: HomeAssistant, origin: str) -> list[Path]:
    """Return the files that a path can mean: as it is written, and as it is served."""
    served = unquote(_without_query(origin)).replace("\0", "")
    if origin.startswith("/local/"):
        names = (f"www/{name.removeprefix('/local/')}" for name in (origin, served))
        return [Path(hass.config.path(name)) for name in names]
    paths = [Path(hass.config.path(origin))]
    media = re.fullmatch(r"/media/([^/]+)/+(.*)", served)
    if media and media[1] in hass.config.media_dirs:
        paths.append(Path(hass.config.media_dirs[media[1]], media[2]))
    return paths


def decode_data(origin: str) -> bytes:
    """Return the bytes of a data: URI, or raise ValueError."""
    header, comma, payload = origin.partition(",")
    if not comma:
        raise ValueError(header[:5])
    data = unquote_to_bytes(payload)
    if not header.lower().rstrip().endswith(";base64"):
        return data
    digits = b"".join(data.split()).rstrip(b"=")
    return base64.b64decode(digits + b"=" * (-len(digits) % 4), b"-_", validate=True)


def public_name(origin: object) -> str:
    """Name a source by its host and file. Any other part can hold a token."""
    if is_data(str(origin)):
        return "the data: URI"
    text = _without_query(str(origin))
    if "://" not in text:
        return re.sub(r"^(/api/\w*)/.*", r"\1/…", text)[:_LONGEST_NAME]
    authority, _, path = text.partition("://")[2].partition("/")
    # What is no host is part of a password that has a slash or the like in it.
    if not _HOST.fullmatch(host := authority.rpartition("@")[2]):
        return "the address"
    name = unquote(path.rpartition("/")[2])
    return f"{name} at {host}" if _FILE_NAME.fullmatch(name) else host


def public_cause(error: Exception) -> str:
    """Return another integration's error, without the addresses in it."""
    words = _ANY_URL.sub(lambda url: public_name(url[0]), str(error))
    return re.sub(r"\?\S+", "", words)[:_LONGEST_NAME] or type(error).__name__
