"""Serves the card's modules, and has dashboards load them."""

import asyncio
from hashlib import blake2b
from pathlib import Path

from aiohttp import hdrs, web
from homeassistant.components.frontend import add_extra_js_url
from homeassistant.components.http import HomeAssistantView, StaticPathConfig
from homeassistant.components.lovelace.const import LOVELACE_DATA
from homeassistant.components.lovelace.resources import ResourceStorageCollection
from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigEntryChange,
)
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.setup import async_when_setup

from ..const import DOMAIN

_FOLDER = Path(__file__).parents[1] / "frontend"
_ENTRY_POINT = "led-sign-card.js"
_CARD_URL = f"/{DOMAIN}/{_ENTRY_POINT}"


class _CardView(HomeAssistantView):
    """The card's lasting address, which leads to the modules of this version."""

    url = _CARD_URL
    name = f"{DOMAIN}:card"
    requires_auth = False

    def __init__(self, folder_url: str) -> None:
        self._module = f'import "{folder_url}/{_ENTRY_POINT}";\n'

    async def get(self, _: web.Request) -> web.Response:
        return web.Response(
            text=self._module,
            content_type="text/javascript",
            headers={hdrs.CACHE_CONTROL: "no-cache"},
        )


async def async_serve_card(hass: HomeAssistant) -> str:
    """Serve the modules, and return their folder's URL.

    The card reaches dashboards if and when the frontend is set up.
    """
    version = await hass.async_add_executor_job(_fingerprint)
    # Modules import each other without a query, so the version is in their path.
    folder_url = f"/{DOMAIN}/{version}"
    await hass.http.async_register_static_paths(
        [StaticPathConfig(folder_url, str(_FOLDER))]
    )
    hass.http.register_view(_CardView(folder_url))

    async def announce(hass: HomeAssistant, _: str) -> None:
        url = f"{_CARD_URL}?v={version}"
        resources = hass.data[LOVELACE_DATA].resources
        if isinstance(resources, ResourceStorageCollection):
            await _async_keep_listed(hass, resources, url)
        else:
            add_extra_js_url(hass, url)

    async_when_setup(hass, "frontend", announce)
    return folder_url


def _fingerprint() -> str:
    digest = blake2b(digest_size=6)
    for module in sorted(_FOLDER.rglob("*.js")):
        digest.update(module.read_bytes())
    return digest.hexdigest()


async def _async_keep_listed(
    hass: HomeAssistant, resources: ResourceStorageCollection, url: str
) -> None:
    """List the card while there is a sign, so that uninstalling leaves nothing."""
    lock = asyncio.Lock()

    async def update() -> None:
        async with lock:
            wanted = hass.config_entries.async_has_entries(DOMAIN)
            await _async_list(resources, url if wanted else None)

    @callback
    def on_entry(change: ConfigEntryChange, entry: ConfigEntry) -> None:
        if entry.domain == DOMAIN and change is not ConfigEntryChange.UPDATED:
            hass.async_create_task(update(), eager_start=False)

    async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, on_entry)
    await update()


async def _async_list(resources: ResourceStorageCollection, url: str | None) -> None:
    """Leave this as the card's only resource."""
    await resources.async_get_info()  # Until it is loaded, the list looks empty.
    for item in resources.async_items():
        if item["url"] == url:
            url = None
        elif item["url"].partition("?")[0] == _CARD_URL:
            await resources.async_delete_item(item["id"])
    if url:
        await resources.async_create_item({"res_type": "module", "url": url})
