import asyncio
from pathlib import Path
from random import Random

from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.exceptions import (
    HomeAssistantError,
    ServiceValidationError,
    Unauthorized,
)
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.led_sign.signlink.backup import read_backup
from custom_components.led_sign.signlink.errors import RefusedError
from custom_components.led_sign.signlink.sim.quirks import Quirk

from ..programs.helpers import call_as
from ..rig import until

DATA = Random(1).randbytes(20_000)


@pytest.fixture(autouse=True)
def www(hass, tmp_path):
    folder = tmp_path / "www"
    folder.mkdir()
    hass.config.allowlist_external_dirs = {str(folder)}
    (folder / "DATA.BIN").write_bytes(DATA)
    return folder


def on_card(sign, name):
    return {key.upper(): data for key, data in sign.card.files.items()}.get(name)


def read(path):
    return Path(path).read_bytes()


async def test_upload_list_download_delete(sign, hass, tmp_path):
    changes = async_capture_events(hass, EVENT_STATE_CHANGED)
    free = float(sign.state("sensor", "free_space").state)
    await sign.call("upload_file", source="www/DATA.BIN")
    assert on_card(sign, "DATA.BIN") == DATA
    assert float(sign.state("sensor", "free_space").state) < free
    progress = [
        int(event.data["new_state"].state)
        for event in changes
        if event.data["entity_id"] == "sensor.hall_transfer"
    ]
    assert progress == sorted(progress)
    assert (progress[0], progress[-1], len(progress) > 10) == (0, 100, True)

    listing = await sign.call("list_files")
    assert ("DATA.BIN", 20_000) in [
        (f["name"].upper(), f["size"]) for f in listing["files"]
    ]

    first, second = [await sign.call("download_file", name="data.bin") for _ in "12"]
    assert first["path"] == str(tmp_path / "led_sign/downloads/hall/data.bin")
    assert second["path"] == str(tmp_path / "led_sign/downloads/hall/data-2.bin")
    assert read(first["path"]) == read(second["path"]) == DATA

    await sign.call("delete_file", name="Data.Bin")
    assert on_card(sign, "DATA.BIN") is None
    with pytest.raises(HomeAssistantError, match=r"(?i)Hall: .* has no .*data\.bin"):
        await sign.call("download_file", name="data.bin")
    assert sign.state("sensor", "transfer").state == "unknown"


async def test_an_alert_overtakes_an_upload_that_still_ends_intact(sign):
    await sign.show("Hello")
    sign.card.faults.delay = 0.01
    upload = asyncio.create_task(sign.call("upload_file", source="www/DATA.BIN"))
    await until(lambda: (sign.led.transfer.percent or 0) > 5)
    assert await sign.show("Smoke", priority="critical", wake=False) == "shown"
    assert sign.holds("Smoke")
    assert not upload.done()
    sign.card.faults.delay = 0
    await upload
    assert on_card(sign, "DATA.BIN") == DATA


async def test_upload_to_a_named_drive(add_sign):
    sign = await add_sign("scl2008")
    await sign.call("upload_file", source="www/DATA.BIN", name="p05/a.xmp", drive="RAM")
    listing = await sign.call("list_files", drive="c")
    assert "P05/A.XMP" in [file["name"] for file in listing["files"]]
    assert sign.card.flash_writes == 0


async def test_a_download_stays_in_its_folder(rig, www, tmp_path):
    outside = tmp_path / "secrets.yaml"
    (www / "playbill.lpp").symlink_to(outside)
    saved = await rig.call("download_file", name="playbill.lpp", folder="www")
    assert saved["path"] == str(www / "playbill-2.lpp")
    assert not outside.exists()

    (www / "up").symlink_to(tmp_path)
    for folder in (".", "www/..", "www/up"):
        with pytest.raises(ServiceValidationError, match="not in allowlist_external"):
            await rig.call("download_file", name="playbill.lpp", folder=folder)
    with pytest.raises(HomeAssistantError, match="could not be saved"):
        await rig.call("download_file", name="playbill.lpp", folder="www/DATA.BIN")


