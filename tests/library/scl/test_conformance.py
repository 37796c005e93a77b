"""Our frames and files against those of the vendor's library."""

from contextlib import suppress
from datetime import datetime, time
import re

from PIL import Image
import pytest

from signlink.errors import LinkError, RefusedError
from signlink.links.bus import Bus, Peer
from signlink.model import Connection, Panel, PowerSchedule
from signlink.optional import OptionalCommands
from signlink.scene import Box
from signlink.scl.content.regions import Encoder
from signlink.scl.controllers import SCL2008_CONTROLLER, SUPERCOMM_CONTROLLER, Slot
from signlink.scl.driver import channel
from signlink.scl.driver.console import TextStyle, string_command
from signlink.scl.formats.playlist import (
    Area,
    ItemType,
    PlayItem,
    Playlist,
    PlayProgram,
)
from signlink.scl.formats.text import decode_text
from signlink.scl.formats.xmp import Encoding, Xmp
from signlink.scl.wire import commands
from signlink.scl.wire.blocks import PowerMode
from signlink.scl.wire.fat import decode_stamp
from signlink.scl.wire.frames import SerialFraming, UdpFraming

from ..cpower.recorded import RecordedLink
from .rig import RENDERER

CONTROLLERS = {c.name: c for c in (SCL2008_CONTROLLER, SUPERCOMM_CONTROLLER)}
# The vendor's later library takes 0xFFFF in a reply's password field, and so do we.
DELIBERATE = {
    "scl2008_udp_free_space_2_password_field_ffff",
    "supercomm_udp_free_space_2_password_field_ffff",
}
BUILDERS = {
    "SCL_FormatDisk": commands.format_drive,
    "SCL_FreeSpace": commands.free_space,
    "SCL_DirItemCount": commands.count_entries,
    "SCL_SendData": lambda at, _, data: commands.send_data(at, data),
    "SCL_ReceiveData": commands.receive_data,
    "SCL_SaveFile": lambda drive, name, size, day, clock: commands.save_file(
        drive, name, size, decode_stamp(clock, day)
    ),
    "SCL_LoadFile": commands.load_file,
    "SCL_RemoveFile": commands.remove_file,
    "SCL_MD": commands.make_folder,
    "SCL_RD": commands.remove_folder,
    "SCL_Reset": lambda: commands.RESET,
    "SCL_Replay": lambda *place: commands.replay(Slot(*place)),
    "SCL_SetOnOffTime": lambda *times: commands.set_power_schedule(
        PowerSchedule(*(time(*divmod(written, 100)) for written in times))
    ),
    # The DLL counts levels from 1, and the wire from 0.
    "SCL_SetBright": lambda level: commands.set_brightness(max(level, 1) - 1),
    "SCL_SetTempOffset": commands.set_temperature_offset,
    "SCL_SetPowerMode": lambda mode: commands.set_power_mode(PowerMode(mode)),
    "SCL_GetRunTimeInfo": lambda: commands.RUN_TIME,
    "SCL_GetPlayInfo": lambda: commands.PLAY_INFO,
    "SCL_SetExtSW": lambda on: commands.set_relay(on=bool(on)),
    "SCL_GetLastResult": lambda: commands.last_result(commands.replay(Slot(1, 3))),
    "SCL_SendSmallFile": lambda drive, name, _, clock, day, play, on, n, data: (
        commands.small_file(
            drive, name, data, decode_stamp(clock, day), Slot(on, n) if play else None
        )
    ),
    "SC_GetLEDConfig": lambda: commands.LED_BLOCK,
    "SC_GetNetConfig": lambda: commands.NETWORK_BLOCK,
}


def show_string(controller, info, text):
    panel = Panel(controller.right_edge - info["left"], 32, charset="gbk")
    style = TextStyle(
        color=tuple(info["color"].to_bytes(3, "little")),
        font=info["asc_font"],
        two_byte_font=info["hz_font"],
        x=info["x"],
        y=info["y"],
    )
    box = Box(0, info["top"], info["width"], info["height"])
    parts = decode_text(text.encode("gbk"), "gbk")
    return string_command(Encoder(controller, panel, RENDERER), parts, box, style)


def command_of(vector):
    call = vector["call"]
    arguments = [
        bytes.fromhex(a["hex"]) if isinstance(a, dict) and "hex" in a else a
        for a in call["arguments"]
    ]
    match call["function"]:
        case "SCL_ShowString":
            return show_string(CONTROLLERS[vector["controller"]], *arguments)
        case "SCL_SetTimer":
            return commands.set_clock(datetime.fromisoformat(call["host_clock"]))
        case "SCL_LedShow":
            old = "legacy" in vector["name"]
            return commands.led_show(playing=bool(arguments[0]), old=old)
    return BUILDERS[call["function"]](*arguments)


