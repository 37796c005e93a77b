"""Names that several modules share."""

import logging
from typing import Final

DOMAIN: Final = "led_sign"
LOGGER = logging.getLogger(__package__)

EVENT_MESSAGE: Final = "led_sign_message"

# Under the config folder, since an update replaces the integration's own.
FONT_FOLDER: Final = "led_sign/fonts"
BACKUP_FOLDER: Final = "led_sign/backups"
DOWNLOAD_FOLDER: Final = "led_sign/downloads"

# An entry's data, besides Home Assistant's own names
CONF_BAUDRATE: Final = "baudrate"
CONF_CHARSET: Final = "charset"
CONF_COLORS: Final = "colors"
CONF_FAMILY: Final = "family"
CONF_HEIGHT: Final = "height"
CONF_ID_CODE: Final = "id_code"
CONF_WIDTH: Final = "width"

# An entry's options
CONF_DURATION: Final = "duration"
CONF_PLACEHOLDER: Final = "placeholder"
CONF_PROGRAM_NAMES: Final = "program_names"
CONF_QUEUE_NOTIFICATIONS: Final = "queue_notifications"
CONF_QUIET_END: Final = "quiet_end"
CONF_QUIET_START: Final = "quiet_start"
CONF_REFRESH_INTERVAL: Final = "refresh_interval"
CONF_RELEASE_CONNECTION: Final = "release_connection"
STYLE_OPTIONS: Final = ("color", "effect", "speed", "align", "font")

DEFAULT_DURATION: Final = 60
DEFAULT_PLACEHOLDER: Final = "--"
DEFAULT_REFRESH_INTERVAL: Final = 300
