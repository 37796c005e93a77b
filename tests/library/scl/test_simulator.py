"""The simulated card refuses what a real one could not do."""

import pytest

from signlink.scl.controllers import BUFFER_SIZE, Drive
from signlink.scl.sim import SimulatedSuperComm, firmware
from signlink.scl.wire.commands import Code, Setting
from signlink.scl.wire.frames import FAILURE, Body

from .rig import PANEL

REFUSED = {
    "past the buffer": Body(Code.SEND_DATA, BUFFER_SIZE, 1, b"a"),
    "a long read": Body(Code.RECEIVE_DATA, 0, 1025),
    "a forward slash": Body(
        Code.REMOVE_FILE, Drive.SD, 0, bytes(4) + b"P00/PLAYLIST.LY".ljust(32, b"\0")
    ),
    "an SCL2008's command": Body(Code.SMALL_FILE, Drive.SD, 0, b"A" * 5 + bytes(31)),
    "a missing folder": Body(Code.COUNT_ENTRIES, Drive.SD, 4, b"P77\0"),
    "formatting the SD card": Body(Code.FORMAT, Drive.SD),
    "brightness 32": Body(Code.SETTING, Setting.BRIGHTNESS, 5, b"\x20" + bytes(4)),
}


@pytest.mark.parametrize("body", REFUSED.values(), ids=REFUSED)
def test_a_refusal_changes_nothing(body):
    card = SimulatedSuperComm(PANEL)
    files = dict(card.files)
    assert firmware.obey(card, body) == Body(body.code, body.arg1, FAILURE)
    assert (card.files, card.flash_writes) == (files, 0)