@pytest.fixture
def exchange(monkeypatch):
    """Send a vector's command through the driver's channel, which hears this reply."""

    async def run(vector, reply=b""):
        monkeypatch.setattr(channel, "randbelow", lambda _: vector["sequence"] - 1)
        connection = Connection(
            family=vector["controller"],
            host="127.0.0.1" if vector["link"] == "udp" else None,
            address=vector.get("address"),
            password=vector.get("password", ""),
        )
        link = RecordedLink(reply)
        peer = Peer(Bus(link), timeout=0.05 if reply else 0.0001, attempts=1)
        ours = channel.Channel(
            CONTROLLERS[vector["controller"]], connection, peer, OptionalCommands()
        )
        body = None
        with suppress(RefusedError, LinkError):
            body = await ours.ask_once(command_of(vector))
        await peer.close()
        return link.sent, body

    return run


async def test_every_request_is_reproduced(vectors, record_property, exchange):
    requests = vectors("scl-requests.json")
    for vector in requests:
        sent, _ = await exchange(vector)
        assert [frame.hex() for frame in sent] == [vector["hex"]], vector["name"]
        controller = CONTROLLERS[vector["controller"]]
        framing = UdpFraming if vector["link"] == "udp" else SerialFraming
        magic = getattr(controller, vector["link"]).request
        (read,) = framing(magic).parser().feed(sent[0])
        assert read.body == command_of(vector).body
    assert len(requests) == 194
    record_property(
        "conformance", f"SCL: {len(requests)} of {len(requests)} requests byte for byte"
    )


async def test_every_reply_gets_the_vendors_verdict(vectors, record_property, exchange):
    requests = {vector["name"]: vector for vector in vectors("scl-requests.json")}
    replies = vectors("scl-replies.json")
    different = set()
    for reply in replies:
        request = requests[reply["answers"]]
        _, body = await exchange(request, bytes.fromhex(reply["hex"]))
        if bool(body) != reply["sdk_accepts"]:
            different.add(reply["name"])
        elif body:
            result = body.data or body.arg2.to_bytes(4, "little")
            assert result.hex() == reply["sdk_returns"], reply["name"]
    assert (len(replies), different) == (226, DELIBERATE)
    record_property(
        "conformance",
        f"SCL: the vendor's verdict on {len(replies) - len(different)} of"
        f" {len(replies)} replies; accepted on purpose: {', '.join(sorted(different))}",
    )


def sample_picture(vectors, column):
    """Read one of the two grids of letters that describe the samples' input."""
    notes = vectors("scl-files/SOURCES.md").decode()
    colors = dict(re.findall(r"\b(\w) ([0-9A-F]{6})\b", notes))
    lines = [line.split() for line in notes.split("```")[1].splitlines()[2:]]
    rows = [line[column] for line in lines if len(line) > column]
    data = bytes.fromhex("".join(colors[letter] for row in rows for letter in row))
    return Image.frombytes("RGB", (len(rows[0]), len(rows)), data)


@pytest.mark.parametrize(
    ("name", "encoding", "column"),
    [
        ("sdk_colortype0_4x8.xmp", Encoding.RED_GREEN, 0),
        ("sdk_colortype1_4x8.xmp", Encoding.RGB565, 0),
        ("sdk_colortype2_4x8.xmp", Encoding.TWO_BIT, 0),
        ("sdk_colortype2_3x4.xmp", Encoding.TWO_BIT, 1),
    ],
)
def test_xmp_samples(vectors, record_property, name, encoding, column):
    data, picture = vectors(f"scl-files/{name}"), sample_picture(vectors, column)
    assert Xmp.of([picture], encoding).encode() == data
    read = encoding.unpack(Xmp.decode(data).bitmaps[0])
    top = (0, 0, picture.width, 4)
    assert read.crop(top).tobytes() == picture.crop(top).tobytes()
    record_property("conformance", f"SCL: {name} byte for byte")


@pytest.mark.parametrize("name", ["PLAYLIST_one_item.LY", "PLAYLIST_two_items.LY"])
def test_playlist_samples(vectors, record_property, name):
    data = vectors(f"scl-files/{name}")
    items = tuple(
        PlayItem(ItemType.PICTURE, file.decode(), *map(int, numbers))
        for file, *numbers in re.findall(rb"=P,([\w.]+),(\d+),(\d+),(\d+)", data)
    )
    playlist = Playlist((PlayProgram((Area(2928, 0, 1168, 40, items),)),), 24, "\n")
    assert playlist.encode() == data
    assert Playlist.decode(data) == playlist
    record_property("conformance", f"SCL: {name} byte for byte")
