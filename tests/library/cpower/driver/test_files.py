import asyncio
import random

import pytest

from signlink.errors import (
    FileMissingError,
    InvalidInputError,
    NoSpaceError,
    RefusedError,
    UnsupportedError,
)
from signlink.model import CardFile
from signlink.sim.faults import Fault

from .test_screen import alert_after

DATA = random.Random(0).randbytes(1500)
FILE = CardFile("Data.bin", DATA)


async def test_a_files_life(rig):
    free, up, down = await rig.sign.free_space(), [], []
    rig.took()
    await rig.sign.upload(FILE, lambda *report: up.append(report))
    assert rig.took() == ["30", "32", "32", "32", "33"]
    assert (
        await rig.sign.download("DATA.BIN", progress=lambda *r: down.append(r)) == DATA
    )
    assert up == down == [(0, 1500), (512, 1500), (1024, 1500), (1500, 1500)]
    assert await rig.sign.free_space() == free - 1500
    listed = await rig.sign.list_files()
    assert {f.name: f.size for f in listed} == {
        n: len(d) for n, d in rig.card.files.items()
    }
    await rig.sign.delete_file("data.bin")
    for call in (rig.sign.download, rig.sign.delete_file):
        with pytest.raises(FileMissingError, match="has no data"):
            await call("data.bin")
    await rig.sign.format_storage()
    assert await rig.sign.list_files() == []


@pytest.mark.parametrize("size", [0, 512, 1536 * 1024])
async def test_the_edges_of_size(rig, size):
    data = random.Random(size).randbytes(size)
    await rig.sign.upload(CardFile("a", data))
    assert rig.card.files["a"] == data


@pytest.mark.parametrize(
    ("name", "size", "drive", "field"),
    [
        *(
            (name, 1, None, "name")
            for name in ("", "ninechars.a", "a.four", "a/b", "é", "a.b.c", "a\n", "S:a")
        ),
        ("a", 1536 * 1024 + 1, None, "source"),
        ("a", 1, "flash", "drive"),
    ],
)
async def test_wrong_uploads_send_nothing(rig, name, size, drive, field):
    with pytest.raises(InvalidInputError, match=field):
        rig.sign.check_upload(name, size, drive)
    with pytest.raises(InvalidInputError, match=field):
        await rig.sign.upload(CardFile(name, bytes(size), drive))
    assert rig.took() == []


async def test_a_full_card_says_so(rig):
    rig.card.disk.capacity = 1000
    with pytest.raises(NoSpaceError, match="needs 1500 bytes"):
        await rig.sign.upload(FILE)


@pytest.mark.parametrize("fault", Fault)
@pytest.mark.parametrize("method", ["upload", "quick_upload", "download"])
async def test_a_transfer_survives_a_fault_at_every_packet(rig, fault, method):
    for packet in range(6):
        rig.card.files[FILE.name] = DATA if method == "download" else b"old"
        rig.card.faults.script.extend([*[None] * packet, fault])
        if method == "download":
            assert await rig.sign.download(FILE.name) == DATA
        else:
            await getattr(rig.sign, method)(FILE)
            assert rig.card.files[FILE.name] == DATA
        rig.card.faults.script.clear()


async def test_a_block_is_not_repeated_and_restarts_are_bounded(rig):
    rig.fail(0x32, *[Fault.DROP_REPLY] * 99)
    with pytest.raises(UnsupportedError, match="upload write"):
        await rig.sign.upload(FILE)
    assert [code for code in rig.took() if code in {"30", "32"}] == ["30", "32"] * 3


async def test_a_block_that_is_acknowledged_and_lost_fails_the_checksum(rig):
    rig.link.answer = lambda p: b"\1" if p.data[2:] == DATA[1024:] else None
    with pytest.raises(RefusedError, match="did not arrive intact"):
        await rig.sign.upload(FILE)


async def test_a_quick_upload_repeats_only_lost_blocks_and_never_marks_firmware(rig):
    lost = [b"\1"]
    rig.link.answer = lambda p: lost.pop() if p.command == 0x51 and lost else None
    await rig.sign.quick_upload(FILE)
    assert {packet.flag for packet in rig.link.sent} == {1}
    assert rig.took() == ["50", "51", "51", "51", "52", "51", "52"]
    assert rig.card.files[FILE.name] == DATA
    rig.link.answer = lambda p: b"\1" if p.command == 0x51 else None
    with pytest.raises(RefusedError, match="3 blocks stay damaged"):
        await rig.sign.quick_upload(FILE)


async def test_a_wrong_block_in_a_download_is_noticed(rig):
    rig.card.files["a"] = DATA[:512]
    wrong = [b"\0\2" + bytes(512)]
    rig.link.answer = lambda p: wrong.pop() if p.command == 0x36 and wrong else None
    assert await rig.sign.download("a") == DATA[:512]


async def test_a_directory_sum_of_another_kind_costs_a_second_reading(rig):
    rig.card.files["a"] = b"hello"
    rig.link.answer = lambda p: bytes(62) + b"\5\0\0\0" if p.command == 0x37 else None
    assert await rig.sign.download("a") == b"hello"
    assert rig.took().count("36") == 2


@pytest.mark.parametrize(
    ("command", "reply", "call", "words"),
    [
        (0x37, bytes(62) + b"\xff" * 4, "download", "claims 4294967295 bytes"),
        (0x35, b"\xff", "download", "hand over"),
        (0x2C, b"\0", "delete_file", "refused the remove"),
    ],
)
async def test_a_file_that_exists_is_never_called_missing(
    rig, command, reply, call, words
):
    rig.link.answer = lambda p: reply if p.command == command else None
    with pytest.raises((RefusedError, UnsupportedError), match=words):
        await getattr(rig.sign, call)("playbill.lpp")


async def test_a_refused_upload_on_a_card_with_room(rig):
    rig.link.answer = lambda p: b"\0" if p.command == 0x30 else None
    with pytest.raises(RefusedError, match="refused the upload open"):
        await rig.sign.upload(FILE)


async def test_a_listing_that_never_advances_ends(rig):
    rig.link.answer = lambda _: b"\1\4\0\3\0" + b"a".ljust(64, b"\0") * 4
    assert [file.name for file in await rig.sign.list_files()] == ["a"]


async def test_a_delete_whose_reply_is_lost_succeeds(rig):
    rig.fail(0x2C, Fault.DROP_REPLY)
    await rig.sign.delete_file("playbill.lpp")
    assert "playbill.lpp" not in rig.card.files


@pytest.mark.parametrize("fault", [None, Fault.DROP_REPLY])
async def test_an_alert_overtakes_an_upload(rig, fault):
    """With the fault it queues behind a lost block, whose failure it must not share."""
    rig.fail(0x32, None, None, fault)
    big = CardFile("big", DATA * 20)
    _, waited = await asyncio.gather(rig.sign.upload(big), alert_after(rig, 4))
    # A silence may have been a restart, so the alert's two packets go out again.
    assert waited <= (5 if fault else 3)
    assert rig.link.sent[4 + bool(fault)].command == 0x7B
    assert (rig.texts, rig.card.files["big"]) == (["Fire"], big.data)
