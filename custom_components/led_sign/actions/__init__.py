"""The integration's actions, a module for each subject."""

from homeassistant.core import HomeAssistant, callback

from . import files, messages, programs, schedules, variables

ACTIONS = tuple(
    action
    for subject in (messages, variables, programs, files, schedules)
    for action in subject.ACTIONS
)


@callback
def async_register_actions(hass: HomeAssistant) -> None:
    """Register every action."""
    for action in ACTIONS:
        action.register(hass)
