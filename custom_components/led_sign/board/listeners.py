"""A list of callbacks."""

from homeassistant.core import CALLBACK_TYPE, callback


class Observable:
    """Something that entities follow."""

    def __init__(self) -> None:
        """Start with no listeners."""
        self._listeners: list[CALLBACK_TYPE] = []

    @callback
    def async_add_listener(self, listener: CALLBACK_TYPE) -> CALLBACK_TYPE:
        """Call back on each change. Returns the way to stop."""
        self._listeners.append(listener)
        return lambda: self._listeners.remove(listener)

    @callback
    def tell_listeners(self) -> None:
        """Call each listener."""
        for listener in tuple(self._listeners):
            listener()
