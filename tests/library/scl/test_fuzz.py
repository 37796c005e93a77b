"""Each parser raises only our errors. FUZZ_ROUNDS makes the run longer."""

from contextlib import suppress
from functools import partial
import os
from random import Random
import tracemalloc

from hypothesis import given, strategies as st
from PIL import Image
import pytest

from signlink.errors import SignError
from signlink.scl.controllers import SCL2008_CONTROLLER
from signlink.scl.formats.config import Config
from signlink.scl.formats.fonts import Font
from signlink.scl.formats.playlist import Playlist
from signlink.scl.formats.text import decode_text
from signlink.scl.formats.tmc import Tmc
from signlink.scl.formats.xmp import Encoding, Xmp
from signlink.scl.sim import SimulatedScl2008, firmware
from signlink.scl.wire import blocks
from signlink.scl.wire.fat import decode_entries

from .formats.test_formats import FACE
from .formats.test_ly_files import CONFIG, FONTS, PLAYLIST
from .rig import PANEL
from .wire.test_wire import ON_SERIAL, ON_UDP, SERIAL, UDP, bodies, entry

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "300"))
MAGIC = SCL2008_CONTROLLER.discovery
ANSWER = SimulatedScl2008(PANEL, mac="020000000001").answer_discovery(
    MAGIC.request + bytes(12), "127.0.0.1", 1
)


def read_playlist(data):
    playlist = Playlist.decode(data)
    assert len(Playlist.decode(playlist.encode()).programs) == len(playlist.programs)


def read_config(data):
    config = Config(data)
    config.set_startup(5)
    assert Config(config.encode()).startup == 5
    config.add_font(FONTS[0])


def read_xmp(encoding, data):
    for bitmap in Xmp.decode(data).bitmaps:
        assert encoding.unpack(bitmap).size == (bitmap.width, bitmap.height)


def read_tmc(data):
    face = Tmc.decode(data)
    assert Tmc.decode(face.encode()) == face
    face.encoding.unpack(face.background)


PARSERS = {
    "serial": (lambda data: SERIAL.parser().feed(data), ON_SERIAL * 2),
    "udp": (UDP.feed, ON_UDP),
    "playlist": (read_playlist, PLAYLIST.encode()),
    "utf-16 playlist": (read_playlist, PLAYLIST.encode("utf-16")),
    "config": (read_config, CONFIG.encode()),
    "gbk config": (read_config, f"[风扇] ; 夏\n{CONFIG}".encode("gbk")),
    **{
        f"xmp {encoding.name}": (
            partial(read_xmp, encoding),
            Xmp.of([Image.new("RGB", (3, 4), "red")] * 2, encoding).encode(),
        )
        for encoding in Encoding
    },
    "tmc": (read_tmc, FACE.encode()),
    "font": (lambda data: Font(2, 9, data).glyph(1), bytes(12)),
    "text": (lambda data: decode_text(data, "gbk"), b"`A1Hi``\xce\xc2`X+001"),
    "directory": (decode_entries, entry(b"LOGO    XMP") * 2),
    "play info": (blocks.PlayInfo.decode, bytes(7)),
    "run time": (blocks.RunTime.decode, b"\x01\0" * 256),
    "led": (blocks.LedSettings.decode, bytes(254) + b"\x55\xaa"),
    "mac": (blocks.decode_mac, ANSWER[20:276]),
    "network": (blocks.NetworkSettings.decode, ANSWER[276:]),
    "discovery": (lambda data: blocks.decode_discovery(data, MAGIC), ANSWER),
}
each_parser = pytest.mark.parametrize(
    ("parse", "sample"), PARSERS.values(), ids=PARSERS
)


def mutated(sample, random):
    data = bytearray(sample)
    for _ in range(random.randint(1, 5)):
        at, size = random.randrange(len(data) + 1), random.choice([1, 1, 2, 4, 16])
        other = random.randrange(len(sample))
        new = random.choice(
            [random.randbytes(size), b"\xff" * size, bytes(size), sample[other:][:size]]
        )
        data[at : at + random.choice([size, size, size, 0, 2 * size])] = new
    return bytes(data[: random.randrange(len(data) + 1)] if not at % 9 else data)


@each_parser
def test_mutated_samples(parse, sample):
    parse(sample)
    random, peak = Random(1), 0
    for number in range(ROUNDS):
        data = mutated(sample, random)
        if number % 10 == 0:
            tracemalloc.start()
        with suppress(SignError):
            parse(data)
        peak = max(peak, tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peak < 2**20


@given(st.binary(max_size=600))
def test_arbitrary_bytes(data):
    for parse, sample in PARSERS.values():
        with suppress(SignError):
            parse(sample[:8] + data)


def test_a_serial_parser_holds_at_most_one_frame():
    parser = SERIAL.parser()
    tracemalloc.start()
    for _ in range(200):
        assert not parser.feed((ON_SERIAL[:14] + b"\x0c\x04" + bytes(500)) * 10)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50_000


@given(bodies, st.sampled_from([*range(0x16), 0x84, 0x55AA]), st.integers(0, 3))
def test_the_simulator_answers_any_request(body, code, arg1):
    request = type(body)(code, arg1, body.arg2, body.data)
    assert firmware.obey(SimulatedScl2008(PANEL), request).code == code
