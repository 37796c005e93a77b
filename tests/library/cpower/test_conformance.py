"""Every vendor frame and file, built from its arguments."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta
from ipaddress import IPv4Address
import re
from unittest.mock import AsyncMock

from PIL import Image

from signlink.colors import RED
from signlink.cpower import discovery
from signlink.cpower.commands import (
    card,
    disk,
    instant,
    plans,
    scan,
    settings,
    templates,
    variables,
    windows,
)
from signlink.cpower.commands.base import Command
from signlink.cpower.commands.templates import Look, Slot, TemplateWindow, WindowKind
from signlink.cpower.commands.windows import ClockFace, Pen, PictureKind, Play
from signlink.cpower.driver import framing
from signlink.cpower.driver.sign import CPowerSign
from signlink.cpower.formats import items
from signlink.cpower.formats.cells import (
    ALIGN,
    NEW_LINE,
    STYLE,
    Cell,
    control,
    encode_cells,
)
from signlink.cpower.formats.pictures import encode_simple
from signlink.cpower.formats.playbill import Playbill
from signlink.cpower.formats.program import ProgramFile, ProgramWindow
from signlink.cpower.formats.schedules import Period, Rule, RunningPlan
from signlink.cpower.frames import SERIAL, Classic, Delimited, Packet, Parser
from signlink.cpower.sim import SimulatedCPower
from signlink.links.bus import Bus, Peer
from signlink.memory import Memory
from signlink.model import Connection, Panel, PowerSchedule
from signlink.scene import Box
from signlink.variables import Push, TimerAction, TimerCommand, Zone

from .conftest import RENDERER
from .recorded import RecordedLink

GREEN, YELLOW, DIM = (0, 255, 0), (255, 255, 0), (0x11, 0x22, 0x33)
MAC = "00606edfd2c5"
WHEN = datetime(2024, 3, 15, 13, 45, 30)
PANEL = Panel(64, 16)
WHOLE = Box.of(PANEL)
TAG = 0x01020304
SLOT = Slot(5, 1, TAG)
WORKDAYS = {
    "first_day": date(2024, 3, 15),
    "last_day": date(2025, 12, 31),
    "weekdays": frozenset(range(5)),
}
SCAN = dict(
    zip(scan.PARAMETERS, [1, 0, 1, 2, 1, 1, 1, 2, 3, 2, 1, 2, 1, 3, 1, 2], strict=True)
)


def cells(text, color=RED, font=2):
    return tuple(Cell(ord(character), color, font) for character in text)


def text(*parts, window=0, play=None, align=0):
    encoded = encode_cells(cell for part in parts for cell in part)
    return windows.text(window, encoded, play or Play(0, 1, 3), align)


def network(id_code):
    addresses = map(IPv4Address, ("192.168.1.222", "192.168.1.1", "255.255.255.0"))
    return settings.set_network(settings.Network(*addresses, 5200, id_code))


def scan_block(model):
    wanted = {name: SCAN[name] for name in scan.values(bytes(91), model)}
    return scan.write_block(scan.changed(bytes(91), model, wanted))


def two_dots():
    image = Image.new("RGB", (8, 1))
    image.putpixel((0, 0), RED)
    image.putpixel((7, 0), RED)
    return encode_simple(image)


TAGGED = (
    control(ALIGN, 1, 2),
    *cells("A"),
    *cells("B", GREEN, 0),
    Cell(NEW_LINE),
    control(ALIGN, 2),
)
REQUESTS = {
    "doc_power_query": card.power(),
    "doc_power_off": card.set_power(on=False),
    "doc_power_on": card.set_power(on=True),
    "hw_set_time_sniffed": card.set_clock(datetime(2012, 9, 15, 20, 16, 12)),
    "doc_set_network": network(0xFFFFFFFF),
    "doc_pure_text_1": windows.pure_text(0, b"abc", Pen(), Play(0, 0, 3), 0),
    "doc_pure_text_2": windows.pure_text(0, b"abc\rcba", Pen(), Play(0, 0, 3), 1),
    "note_big5_1": windows.pure_text(
        0, "辨識中".encode("big5"), Pen(2, GREEN), Play(13, 3, 3), 5
    ),
    "note_big5_2": windows.pure_text(
        1, "歡迎入場，請勿跟車。".encode("big5"), Pen(), Play(11, 2, 3), 5
    ),
    "note_hola": text(cells("hola", font=0), play=Play(0, 3, 3)),
    "hw_restart_system": card.restart(),
    "hw_mac_text": text(cells("10"), align=5),
    "peer_enter_template": templates.set_mode(enter=True, save=True),
    "peer_template_text": templates.text(Slot(1, 1, 1), b"hello_1"),
    "time_get": card.clock(),
    "time_set": card.set_clock(WHEN),
    "brightness_get": card.brightness(),
    "brightness_set_31": card.set_brightness([31] * 24),
    "brightness_set_ramp": card.set_brightness(range(24)),
    "power_get": card.power(),
    "power_on": card.set_power(on=True),
    "power_off": card.set_power(on=False),
    "onoff_get": card.power_schedule(),
    "onoff_set": card.set_power_schedule(PowerSchedule(time(7, 30), time(22, 15))),
    "temp_humi": card.climate(),
    "version": card.version(),
    "all_versions": card.long_version(),
    "restart_app": card.restart_application(),
    "restart_system": card.restart(),
    "format": disk.format_disk(),
    "free_space": disk.free_space(),
    "list_first": disk.list_page(0),
    "remove": disk.remove("abc.txt"),
    "upload_open": disk.upload_open("abc.txt", 5, WHEN),
    "upload_write": disk.upload_write(b"hello"),
    "upload_write_escapes": disk.upload_write(b"\xa5\xaa\xae"),
    "upload_close": disk.upload_close(sum(b"hello"), 5),
    "quick_open": disk.quick_open("abc.txt", 5, WHEN),
    "quick_write": disk.quick_write(0, b"hello"),
    "quick_close": disk.quick_close(1),
    "download_open": disk.download_open("abc.txt"),
    "download_direntry": disk.file_entry(0x0103),
    "download_read": disk.download_read(3, 512),
    "download_close": disk.download_close(3),
    "running_program": card.running_state(),
    "running_fonts": card.fonts(),
    "play_status": card.play_status(),
    "screen_test": card.show_pattern("fill"),
    "network_get": settings.network(),
    "network_set": network(TAG),
    "id_baud_get": settings.serial(),
    "id_baud_set": settings.set_serial(settings.Serial(2, 9600)),
    "scan_get": scan.read_block(),
    "scan_set_1200": scan_block(1200),
    "scan_set_3200": scan_block(3200),
    "scan_set_5200": scan_block(5200),
    "instant_message": instant.instant_message(
        b"Hi", Pen(), Play(11, 9, 10), 3, Box(1, 2, 64, 16)
    )[0],
    "split": windows.split([Box(0, 0, 32, 16), Box(32, 0, 32, 16)]),
    "text": text(cells("A\ud6d0", YELLOW), window=1, play=Play(11, 3, 261), align=5),
    "text_long": text(cells("A" * 200)),
    "text_long_2011": text(cells("A" * 200)),
    "text_tags": text(TAGGED, [control(STYLE, 2)], cells("C", GREEN, 0)),
    "text_tags_2011": text(TAGGED, cells("<font=2>C", GREEN, 0)),
    "pure_text": windows.pure_text(1, b"abc", Pen(0x22, DIM), Play(11, 3, 261), 5),
    "static_text": windows.static_text(1, b"abc", Pen(2, DIM), Box(1, 2, 30, 16), 1),
    "clock": windows.clock(1, ClockFace(0x01, 0x38), Pen(), 261, b"T"),
    "simple_image": windows.picture(
        1, PictureKind.SIMPLE, two_dots(), Play(5, 4, 6), (2, 3)
    ),
    "image_ref": windows.picture(
        1, PictureKind.STORED_GIF, b"a.gif\0", Play(5, 4, 6), (2, 3)
    ),
    "exit": windows.exit_windows(),
    "save": windows.save_windows(),
    "clear": windows.clear_saved_windows(),
    "play_1_3": windows.play_programs([1, 3], save=True),
    "play_257": windows.play_programs([257]),
    "variables": variables.set_variables({5: b"AB", 7: b"C"}, save=True, spill=True),
    "play_and_variable": variables.play_with_variables(
        258, {5: b"AB"}, save_program=True
    ),
    "global_zone": variables.set_zones(
        [Zone(WHOLE, last=2)], synchronous=True, save=True
    ),
    "push_variable": variables.push_variable(Push(5, "AB", 3), b"AB"),
    "timer": variables.control_timer(
        TimerCommand(1, TimerAction.INITIALIZE, timedelta(minutes=1), start=True)
    ),
    "tpl_set": templates.define(0x77, (64, 16), [TemplateWindow(WHOLE)], Look()),
    "tpl_enter": templates.set_mode(enter=True),
    "tpl_leave": templates.set_mode(enter=False),
    "tpl_query": templates.status(),
    "tpl_delete_all": templates.delete_programs(None),
    "tpl_delete_3_4": templates.delete_programs([3, 4]),
    "tpl_text": templates.text(SLOT, b"Hi"),
    "tpl_text_format": templates.text(SLOT, b"Hi", Look(play=Play(11, 1, 3))),
    "tpl_picture_ref": templates.picture(SLOT, PictureKind.STORED_GIF, b"a.gif\0"),
    "tpl_clock": templates.instrument(SLOT, WindowKind.CLOCK, Look()),
    "tpl_alone": templates.standalone(5, [TemplateWindow(WHOLE, content=b"Hi\0")], TAG),
    "tpl_list": templates.list_programs(),
    "tpl_property": plans.set_properties([5], plans.Properties(level=2, loops=3)),
    "tpl_plan_set": plans.set_plan(
        7, Rule(Period(**WORKDAYS, start=time(7, 30), end=time(22, 15)), (1, 2)), TAG
    ),
    "tpl_plan_delete": plans.delete_plans([1, 2], TAG),
    "tpl_plan_get": plans.read_plan(7, TAG),
    "echo": card.echo(),
    "mac_time_get": card.clock(),
    "mac_exit": windows.exit_windows(),
}
TO_ANY_CARD = {"note_big5_1", "note_big5_2", "hw_restart_system", "hw_mac_text"}
# Each reply, with the card and the request that it answers.
REPLIES = {
    "doc_set_network_reply": (1, "doc_set_network"),
    "hw_split_ack_card1": (1, "split"),
    "hw_split_ack_card2": (2, "split"),
    "hw_text_ack": (1, "note_hola"),
    "hw_mac_text_ack": (255, "hw_mac_text"),
}
# The zeros that these have after their data, beyond those that the SDK and we send.
PADDING = {"doc_power_off": -1, "doc_power_on": -1, "hw_set_time_sniffed": 1}


def envelope_of(vector):
    if vector.get("framing") == "mac":
        return Delimited(MAC)
    return SERIAL if vector["link"] == "serial" else Classic(0xFFFFFFFF)


def packets_of(name, address):
    command = REQUESTS[name]
    if isinstance(command, Command):
        return [command.packet(address)]
    # The newer SDK cuts at 512 bytes, the older one and our driver at 200.
    pieces = command.pieces(512) if name == "text_long" else command.pieces()
    return [Packet(address, 0x7B, 1, piece) for piece in pieces]


def build(vector):
    if vector["name"] == "sdk_discovery_probe":
        return discovery.PROBE
    pattern = r"(?:sdk_)?(.+?)(?:_part(\d))?(?:_serial|_network)?"
    name, part = re.fullmatch(pattern, vector["name"]).groups()
    name = vector["name"] if vector["name"] in REQUESTS else name
    packet = packets_of(name, 255 if name in TO_ANY_CARD else 1)[int(part or 0)]
    if zeros := PADDING.get(name):
        padded = packet.data.ljust(len(packet.data) + zeros, b"\0")
        packet = replace(packet, data=padded[: len(packet.data) + zeros])
    return envelope_of(vector).wrap(packet)


def sound(vectors, direction):
    return [
        vector
        for vector in vectors("cpower-frames.json")
        if vector["direction"] == direction and "WRONG" not in vector["checksum"]
    ]


def test_requests(vectors, record_property):
    requests = sound(vectors, "request")
    for vector in requests:
        assert build(vector).hex(" ") == vector["hex"], vector["name"]
    assert len(requests) == 181
    record_property(
        "conformance",
        f"C-Power: {len(requests)} of {len(requests)} sound requests;"
        f" {len(requests) - len(PADDING)} byte for byte, and apart from one"
        f" reserved zero: {', '.join(PADDING)}",
    )


async def test_replies(vectors, record_property, monkeypatch):
    """The driver takes each as its answer, and the simulator sends the same bytes."""
    monkeypatch.setattr(framing, "ask_card", AsyncMock(return_value=None))
    replies = sound(vectors, "reply")
    for vector in replies:
        frame, on_serial = bytes.fromhex(vector["hex"]), vector["link"] == "serial"
        address, name = REPLIES[vector["name"]]
        connection = Connection(
            family="cpower",
            host=None if on_serial else "127.0.0.1",
            address=address,
            mac=MAC if vector.get("framing") else None,
        )
        peer = Peer(Bus(RecordedLink(frame)), 0.05)
        async with CPowerSign(connection, PANEL, peer, RENDERER, Memory()) as sign:
            assert await sign.run(REQUESTS[name]) is None

        simulated = SimulatedCPower(PANEL, min(address, 254))
        simulated.mac = MAC
        (packet,) = packets_of(name, address)
        listen = simulated.listen("serial" if on_serial else "tcp")
        (request,) = listen(envelope_of(vector).wrap(packet))
        assert request.obey() == frame, vector["name"]
    assert [vector["name"] for vector in replies] == list(REPLIES)
    record_property(
        "conformance",
        f"C-Power: {len(replies)} of {len(replies)} replies accepted by the driver"
        " and reproduced by the simulator",
    )


def test_frames_marked_wrong_are_rejected(vectors, record_property):
    wrong = [v for v in vectors("cpower-frames.json") if "WRONG" in v["checksum"]]
    for vector in wrong:
        frame = bytes.fromhex(vector["hex"])
        assert Parser(envelope_of(vector)).feed(frame) == [], vector["name"]
    assert len(wrong) == 3
    record_property(
        "conformance",
        "C-Power: left out as marked wrong, and rejected by our parser: "
        + ", ".join(vector["name"] for vector in wrong),
    )


def test_the_simulator_takes_the_frames_of_others(vectors):
    """It is checked against the vendor's bytes, not only against our own."""
    card = SimulatedCPower(Panel(64, 16, charset="big5"))
    seen = {}
    for vector in vectors("cpower-frames.json"):
        if vector["checksum"] == "ok" and vector["direction"] == "request":
            card.address, card.id_code, card.mac = 1, 0xFFFFFFFF, MAC
            medium = "serial" if vector["link"] == "serial" else "tcp"
            (request,) = card.listen(medium)(bytes.fromhex(vector["hex"]))
            assert request.obey(), vector["name"]
            texts = [window.text for window in card.windows or ()]
            seen[vector["name"]] = texts, card.screen_on, card.clock.date()
    assert seen["note_big5_1"][0] == ["辨識中"]
    assert seen["sdk_text_long_2011_part3_serial"][0][0] == "A" * 200
    assert seen["sdk_text_tags_serial"][0][0] == "AB\nC"
    assert (seen["doc_power_off"][1], seen["doc_power_on"][1]) == (False, True)
    assert seen["hw_set_time_sniffed"][2] == date(2012, 9, 15)


