from itertools import count
import json
from pathlib import Path
import stat

import pytest

from signlink.sim.faults import Fault

COPY_VERSION_1 = """{
  "version": 1,
  "family": "cpower",
  "group": "network",
  "values": {
    "ip": "192.0.2.50",
    "gateway": "192.0.2.1",
    "netmask": "255.255.255.0",
    "port": 5300,
    "id_code": "255.255.255.255"
  }
}
"""


async def read(signlink, sign, group):
    result = await signlink("settings", "read", group, "--json", *sign)
    return json.loads(result.out)[group]


@pytest.mark.parametrize(
    ("family", "row"),
    [
        ("cpower", "serial baudrate 115200"),
        ("scl2008", "led width 64"),
        ("supercomm", "network name SuperComm"),
    ],
)
async def test_reading_is_the_default(signlink, serve, family, row):
    sign = await serve(family, "pty")
    assert row in (await signlink("settings", *sign)).rows
    assert sign.card.flash_writes == 0


async def test_a_group_that_the_card_keeps_to_itself(signlink, serve):
    sign = await serve(card_type=0x77)
    result = await signlink("settings", *sign)
    assert (result.status, result.rows[-1]) == (0, "serial baudrate 115200")
    assert "does not tell its scan settings" in result.err
    (await signlink("settings", "read", "scan", *sign)).failed(1, "does not support")


@pytest.mark.parametrize(
    ("group", "typed", "changed"),
    [
        ("network", "IP=192.000.002.010", {"ip": "192.0.2.10"}),
        ("serial", "baudrate= 9600", {"baudrate": 9600}),
        ("scan", "Scan-Mode=2", {"scan_mode": 2}),
    ],
)
async def test_a_change_is_confirmed_saved_and_undone(
    signlink, serve, copies, group, typed, changed
):
    sign = await serve()
    before = await read(signlink, sign, group)
    change = ("settings", "set", group.upper(), typed, *sign)
    (await signlink(*change)).failed(2, "Add --yes to confirm")
    assert (await signlink(*change, typed="no\n")).status == 1
    assert (sign.card.flash_writes, copies()) == (0, [])

    result = await signlink(*change, typed="y\n")
    ((name, value),) = changed.items()
    assert f"Change {name} from {before[name]} to {value}? [y/N]" in result.err
    assert await read(signlink, sign, group) == before | changed
    (copy,) = copies()
    assert str(copy) in result.err
    assert stat.S_IMODE(copy.parent.stat().st_mode) == 0o700
    saved = {"version": 1, "family": "cpower", "group": group, "values": before}
    assert json.loads(copy.read_text()) == saved

    assert (
        await signlink(*change)
    ).out == "The controller has these settings already\n"
    assert sign.card.flash_writes == 1
    await signlink("settings", "restore", copy, "--yes", *sign)
    assert await read(signlink, sign, group) == before
    assert len(copies()) == 2


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("network ip=192.0.2", "ip: '192.0.2' is not like"),
        ("network colour=red", "network has no colour, only ip, gateway"),
        ("serial baudrate=1234", "runs at 115200"),
        ("wifi name=x", "'wifi' is not one of network, serial, scan"),
    ],
)
async def test_a_wrong_value_leaves_no_trace(signlink, serve, copies, line, words):
    sign = await serve()
    (await signlink("settings", "set", *line.split(), "-y", *sign)).failed(2, words)
    assert (sign.card.flash_writes, copies()) == (0, [])


async def test_a_card_that_takes_no_changes_says_so_before_asking(signlink, serve):
    sign = await serve("scl2008")
    result = await signlink("settings", "set", "led", "width=32", *sign)
    result.failed(1, "does not support changing its settings")


async def test_a_lost_reply_warns_that_the_card_may_have_moved(signlink, serve, copies):
    sign = await serve()
    card = sign.card
    card.faults.choose = lambda: Fault.DROP_REPLY if next(asked) > reads else None
    asked, reads = count(1), 3  # The check, the copy and the driver each read first.
    result = await signlink("settings", "set", "serial", "address=9", "-y", *sign)
    assert (result.status, card.address, card.flash_writes) == (1, 9, 1)
    assert str(*copies()) in result.err
    assert "the controller may have taken the change" in result.err


@pytest.mark.parametrize(
    "data",
    [
        COPY_VERSION_1.encode(),
        COPY_VERSION_1.replace("\n", "\r\n").encode("utf-8-sig"),
        COPY_VERSION_1.upper().encode("utf-16"),
        COPY_VERSION_1.replace("5300", '" 5300 "').replace('50"', '050"').encode(),
        COPY_VERSION_1.replace("5300", "5300.0").replace(": 1,", ': "1",').encode(),
    ],
    ids=["as written", "notepad", "capitals", "typed", "numbers"],
)
async def test_a_version_1_copy(signlink, serve, data):
    sign = await serve()
    Path("copy.json").write_bytes(data)
    await signlink("settings", "restore", "copy.json", "-y", *sign)
    assert await read(signlink, sign, "network") == json.loads(COPY_VERSION_1)["values"]


@pytest.mark.parametrize(
    ("old", "new", "status", "words"),
    [
        ('"version": 1', '"version": 2', 1, "made by a newer release"),
        ('"group"', '"grope"', 1, "it has no group"),
        ('"version": 1,', "", 1, "it has no version"),
        (COPY_VERSION_1, "[]", 1, "it is not a JSON object"),
        ("cpower", "nixie", 1, "'nixie' is not one of cpower"),
        ("5300", "5300.5", 1, "port is neither text nor a whole number"),
        ("5300", "true", 1, "port is neither text nor a whole number"),
        ('"gateway"', '"IP"', 1, "it has ip twice"),
        ("5300,", "5300", 1, "is not plain JSON at line 10"),
        ("5300", "5300" + " " * 70_000, 1, "over 64 kB"),
        ("cpower", "scl2008", 2, "is from another family: scl2008"),
    ],
    ids=lambda value: str(value)[:20],
)
async def test_a_copy_that_is_refused(signlink, serve, old, new, status, words):
    sign = await serve()
    Path("copy.json").write_text(COPY_VERSION_1.replace(old, new))
    result = await signlink("settings", "restore", "copy.json", "-y", *sign)
    result.failed(status, words)
    assert sign.card.requests == 0


async def test_a_test_pattern_asks_to_start_and_not_to_end(signlink, serve):
    sign = await serve()
    pattern = ("settings", "test-pattern", *sign)
    (await signlink(*pattern, "Grid")).failed(2, "full current")
    assert sign.card.test_pattern is None
    await signlink(*pattern, "Grid", "--yes")
    assert sign.card.test_pattern is not None
    await signlink(*pattern, "off")
    assert sign.card.test_pattern is None
