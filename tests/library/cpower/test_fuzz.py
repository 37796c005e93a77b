"""Damaged input gives only our own errors. FUZZ_ROUNDS makes the run longer."""

from contextlib import suppress
from datetime import datetime, time
import os
import random
import tracemalloc

from PIL import Image
import pytest

from signlink.cpower.commands import card, disk, plans, scan, settings, templates
from signlink.cpower.commands.base import Command
from signlink.cpower.commands.windows import Pen, Play
from signlink.cpower.discovery import parse_announcement
from signlink.cpower.formats import items
from signlink.cpower.formats.pictures import decode_simple, encode_simple
from signlink.cpower.formats.playbill import Playbill
from signlink.cpower.formats.program import ProgramFile, ProgramWindow
from signlink.cpower.formats.schedules import (
    RunningPlan,
    TimeLimit,
    decode_time_limits,
    encode_time_limits,
)
from signlink.cpower.frames import SERIAL, Packet, Parser
from signlink.cpower.sim import SimulatedCPower
from signlink.errors import FormatError, RefusedError
from signlink.model import Panel

from .test_conformance import FILES, REQUESTS, WHOLE
from .test_frames import ENVELOPES, PACKET

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "600"))
ANIMATION = items.AnimationItem((items.AnimationFrame(1, 8, 1, 1, b"\1"),) * 2)
COUNTER = items.CounterItem(datetime(2030, 1, 1), True, Pen(), 1)
PROGRAMS = [
    *(file for file in FILES.values() if isinstance(file, ProgramFile)),
    ProgramFile(
        8,
        8,
        1,
        (ProgramWindow(WHOLE, (ANIMATION, COUNTER, items.TextItem((), Play()))),),
    ),
]
QUERIES = [
    *REQUESTS.values(),
    card.climate(),
    disk.list_page(4),
    scan.read_block(),
    settings.network(),
    templates.program_tag(1),
    plans.list_plans(),
]
PARSERS = {
    "lpb": (ProgramFile.decode, [program.encode() for program in PROGRAMS]),
    "lpp": (Playbill.decode, [FILES["lpp"].encode()]),
    "rsf": (RunningPlan.decode, [FILES["rsf"].encode()]),
    "lpt": (
        decode_time_limits,
        [encode_time_limits([TimeLimit(1, frozenset({1}), time(1), time(2))] * 3)],
    ),
    "picture": (decode_simple, [encode_simple(Image.new("RGB", (9, 3), "yellow"))]),
    "discovery": (
        parse_announcement,
        [b"CP~:10.0.0.9\t00606e0a0b0c\tCPB1\t8003\t0002\t0010\t1450"],
    ),
    "frames": (
        lambda data: [Parser(e).feed(data) for e in ENVELOPES],
        [e.wrap(PACKET) * 2 for e in ENVELOPES],
    ),
    "replies": (
        lambda data: QUERIES[sum(data) % len(QUERIES)].parse(data),
        [b"\1" * 100, b"\1\1" + bytes(70), b"\3 -12  10\0 45\0"],
    ),
}


def damaged(rng, sample):
    data = bytearray(sample)
    for _ in range(rng.randint(1, 4)):
        at, size = rng.randrange(len(data) + 1), rng.choice([1, 1, 2, 4])
        new = rng.choice([rng.randbytes(size), b"\xff" * size, bytes(size), b""])
        data[at : at + rng.choice([size] * 8 + [0, 999])] = new
    return bytes(data)


@pytest.mark.parametrize("name", PARSERS)
def test_parsers(name):
    parse, samples = PARSERS[name]
    rng = random.Random(name)
    accepted = 0
    tracemalloc.start()
    try:
        for _ in range(ROUNDS):
            with suppress(FormatError, RefusedError):
                parse(damaged(rng, rng.choice(samples)))
                accepted += 1
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert accepted > 0
    assert peak < 4_000_000


@pytest.mark.parametrize("size", range(0, 140, 7))
def test_every_query_meets_a_reply_of_any_length(size):
    rng = random.Random(size)
    read = 0
    for query in QUERIES:
        for data in (rng.randbytes(size), b"\1" * size, b"\xff" * size, bytes(size)):
            with suppress(FormatError, RefusedError):
                query.parse(data)
                read += 1
    assert 0 < read < 4 * len(QUERIES)


def test_the_simulator_outlives_damaged_requests():
    rng = random.Random(0)
    simulated = SimulatedCPower(Panel(64, 16))
    listen = simulated.listen("serial")
    commands = list(REQUESTS.values())
    answered = 0
    for _ in range(ROUNDS * 5):
        command = rng.choice(commands)
        basic = isinstance(command, Command)
        data = command.data if basic else command.pieces(1000)[0]
        data = rng.choice([data, damaged(rng, data)])
        packet = Packet(255, command.code if basic else 0x7B, 0x11, data)
        (request,) = listen(SERIAL.wrap(packet))
        answered += bool(request.obey())
    assert answered > ROUNDS
    assert simulated.screen().size == (64, 16)