async def test_bad_input_is_named_and_nothing_is_sent(rig, www):
    (www / "big.bin").write_bytes(bytes(1536 * 1024 + 1))
    requests = rig.card.requests
    for action, data, complaint in (
        (
            "upload_file",
            {"source": "www/DATA.BIN", "name": "holiday photo.jpeg"},
            "name: ",
        ),
        ("upload_file", {"source": "www/big.bin"}, r"source: .*1\.5 MB"),
        ("upload_file", {"source": " "}, "source: it is empty"),
        ("upload_file", {"source": "www/DATA.BIN", "drive": "sd"}, "drive: "),
        ("delete_file", {"name": ""}, "name: "),
        (
            "download_file",
            {"name": "a.b", "folder": "www/\0"},
            "folder: it is not a path",
        ),
        ("format_storage", {}, "confirm: this erases every file"),
    ):
        with pytest.raises(ServiceValidationError, match=f"Hall: .*field {complaint}"):
            await rig.call(action, **data)
    assert rig.card.requests == requests


async def test_an_upload_saves_what_it_replaces(sign):
    name = "playbill.lpp" if on_card(sign, "PLAYBILL.LPP") else "P00/PLAYLIST.LY"
    files = dict(sign.card.files)
    response = await sign.call("upload_file", source="www/DATA.BIN", name=name)
    assert sign.card.files != files
    await sign.call("restore_backup", backup=response["backup"])
    assert sign.card.files == files


async def test_an_upload_says_when_it_could_save_nothing(rig):
    rig.card.quirks.commands["download_open"] = Quirk.REFUSED
    new = await rig.call("upload_file", source="www/DATA.BIN")
    over = await rig.call("upload_file", source="www/DATA.BIN", name="playbill.lpp")
    assert (new["warnings"], over["backup"]) == ([], None)
    assert "no copy was saved" in over["warnings"][0]
    assert on_card(rig, "PLAYBILL.LPP") == DATA


async def test_a_chosen_folder_is_for_administrators(
    rig, www, hass_admin_user, hass_read_only_user
):
    data = {"name": "playbill.lpp"}
    assert await call_as(hass_read_only_user, rig, "download_file", **data)
    with pytest.raises(Unauthorized):
        await call_as(hass_read_only_user, rig, "download_file", **data, folder="www")
    assert not (www / "playbill.lpp").exists()
    await call_as(hass_admin_user, rig, "download_file", **data, folder="www")
    assert (www / "playbill.lpp").exists()


@pytest.mark.parametrize("family", ["scl2008", "supercomm"])
async def test_an_uploaded_playlist_is_converted_or_warned_of(add_sign, www, family):
    sign, name = await add_sign(family), "P01/PLAYLIST.LY"
    playlist = sign.card.files["P00/PLAYLIST.LY"]
    for encoding in ("utf-16", "utf-8-sig"):
        del sign.card.files[name]
        (www / "a.ly").write_bytes(playlist.decode().encode(encoding))
        response = await sign.call("upload_file", source="www/a.ly", name=name)
        assert (sign.card.files[name], response["size"]) == (playlist, len(playlist))
    (www / "a.ly").write_text("[Program1]\nScreen=1\n")
    response = await sign.call("upload_file", source="www/a.ly", name=name)
    assert "[Program1_Screen1] is missing" in str(response["warnings"])


async def test_a_playlist_is_saved_though_its_program_is_withheld(add_sign, www):
    sign, name = await add_sign("scl2008"), "P00/PLAYLIST.LY"
    sign.card.files[name] = old = sign.card.files[name] + b"; old"
    (www / "a.ly").write_bytes(old + b"er")
    storage = sign.led.sign._storage  # noqa: SLF001 - no quirk withholds one file
    download = storage.download

    async def withhold(drive, file, *args):
        if not file.endswith(".LY"):
            raise RefusedError.of(file)
        return await download(drive, file, *args)

    storage.download = withhold
    response = await sign.call("upload_file", source="www/a.ly", name=name)
    assert [file.data for file in read_backup(Path(response["backup"])).files] == [old]
    assert "lacks the files that it plays" in response["warnings"][-1]
