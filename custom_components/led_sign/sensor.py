"""A sign's readings, and what it shows."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorEntityDescription,
    SensorStateClass,
)
from homeassistant.const import (
    MAX_LENGTH_STATE_STATE,
    PERCENTAGE,
    EntityCategory,
    UnitOfInformation,
    UnitOfTemperature,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.typing import StateType

from .board.model import Message, describe
from .entity import LedSignEntity, LedSignEntityDescription, async_add_supported
from .runtime import LedSign, LedSignConfigEntry
from .signlink.model import Feature

# The link itself lets one exchange through at a time, the most urgent first.
PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class SensorDescription(LedSignEntityDescription, SensorEntityDescription):
    """A sensor and how to read it."""

    value_fn: Callable[[LedSign], StateType]
    attributes_fn: Callable[[LedSign], dict[str, Any]] | None = None


def _showing(led: LedSign) -> str | None:
    if not led.coordinator.online:
        return None
    return item.text[:MAX_LENGTH_STATE_STATE] if (item := led.board.showing) else ""


def _board(led: LedSign) -> dict[str, Any]:
    board = led.board
    message = describe(board.showing) if isinstance(board.showing, Message) else {}
    return {
        "status": board.screen_state.value,
        **{name: message.get(name) for name in ("key", "priority", "expires")},
        "waiting": [describe(waiting) for waiting in board.waiting],
    }


SENSORS = (
    SensorDescription(
        key="showing",
        translation_key="showing",
        works_offline=True,
        follows_fn=lambda led: led.board,
        value_fn=_showing,
        attributes_fn=_board,
    ),
    SensorDescription(
        key="temperature",
        device_class=SensorDeviceClass.TEMPERATURE,
        state_class=SensorStateClass.MEASUREMENT,
        native_unit_of_measurement=UnitOfTemperature.CELSIUS,
        needs=Feature.CLIMATE,
        value_fn=lambda led: led.coordinator.data.temperature,
    ),
    SensorDescription(
        key="humidity",
        device_class=SensorDeviceClass.HUMIDITY,
        state_class=SensorStateClass.MEASUREMENT,
        native_unit_of_measurement=PERCENTAGE,
        needs=Feature.CLIMATE,
        value_fn=lambda led: led.coordinator.data.humidity,
    ),
    SensorDescription(
        key="free_space",
        translation_key="free_space",
        device_class=SensorDeviceClass.DATA_SIZE,
        entity_category=EntityCategory.DIAGNOSTIC,
        native_unit_of_measurement=UnitOfInformation.BYTES,
        suggested_unit_of_measurement=UnitOfInformation.KIBIBYTES,
        suggested_display_precision=0,
        value_fn=lambda led: led.programs.flash.free_space,
    ),
    SensorDescription(
        key="transfer",
        translation_key="transfer",
        entity_category=EntityCategory.DIAGNOSTIC,
        native_unit_of_measurement=PERCENTAGE,
        follows_fn=lambda led: led.transfer,
        value_fn=lambda led: led.transfer.percent,
    ),
)


async def async_setup_entry(
    _: HomeAssistant, entry: LedSignConfigEntry, add: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    async_add_supported(entry, add, LedSignSensor, SENSORS)


class LedSignSensor(LedSignEntity[SensorDescription], SensorEntity):
    """A sensor."""

    _unrecorded_attributes = frozenset({"waiting", "expires"})

    @property
    @override
    def native_value(self) -> StateType:
        return self.description.value_fn(self.led)

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any] | None:
        read = self.description.attributes_fn
        return read(self.led) if read else None
