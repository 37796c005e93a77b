"""Samples of what release 0.2.0 stores, which every later one must open.

The others are beside their modules' tests: the board, the journal, the check's
answers, the programs' sources and the favourites.
"""

import json
from zipfile import ZipFile

from custom_components.led_sign.signlink.backup import Backup, read_backup
from custom_components.led_sign.signlink.model import CardFile

from ..programs.helpers import journal

ENTRY_1_2 = {
    "options": {"duration": 90, "color": "green", "queue_notifications": True},
    "subentries": [
        {
            "subentry_type": "page",
            "title": "Tank",
            "unique_id": None,
            "data": {"entity": "sensor.tank", "seconds": 10},
        }
    ],
}
WHOLE_BACKUP = {
    "version": 1,
    "family": "cpower",
    "files": [{"name": "a.txt", "drive": None, "member": "0/a.txt"}],
    "whole": True,
}
LARGE_NOTE = {
    "version": 2,
    "write": [["a.txt", None, "bmV3"]],
    "remove": [],
    "notes": {},
    "start": False,
    "before": [["a.txt", None, None]],
    "needs": [],
    "begun": [],
    "stamps": [],
    "without_copy": False,
    "then": None,
}


async def test_an_entry_of_version_1_2(hass, add_sign):
    hass.states.async_set("sensor.tank", "75")
    sign = await add_sign(**ENTRY_1_2)
    assert (sign.entry.version, sign.entry.minor_version) == (1, 2)
    assert sign.entry.options == ENTRY_1_2["options"]
    assert sign.led.options.queue_notifications
    assert "75" in sign.state("sensor", "showing").state
    assert sign.card.screen().getchannel("G").getbbox()


def test_a_whole_backup(tmp_path):
    with ZipFile(path := tmp_path / "a.zip", "w") as archive:
        archive.writestr("manifest.json", json.dumps(WHOLE_BACKUP))
        archive.writestr("0/a.txt", "old")
    assert read_backup(path) == Backup("cpower", [CardFile("a.txt", b"old")], True)


async def test_a_board_that_names_a_large_note(hass, hass_storage, rig, tmp_path):
    await rig.show("Hello")
    await hass.config_entries.async_unload(rig.entry.entry_id)
    board = hass_storage[f"led_sign.{rig.entry.entry_id}"]["data"]
    board["large_notes"] = {"cpower.v1.journal": "0a.json"}
    folder = tmp_path / f".storage/led_sign.notes.{rig.entry.entry_id}"
    folder.mkdir(parents=True)
    (folder / "0a.json").write_text(json.dumps(LARGE_NOTE))
    await rig.reload()
    assert (rig.card.files["a.txt"], journal(rig)) == (b"new", None)
