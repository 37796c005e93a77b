"""Runs an action on each sign that a call names."""

import asyncio
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from typing import Any

from homeassistant.core import (
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
    SupportsResponse,
    callback,
)
from homeassistant.exceptions import (
    HomeAssistantError,
    ServiceValidationError,
    Unauthorized,
)
from homeassistant.helpers.service import async_register_admin_service
import probatio

from ..const import DOMAIN
from ..content.fields import validate
from ..content.sources import SourceReader
from ..runtime import LedSign, LedSignConfigEntry, async_loaded
from .targets import TARGET_FIELDS, async_targets

type Response = dict[str, Any] | None

_TARGET_FIELDS = {*TARGET_FIELDS, "metadata"}
# The other fields are checked for each sign, so that the error can name it.
_TARGET_SCHEMA = probatio.Schema(TARGET_FIELDS, extra=probatio.ALLOW_EXTRA)


@dataclass(frozen=True, slots=True)
class Call:
    """One call, as one sign gets it."""

    hass: HomeAssistant
    led: LedSign
    data: dict[str, Any]
    reader: SourceReader

    async def async_is_trusted(self) -> bool:
        """Return whether the caller is an administrator, or no person at all."""
        if not (context := self.reader.context) or not context.user_id:
            return True
        user = await self.hass.auth.async_get_user(context.user_id)
        return bool(user and user.is_admin)

    async def async_require_trust(self) -> None:
        """Refuse a field that is for administrators and automations."""
        if not await self.async_is_trusted():
            raise Unauthorized(context=self.reader.context)


@dataclass(frozen=True, slots=True)
class Action:
    """An action's name, fields and handler."""

    name: str
    schema: probatio.Schema
    handler: Callable[[Call], Awaitable[Response]]
    response: SupportsResponse = SupportsResponse.NONE
    admin_only: bool = field(default=False, kw_only=True)
    source_field: str = field(default="image", kw_only=True)

    @callback
    def register(self, hass: HomeAssistant) -> None:
        """Make the action known to Home Assistant."""
        arguments = DOMAIN, self.name, self._async_run, _TARGET_SCHEMA, self.response
        if self.admin_only:
            async_register_admin_service(hass, *arguments)
        else:
            hass.services.async_register(*arguments)

    async def _async_run(self, call: ServiceCall) -> ServiceResponse:
        entries, unknown = await async_targets(call)
        reader = SourceReader(call.hass, call.context, self.source_field)
        responses: dict[str, Any] = {}
        errors: list[HomeAssistantError] = []

        async def run(entry: LedSignConfigEntry) -> None:
            try:
                led = await async_loaded(entry)
                given = {k: v for k, v in call.data.items() if k not in _TARGET_FIELDS}
                with led.coordinator.command():
                    data = validate(self.schema, given)
                    response = await self.handler(Call(call.hass, led, data, reader))
                responses[led.device_id] = response
            except HomeAssistantError as error:
                errors.append(error)

        if len(entries) == 1:
            await run(entries[0])
        else:
            await asyncio.gather(*map(run, entries))
        if unknown:
            errors.append(
                ServiceValidationError(
                    translation_domain=DOMAIN,
                    translation_key="not_a_sign",
                    translation_placeholders={"targets": ", ".join(sorted(unknown))},
                )
            )
        if errors:
            raise _combined(errors)
        return responses if call.return_response else None


def _combined(errors: list[HomeAssistantError]) -> HomeAssistantError:
    if len(errors) == 1:
        return errors[0]
    only_input = all(isinstance(error, ServiceValidationError) for error in errors)
    return (ServiceValidationError if only_input else HomeAssistantError)(
        translation_domain=DOMAIN,
        translation_key="several_failed",
        translation_placeholders={"failures": "; ".join(sorted(map(str, errors)))},
    )
