"""Adds a sign, and changes where it is."""

import asyncio
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, override

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigEntry,
    ConfigFlow,
    ConfigFlowResult,
    ConfigSubentryFlow,
)
from homeassistant.const import (
    CONF_ADDRESS,
    CONF_HOST,
    CONF_NAME,
    CONF_PASSWORD,
    CONF_PORT,
)
from homeassistant.core import callback
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers.service_info.dhcp import DhcpServiceInfo

from .const import CONF_COLORS, CONF_FAMILY, DOMAIN
from .flows import controls, existing_signs
from .flows.connection import (
    CONF_SCAN,
    NETWORK_FORM,
    PASSWORD_FORM,
    SERIAL_FORM,
    VIRTUAL_FORM,
    connection_data,
    connection_values,
    network_connection,
    serial_connection,
)
from .flows.discovery import (
    SearchResult,
    async_identify,
    async_port,
    async_scan,
    async_search,
)
from .flows.form import Form, filled
from .flows.options import LedSignOptionsFlow
from .flows.panel import async_read_panel, panel_form, revealed
from .flows.subentries import subentry_flows
from .signlink.errors import SignError
from .signlink.families import FAMILIES
from .signlink.model import Connection

type _Input = dict[str, Any] | None

_CARD = "card"


class LedSignConfigFlow(ConfigFlow, domain=DOMAIN):
    """Finds a card, talks to it, and then asks for its panel."""

    VERSION = 1
    MINOR_VERSION = 2

    _connection: Connection
    _found: SearchResult

    def __init__(self) -> None:
        """Start knowing nothing."""
        self._typed: dict[str, Any] = {}
        self._panel: dict[str, Any] = {}
        self._search: asyncio.Task[SearchResult] | None = None
        self._scan: asyncio.Task[list[int]] | None = None
        self._addresses: list[int] = []
        self._scan_error: SignError | None = None

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: ConfigEntry) -> LedSignOptionsFlow:
        return LedSignOptionsFlow()

    @classmethod
    @callback
    @override
    def async_get_supported_subentry_types(
        cls, config_entry: ConfigEntry
    ) -> dict[str, type[ConfigSubentryFlow]]:
        return subentry_flows(config_entry)

    @override
    async def async_step_user(self, user_input: _Input = None) -> ConfigFlowResult:
        return self.async_show_menu(
            step_id="user", menu_options=["search", "network", "serial", "virtual"]
        )

    # Searching the network

    async def async_step_search(self, _: _Input = None) -> ConfigFlowResult:
        """Listen for cards, behind a spinner."""
        if not self._search:
            self._search = self.hass.async_create_task(
                async_search(self.hass), eager_start=False
            )
        if not self._search.done():
            return self.async_show_progress(
                step_id="search", progress_action="search", progress_task=self._search
            )
        self._found, self._search = self._search.result(), None
        return self.async_show_progress_done(
            next_step_id="moved" if self._found.moved else "pick"
        )

    async def async_step_moved(self, user_input: _Input = None) -> ConfigFlowResult:
        """Say which signs were found at a new address."""
        words = {"signs": ", ".join(self._found.moved)}
        if not self._found.new:
            return self.async_abort(reason="moved", description_placeholders=words)
        if user_input is None:
            return self.async_show_form(step_id="moved", description_placeholders=words)
        return await self.async_step_pick()

    async def async_step_pick(self, user_input: _Input = None) -> ConfigFlowResult:
        """Offer the new cards that answered."""
        if not self._found.new:
            return await self.async_step_nothing_found()
        cards = {f"{card.host}:{card.port}": card for card in self._found.new}
        if user_input is None:
            labels = {
                key: " · ".join(
                    filter(None, (c.name, FAMILIES[c.family].title, c.host))
                )
                for key, c in cards.items()
            }
            form = Form(
                {_CARD: controls.choice(labels)}, defaults={_CARD: next(iter(cards))}
            )
            return self.async_show_form(**form.show("pick", {}))
        card = cards[user_input[_CARD]]
        self._panel = filled({CONF_NAME: card.name})
        return await self.async_step_network(
            {CONF_FAMILY: card.family, CONF_HOST: card.host, CONF_PORT: card.port}
        )

    async def async_step_nothing_found(self, _: _Input = None) -> ConfigFlowResult:
        """Offer another search, or typing the address."""
        return self.async_show_menu(
            step_id="nothing_found", menu_options=["search", "network"]
        )

    @override
    async def async_step_dhcp(
        self, discovery_info: DhcpServiceInfo
    ) -> ConfigFlowResult:
        mac = discovery_info.macaddress
        if not existing_signs.async_entries_with_mac(self.hass, mac):
            return self.async_abort(reason="not_set_up")
        await existing_signs.async_follow_move(self.hass, mac, discovery_info.ip)
        return self.async_abort(reason="already_configured")

    # Saying where the card is

    async def async_step_network(self, user_input: _Input = None) -> ConfigFlowResult:
        """Ask for a card's host."""
        error = None
        if user_input is not None:
            self._typed = NETWORK_FORM.read(user_input)
            try:
                return await self._async_contact(network_connection(self._typed))
            except SignError as failure:
                error = failure
        return self.async_show_form(**NETWORK_FORM.show("network", self._typed, error))

    async def async_step_serial(self, user_input: _Input = None) -> ConfigFlowResult:
        """Ask for a card's port, and for its address or a scan."""
        error = self._scan_error
        if user_input is not None:
            self._typed = SERIAL_FORM.read(user_input)
            try:
                self._connection = serial_connection(self._typed)
                if self._typed.get(CONF_SCAN):
                    return await self.async_step_scan()
                return await self._async_contact(self._connection)
            except SignError as failure:
                error = failure
        return self.async_show_form(**SERIAL_FORM.show("serial", self._typed, error))

    async def async_step_scan(self, _: _Input = None) -> ConfigFlowResult:
        """Try every address on the bus, behind a progress bar."""
        if not self._scan:
            scan = async_scan(
                self.hass, self._connection, self._entry, self.async_update_progress
            )
            self._scan = self.hass.async_create_task(scan, eager_start=False)
        if not self._scan.done():
            return self.async_show_progress(
                step_id="scan", progress_action="scan", progress_task=self._scan
            )
        finished, self._scan = self._scan, None
        try:
            self._addresses = finished.result()
        except SignError as error:
            self._scan_error = error
            return self.async_show_progress_done(next_step_id="serial")
        return self.async_show_progress_done(next_step_id="address")

    async def async_step_address(self, user_input: _Input = None) -> ConfigFlowResult:
        """Offer the addresses that answered."""
        if user_input is not None:
            return await self.async_step_serial(
                self._typed | user_input | {CONF_SCAN: False}
            )
        labels = {str(address): str(address) for address in self._addresses}
        form = Form(
            {CONF_ADDRESS: controls.choice(labels)},
            defaults={CONF_ADDRESS: next(iter(labels))},
        )
        return self.async_show_form(**form.show("address", {}))

    async def async_step_virtual(self, user_input: _Input = None) -> ConfigFlowResult:
        """Ask which card to simulate."""
        if user_input is None:
            return self.async_show_form(**VIRTUAL_FORM.show("virtual", {}))
        self._connection = Connection(family=user_input[CONF_FAMILY])
        self._panel = {CONF_COLORS: FAMILIES[self._connection.family].colors[-1].value}
        return await self.async_step_panel()

    async def _async_contact(self, connection: Connection) -> ConfigFlowResult:
        await self._async_refuse_known_place(connection)
        async with async_port(self.hass, connection, self._entry) as (usable, _):
            identity = await async_identify(self.hass, usable)
        self._connection = usable
        mac = identity.mac or usable.mac
        unique_id = existing_signs.unique_id_of(usable, mac)
        if (entry := self._entry) and entry.data.get(CONF_HOST) == usable.host:
            unique_id = unique_id or entry.unique_id
        # An abandoned form must not stand in the way of a second try.
        twin = await self.async_set_unique_id(unique_id, raise_on_progress=False)
        if twin and twin is not entry:
            if mac and usable.host:
                await existing_signs.async_follow_move(self.hass, mac, usable.host)
            raise AbortFlow("already_configured")
        self._panel = revealed(identity) | self._panel
        return await self.async_step_panel()

    async def _async_refuse_known_place(self, connection: Connection) -> None:
        for entry in await existing_signs.async_entries_on_port(self.hass, connection):
            if entry is not self._entry and existing_signs.same_address(
                entry, connection
            ):
                raise AbortFlow("already_configured")

    # The panel

    async def async_step_panel(self, user_input: _Input = None) -> ConfigFlowResult:
        """Ask for the sign's name and size, and save."""
        family, error = FAMILIES[self._connection.family], None
        form = panel_form(family)
        if user_input is not None:
            self._panel = form.read(user_input)
            try:
                name, panel = await async_read_panel(self.hass, family, self._panel)
            except SignError as failure:
                error = failure
            else:
                return await self._async_save(name, panel)
        shown = form.show("panel", self._panel, error, card=family.title)
        return self.async_show_form(**shown, last_step=True)

    async def _async_save(self, name: str, panel: dict[str, Any]) -> ConfigFlowResult:
        # Another flow may have added the card while this form was open.
        await self._async_refuse_known_place(self._connection)
        data = connection_data(self._connection) | panel
        if not (entry := self._entry):
            self._abort_if_unique_id_configured()
            return self.async_create_entry(title=name, data=data)
        with existing_signs.changing(self.hass, entry):
            return self.async_update_and_abort(
                entry, unique_id=self.unique_id, title=name, data=data
            )

    @override
    async def async_on_create_entry(self, result: ConfigFlowResult) -> ConfigFlowResult:
        editor = f"/led-signs/{result['result'].entry_id}"
        result["description_placeholders"] = {
            "editor": editor,
            "check": f"{editor}/check",
        }
        return result

    # Changing a sign

    @property
    def _entry(self) -> ConfigEntry | None:
        """Return the sign that is being reconfigured."""
        if self.source == SOURCE_RECONFIGURE:
            return self._get_reconfigure_entry()
        return None

    async def async_step_reconfigure(self, _: _Input = None) -> ConfigFlowResult:
        """Offer a new connection, or only the panel, which needs no card."""
        entry = self._get_reconfigure_entry()
        self._connection = existing_signs.connection_of(entry)
        self._typed = connection_values(entry.data)
        self._panel = {CONF_NAME: entry.title, **entry.data}
        await self.async_set_unique_id(entry.unique_id, raise_on_progress=False)
        return self.async_show_menu(
            step_id="reconfigure",
            menu_options=["network", "serial", "panel"],
            description_placeholders={"sign": entry.title},
        )

    async def async_step_reauth(self, _: Mapping[str, Any]) -> ConfigFlowResult:
        """Start after a card refused its password."""
        return await self.async_step_reauth_confirm()

    async def async_step_reauth_confirm(
        self, user_input: _Input = None
    ) -> ConfigFlowResult:
        """Ask for the card's new password."""
        entry, error = self._get_reauth_entry(), None
        if user_input is not None:
            password = {CONF_PASSWORD: user_input.get(CONF_PASSWORD, "")}
            try:
                await async_identify(
                    self.hass, replace(existing_signs.connection_of(entry), **password)
                )
            except SignError as failure:
                error = failure
            else:
                with existing_signs.changing(self.hass, entry):
                    return self.async_update_and_abort(entry, data_updates=password)
        return self.async_show_form(**PASSWORD_FORM.show("reauth_confirm", {}, error))
