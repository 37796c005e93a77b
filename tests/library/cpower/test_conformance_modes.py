"""Screenshots, versions, framing and the password against the vendor's DLL."""

import struct

import pytest

from signlink.cpower import frames
from signlink.cpower.commands import card, watch, windows
from signlink.cpower.commands.base import Code, Command, ignored
from signlink.cpower.discovery import parse_announcement
from signlink.cpower.frames import SERIAL, Classic, Delimited, Packet, Parser, Scrambled
from signlink.errors import RefusedError

CLASSIC = Classic(0xFFFFFFFF)
MAC = "00606edfd2c5"
REQUESTS = {
    "play status": watch.play_status(),
    "screenshot start, 512-byte packets": watch.take_snapshot(512),
    "screenshot start, 200-byte packets": watch.take_snapshot(200),
    "screenshot start, variant 3": watch.take_snapshot(variant=True),
    "screenshot packet 1": watch.snapshot_packet(1),
    "program check": watch.check_programs(),
    "fonts": card.fonts(),
    "long version": card.versions(),
    "read config 0x0102": card.config(0x0102),
    "read clock": card.clock(),
    "set brightness 0xA5 (escaping)": Command(
        Code.BRIGHTNESS, b"\0\xa5" + bytes(23), ignored
    ),
    "CC 06": Command(Code.MULTI_WINDOW, windows.exit_windows().pieces()[0], ignored),
}


@pytest.fixture
def modes(vectors):
    return vectors("cpower-modes.json")


def data_of(frame):
    (packet,) = Parser(CLASSIC).feed(bytes.fromhex(frame))
    return packet.data


def test_requests(modes, record_property):
    whole = 0
    for vector in modes["requests"]:
        packet, frame = (
            REQUESTS[vector["name"]].packet(1),
            bytes.fromhex(vector["frame"]),
        )
        envelope = {"classic": CLASSIC, "serial": SERIAL}.get(vector["envelope"])
        if vector.get("framing_bits") == 2:
            envelope = Delimited(vector["device_id"])
        if envelope:
            whole += 1
            assert envelope.wrap(packet) == frame, vector["name"]
        else:  # The library has no envelope for cards that dial out.
            body = (
                SERIAL.wrap(packet)[1:]
                if vector["envelope"] == "gprs"
                else packet.encode()
            )
            assert frame.endswith(body), vector["name"]
    record_property(
        "conformance",
        f"C-Power: {whole} of {len(modes['requests'])} newer requests byte for byte;"
        " of the others, which dial out, the body",
    )


def test_replies(modes):
    for vector in modes["replies"]:
        name, data = vector["name"], data_of(vector["frame"])
        output = bytes.fromhex(vector["dll_output"])
        if vector["dll_result"] < 0:
            with pytest.raises(RefusedError):
                card.fonts().parse(data)
        elif name.startswith("fonts"):
            assert card.fonts().parse(data) == card.FontInfo(
                *struct.unpack(">BxHH", output)
            )
        elif name.startswith("long version"):
            ours = card.versions().parse(data)
            kind, second, *numbers = struct.unpack("<BB11H", output)
            assert (ours.card_type, ours.second_type) == (kind, second)
            assert set(ours.numbers) == set(numbers) - {0}
        elif name.startswith("version"):
            kind, logic, *parts = output[:8]
            assert card.version().parse(data) == card.Version(
                kind,
                f"{logic >> 4}.{logic & 15}",
                f"{parts[1]}.{parts[0]}",
                f"{parts[5]}.{parts[4]}",
            )
        else:
            expected = watch.PlayStatus(*struct.unpack(">6sHHII", output))
            assert REQUESTS[name].parse(data) == expected


async def test_screenshots(modes, rig):
    for vector in modes["screenshots"]:
        replies = {
            data_of(e["request"]): data_of(e["reply"]) for e in vector["exchange"]
        }
        rig.link.answer = lambda packet, replies=replies: replies[packet.data]
        image = await rig.sign.screenshot()
        assert image.size == (vector["width"], vector["height"])
        assert image.tobytes() == bytes.fromhex(" ".join(vector["dll_pixels_rgb"]))
        assert len(rig.took()) == len(replies)


def test_scrambled_frames(modes, monkeypatch):
    for vector in modes["scrambled"]:
        envelope = Scrambled(MAC, vector["password"])
        for side in ("request", "reply"):
            frame = bytes.fromhex(vector[f"{side}_frame"])
            packet = Packet.decode(bytes.fromhex(vector[f"{side}_body"]))
            assert Parser(envelope, strict=True).feed(frame) == [packet]
            assert Parser(Scrambled(MAC, "87654321")).feed(frame) == []
            monkeypatch.setattr(
                frames.secrets, "token_bytes", lambda _, f=frame: f[14:30]
            )
            assert envelope.wrap(packet) == frame
        assert vector["password"] not in repr(envelope)


def test_the_choice_of_framing(modes):
    for vector in modes["framing_choice"]:
        fields = "CP~:10.0.0.9", MAC, "CPB1", vector["field3"], vector["field4"]
        found = parse_announcement("\t".join(fields).encode())
        framing = ("classic", "mac", "scrambled")[found.mac_framing + found.scrambled]
        assert framing == vector["framing"], vector