def program(item, box=WHOLE, screen=0x77):
    return ProgramFile(64, 16, screen, (ProgramWindow(box, (item,)),))


CLOCK = items.ClockItem(0x0138, Pen(), 10)
FILES = {
    "lpb_text": program(items.TextItem(cells("Hi"), Play(11, 5, 3), 2)),
    "lpb_text_rgb": program(
        items.TextItem(cells("Hi", (255, 0x80, 0x30)), Play(11, 5, 3), 2)
    ),
    "lpb_clock": program(CLOCK),
    "lpb_temperature": program(items.TemperatureItem(1, Pen(2, GREEN), 10, b"T")),
    "lpb_variable": program(items.VariableItem(5, Pen(), 10)),
    "lpb_countdown": program(
        items.CounterItem(datetime(2025, 12, 24, 18, 30, 44), True, Pen(), 9, b"X")
    ),
    "lpb_image_2colour": program(
        items.PictureItem(8, 2, (1, 1, 0), b"\x81\x42\x18\x24", Play(6, 5, 7)),
        Box(0, 0, 8, 2),
        0x03,
    ),
    "lpb_image_rgb": program(
        items.PictureItem(3, 2, (1, 1, 1), bytes(range(1, 19)), Play(6, 5, 7)),
        Box(0, 0, 3, 2),
    ),
    "lpb_two_windows": ProgramFile(
        64,
        16,
        0x77,
        (
            ProgramWindow(
                Box(0, 0, 32, 16),
                (
                    items.TextItem(cells("A", RED, 0), Play(0, 1, 2)),
                    items.TextItem(cells("B", GREEN, 0), Play(0, 1, 2)),
                ),
            ),
            ProgramWindow(Box(32, 0, 32, 16), (CLOCK,)),
        ),
        repeat=0,
        seconds=30,
    ),
    "lpp": Playbill(64, 16, 0x77, ("00010000.lpb", "a.lpb")),
    "rsf": RunningPlan(
        10,
        (
            Rule(
                Period(
                    **WORKDAYS,
                    start=time(7, 30, 5),
                    end=time(22, 15, 59),
                    priority=3,
                    weekday_or_date=True,
                ),
                (0, 2, 9),
            ),
        ),
    ),
}


def test_files(vectors, record_property):
    files = vectors("cpower-files.json")
    for vector in files:
        ours = FILES[vector["name"]]
        assert ours.encode().hex(" ") == vector["hex"], vector["name"]
        assert ours.decode(bytes.fromhex(vector["hex"])) == ours, vector["name"]
    assert {vector["name"] for vector in files} == FILES.keys()
    record_property(
        "conformance", f"C-Power: {len(files)} of {len(files)} files written and read"
    )
