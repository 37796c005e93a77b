"""The stored programs that a simulated card starts with."""

from ...model import Panel
from ..controllers import CONFIG, DIRECTLY, Controller, Slot
from ..formats.config import Config
from ..formats.playlist import Area, ItemType, PlayItem, Playlist, PlayProgram
from ..formats.xmp import Bitmap, Encoding, Xmp

_PROGRAMS = 3
_LARGEST = (64, 8)
_STAY = 5
_RED = {
    Encoding.TWO_BIT: b"\x55",
    Encoding.RED_GREEN: b"\xff\0",
    Encoding.RGB565: b"\x1f\0",
}


def sample_files(controller: Controller, panel: Panel) -> dict[str, bytes]:
    """Return three programs of stripes, made without drawing."""
    width, height = min(panel.width, _LARGEST[0]), min(panel.height, _LARGEST[1])
    encoding = controller.encodings[panel.colors]
    file_type = encoding.file_type
    column = file_type.data_size(1, height)
    lit = (_RED[encoding] * column)[:column]
    config = Config()
    config.set_startup(0)
    files = {CONFIG: config.encode()}
    for number in range(_PROGRAMS):
        slot = Slot(controller.storage, number)
        data = (lit + bytes(column) * (number + 1)) * width
        bitmap = Bitmap(width, height, data[: column * width])
        item = PlayItem(ItemType.PICTURE, "STRIPES.XMP", DIRECTLY, 1, _STAY)
        area = Area(controller.right_edge - panel.width, 0, width, height, (item,))
        programs = (PlayProgram((area,)),)
        playlist = Playlist(programs, controller.timer_digits, controller.newline)
        files[f"{slot.folder}/{item.file}"] = Xmp(file_type, (bitmap,)).encode()
        files[slot.playlist] = playlist.encode()
    return files
