"""The integration's actions, a module for each subject."""

from homeassistant.core import HomeAssistant, callback

from . import files, messages, programs, schedules, variables


@callback
def async_register_actions(hass: HomeAssistant) -> None:
    """Register every action."""
    for subject in (messages, variables, programs, files, schedules):
        for action in subject.ACTIONS:
            action.register(hass)
