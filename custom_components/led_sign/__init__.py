"""LED signs on C-Power, SCL2008 and SuperComm cards."""

import asyncio
from contextlib import suppress
from functools import partial

from homeassistant.const import Platform
from homeassistant.core import CoreState, HomeAssistant
from homeassistant.exceptions import ConfigEntryError
from homeassistant.helpers import config_validation as cv, issue_registry as ir
from homeassistant.helpers.start import async_at_started
from homeassistant.helpers.typing import ConfigType

from .actions import async_register_actions
from .actions.notifier import async_withdraw_notifier
from .board.board import Board
from .board.by_hand import async_mark_first_calls
from .board.drivers import async_create_sign
from .board.live_screen import LiveScreen
from .board.preview import Preview
from .const import CONF_QUEUE_NOTIFICATIONS, DOMAIN
from .coordinator import SignCoordinator
from .dashboard import async_set_up_dashboard
from .errors import translate
from .pages.rotation import Pages
from .programs.progress import Transfer
from .programs.stored import StoredPrograms
from .runtime import LedSign, LedSignConfigEntry, async_loaded, first_caller
from .settings import Options, connection_from, panel_from
from .signlink.errors import SignError
from .signlink.publishing import publisher_of
from .signlink.sign import Sign
from .storage.board_state import State
from .storage.board_store import BoardStore
from .storage.favorites import async_remove_favorites
from .storage.installer import async_upgrade_installed
from .storage.program_sources import ProgramSources

PLATFORMS = [
    Platform.BINARY_SENSOR,
    Platform.BUTTON,
    Platform.IMAGE,
    Platform.LIGHT,
    Platform.NOTIFY,
    Platform.NUMBER,
    Platform.SELECT,
    Platform.SENSOR,
    Platform.SWITCH,
    Platform.TEXT,
]
CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)
_PATIENCE = 2.0
_HAND_BACK_PATIENCE = 5.0


async def async_setup(hass: HomeAssistant, _: ConfigType) -> bool:
    """Register the actions and the dashboard card."""
    async_register_actions(hass)
    async_mark_first_calls(hass)
    await async_set_up_dashboard(hass)
    async_at_started(hass, async_upgrade_installed)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: LedSignConfigEntry) -> bool:
    """Load a sign, also one that is off: its board must take messages."""
    sources = ProgramSources(hass, entry.entry_id)
    await sources.async_load()
    store = await BoardStore.async_open(hass, entry)
    try:
        options = Options.of(entry.options)
        sign = await _async_driver(
            hass, entry, store, release=options.release_connection
        )
    except SignError as error:
        await store.async_close()
        raise translate(error, entry.title, ConfigEntryError) from error

    async def close() -> None:
        await sign.close()
        await store.async_close()

    async def successor() -> Board:
        return (await async_loaded(entry)).board

    entry.async_on_unload(close)
    coordinator = SignCoordinator(hass, entry, sign, store)
    board = Board(coordinator, store, options, successor)
    screen = LiveScreen(coordinator, board)
    preview = Preview(hass, sign, board, screen)
    entry.async_on_unload(screen.stop)
    entry.async_on_unload(preview.stop)
    pages = Pages(hass, entry, board, sign)
    transfer = Transfer()
    programs = StoredPrograms(coordinator, board, transfer, options, sources)
    screen.stored_scene = programs.async_playing_scene
    programs.async_add_listener(screen.changed)
    entry.runtime_data = LedSign(
        coordinator, board, pages, screen, preview, transfer, programs, options
    )

    first_poll = entry.async_create_background_task(
        hass, coordinator.async_refresh(), "first poll"
    )
    await pages.async_start()
    await board.async_start()
    if hass.state is CoreState.running:
        # So that a sign that was just added appears with its readings. A caller
        # may bring an alert, which must not wait for them.
        await asyncio.wait(
            [first_poll, first_caller(entry)],
            timeout=_PATIENCE,
            return_when=asyncio.FIRST_COMPLETED,
        )
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)

    loaded_with = entry.title, entry.data, entry.options

    async def reload_if_changed(hass: HomeAssistant, entry: LedSignConfigEntry) -> None:
        # Pages change without a reload, which would drop the connection.
        if (entry.title, entry.data, entry.options) != loaded_with:
            hass.config_entries.async_schedule_reload(entry.entry_id)

    entry.async_on_unload(entry.add_update_listener(reload_if_changed))
    return True


async def async_migrate_entry(hass: HomeAssistant, entry: LedSignConfigEntry) -> bool:
    """Bring an entry to 1.2. Before it, notifications took turns like any message."""
    if entry.version > 1:
        return False
    if entry.minor_version == 1:
        options = {CONF_QUEUE_NOTIFICATIONS: False, **entry.options}
        hass.config_entries.async_update_entry(entry, options=options, minor_version=2)
    return True


async def async_unload_entry(hass: HomeAssistant, entry: LedSignConfigEntry) -> bool:
    """Unload a sign, which goes on showing what it shows."""
    if unloaded := await hass.config_entries.async_unload_platforms(entry, PLATFORMS):
        await entry.runtime_data.board.async_stop()
    return unloaded


async def async_remove_entry(hass: HomeAssistant, entry: LedSignConfigEntry) -> None:
    """Hand the sign back to its stored programs, and delete its board."""
    async_withdraw_notifier(hass, entry)
    store = await BoardStore.async_open(hass, entry)
    with suppress(SignError):
        async with await _async_driver(hass, entry, store) as sign:
            await _async_hand_back(sign, store.state)
    await store.async_remove()
    await ProgramSources(hass, entry.entry_id).async_remove()
    await async_remove_favorites(hass, entry.entry_id)
    for domain, issue_id in tuple(ir.async_get(hass).issues):
        if domain == DOMAIN and entry.entry_id in issue_id:
            ir.async_delete_issue(hass, DOMAIN, issue_id)


async def _async_hand_back(sign: Sign, state: State) -> None:
    """End a write, and undo each thing that messages did, whether the others work."""
    for needed, undo in (
        (publisher_of(sign).has_journal, sign.recover),
        (state.woken, sign.end_wake),
        (state.off_pending, partial(sign.set_power, on=False)),
        (state.brightened, sign.restore_brightness),
        (state.covered, sign.resume),
    ):
        if needed:
            with suppress(SignError, TimeoutError):
                await asyncio.wait_for(undo(), _HAND_BACK_PATIENCE)


async def _async_driver(
    hass: HomeAssistant,
    entry: LedSignConfigEntry,
    store: BoardStore,
    *,
    release: bool = False,
) -> Sign:
    return await async_create_sign(
        hass,
        connection_from(entry.data, release=release),
        panel_from(entry.data),
        store.driver_memory(),
    )
