"""The answers to our repair notices."""

from typing import Any

from homeassistant.components.repairs import (
    ConfirmRepairFlow,
    RepairsFlow,
    RepairsFlowResult,
)
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import issue_registry as ir

from .const import DOMAIN
from .programs.recovery import ISSUE
from .runtime import LedSign, async_loaded


class InterruptedWriteFlow(RepairsFlow):
    """Asks whether a write that could not be repaired is finished or forgotten."""

    def __init__(self, entry_id: str) -> None:
        """Take the sign's entry."""
        self._entry_id = entry_id

    async def _async_sign(self) -> LedSign:
        entry = self.hass.config_entries.async_get_known_entry(self._entry_id)
        return await async_loaded(entry)

    async def async_step_init(self, _: object = None) -> RepairsFlowResult:
        """Offer both answers."""
        issue = ir.async_get(self.hass).async_get_issue(DOMAIN, self.issue_id)
        return self.async_show_menu(
            menu_options=["finish", "forget"],
            step_id="init",
            description_placeholders=issue.translation_placeholders if issue else None,
        )

    async def async_step_finish(self, _: object = None) -> RepairsFlowResult:
        """Save what the controller holds, and write over it."""
        try:
            led = await self._async_sign()
            with led.coordinator.command():
                await led.programs.async_finish()
        except HomeAssistantError as error:
            return self._failed(error)
        return self.async_create_entry(data={})

    async def async_step_forget(self, _: object = None) -> RepairsFlowResult:
        """Leave the controller as it is."""
        try:
            led = await self._async_sign()
        except HomeAssistantError as error:
            return self._failed(error)
        await led.programs.flash.publisher.forget()
        return self.async_create_entry(data={})

    def _failed(self, error: HomeAssistantError) -> RepairsFlowResult:
        cause = {"cause": str(error)}
        return self.async_abort(reason="failed", description_placeholders=cause)


async def async_create_fix_flow(
    _: HomeAssistant, issue_id: str, data: dict[str, Any] | None
) -> RepairsFlow:
    """Return a notice's flow. All others only need to be acknowledged."""
    if data and issue_id.startswith(ISSUE):
        return InterruptedWriteFlow(data["entry_id"])
    return ConfirmRepairFlow()
