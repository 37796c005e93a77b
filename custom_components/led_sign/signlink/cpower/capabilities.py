"""What the best C-Power card can do."""

from ..model import Capabilities, Feature
from .codes import EFFECT_CODES
from .commands.card import MAX_BRIGHTNESS
from .commands.disk import MAX_FILE_SIZE
from .commands.windows import MAX_WINDOWS

CAPABILITIES = Capabilities(
    features=frozenset(
        {
            Feature.POWER,
            Feature.POWER_SCHEDULE,
            Feature.BRIGHTNESS_SCHEDULE,
            Feature.CLIMATE,
            Feature.VARIABLES,
            Feature.ZONES,
            Feature.TIMERS,
            Feature.SCREENSHOT,
        }
    ),
    effects=frozenset(EFFECT_CODES),
    max_regions=MAX_WINDOWS,
    max_brightness=MAX_BRIGHTNESS,
    max_file_size=MAX_FILE_SIZE,
)
