import json
from pathlib import Path
import shutil
import sys

from PIL import ImageFont
import pytest

from signlink.backup import Backup, read_backup, write_backup
from signlink.cli import files
from signlink.model import CardFile
from signlink.sim.faults import Fault

from ..publishing.rig import SAMPLES
from .rig import EVERY_LINK, SIZE

DATA = bytes(range(256)) * 9


def contents(path):
    return {file.name: file.data for file in read_backup(path).files}


def local_files(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in Path(folder).rglob("*")
        if path.is_file()
    }


async def put(signlink, sign, name, data=DATA, *more):
    Path("upload").write_bytes(data)
    result = await signlink("files", "upload", "upload", "--name", name, *sign, *more)
    Path("upload").unlink()
    return result


@pytest.mark.parametrize(("family", "link"), EVERY_LINK)
async def test_the_life_of_a_file(signlink, serve, copies, family, link):
    sign = await serve(family, link)
    Path("A.BIN").write_bytes(b"first")
    result = await signlink("files", "upload", "A.BIN", *sign)
    assert (result.out, copies()) == ("Uploaded A.BIN, 5 bytes\n", [])

    result = await put(signlink, sign, "A.BIN")
    assert sign.card.files["A.BIN"] == DATA
    assert contents(copies()[0]) == {"A.BIN": b"first"}
    assert str(copies()[0]) in result.err

    listed = json.loads((await signlink("files", *sign, "list", "--json")).out)
    assert {f["name"]: f["size"] for f in listed}["A.BIN"] == len(DATA)
    rows = (await signlink("files", "list", *sign)).rows
    assert any(row.startswith(f"A.BIN {len(DATA)} 20") for row in rows)
    assert rows[-1].endswith(" bytes free")

    await signlink("files", "download", *sign, "--to", "all")
    assert local_files("all") == sign.card.files

    await signlink("files", "delete", "A.BIN", *sign)
    assert "A.BIN" not in sign.card.files
    await signlink("files", "restore", copies()[1], "--yes", *sign)
    assert sign.card.files["A.BIN"] == DATA


@pytest.mark.parametrize(("family", "link"), EVERY_LINK)
async def test_a_whole_card_moves_to_another(signlink, serve, copies, family, link):
    old, new = await serve(family, link), await serve(family, link)
    await put(signlink, old, "A.BIN")
    await put(signlink, new, "A.BIN", b"its own")
    await signlink("show", *old, *SIZE, "Passing")
    writes = old.card.flash_writes
    assert (await signlink("files", "backup", "card.zip", *old)).status == 0
    assert old.card.flash_writes == writes
    for name in set(new.card.files) - {"A.BIN"}:
        assert (await signlink("files", "delete", name, "--no-copy", *new)).status == 0

    count = len(old.card.files)
    result = await signlink("files", "restore", "card.zip", *new, typed="Y\n")
    assert result.out == f"{count} written, 0 unchanged, 0 removed\n"
    assert (new.card.files, new.card.windows) == (old.card.files, None)
    assert [contents(copy) for copy in copies()] == [{"A.BIN": b"its own"}]
    result = await signlink("files", "restore", "card.zip", "-y", *new)
    assert result.out == f"0 written, {count} unchanged, 0 removed\n"


@pytest.mark.parametrize("family", ["cpower", "scl2008"])
async def test_format_asks_and_can_be_undone(signlink, serve, copies, family):
    sign = await serve(family)
    before = dict(sign.card.files)
    (await signlink("files", "format", *sign, piped=b"y\n")).failed(2, "Add --yes")
    for answer in ("n\n", "\n", ""):
        result = await signlink("files", "format", *sign, typed=answer)
        assert result.status == 1
        assert result.err.endswith("[y/N] signlink: nothing was changed\n")
    assert (sign.card.files, copies()) == (before, [])
    assert (await signlink("files", "format", *sign, typed="yes\n")).status == 0
    assert sign.card.files == {}
    await signlink("files", "restore", *copies(), "-y", *sign)
    assert sign.card.files == before


async def test_nothing_goes_when_its_copy_cannot_be_saved(signlink, serve, home):
    sign = await serve()
    before = dict(sign.card.files)
    home.mkdir()
    (home / "copies").write_text("in the way")
    (await signlink("files", "format", "-y", *sign)).failed(1, "copies")
    assert sign.card.files == before


async def test_firmware_that_cannot_download(signlink, serve):
    sign, quick = await serve(old_firmware=True), ("--timeout", "0.2")
    assert (await put(signlink, sign, "a.bin", b"new", *quick)).status == 0
    (await put(signlink, sign, "A.bin", DATA, *quick)).failed(1, "add --no-copy")
    assert sign.card.files["a.bin"] == b"new"
    await put(signlink, sign, "a.bin", DATA, "--no-copy")
    assert sign.card.files["a.bin"] == DATA


async def test_a_mistyped_name_deletes_nothing(signlink, serve):
    sign = await serve()
    result = await signlink("files", "delete", "playbill.lpp", "none.txt", *sign)
    result.failed(1, "signlink: the controller has no none.txt")
    assert "playbill.lpp" in sign.card.files


async def test_folders(signlink, serve):
    sign = await serve("scl2008")
    inside = {n: data for n, data in sign.card.files.items() if n.startswith("P02/")}
    assert "P02/ - -" in (await signlink("files", "list", *sign)).rows
    await signlink("files", "download", "p02/", *sign)
    assert local_files(".") == inside
    (await signlink("files", "delete", "P02", *sign)).failed(1, "must be empty")
    assert (await signlink("files", "delete", "p02", *inside, *sign)).status == 0
    assert "P02" not in (await signlink("files", "list", *sign)).out


@pytest.mark.parametrize(
    ("name", "local", "listed"),
    [
        ("x/../../up", "x/_/_/up", True),
        ("x\\..\\..\\up", "x/_/_/up", True),
        ("/", "_", True),
        ("C:up", "C_up", True),
        ("../up.txt", "_/up.txt", False),
        ("..", "_", False),
        (".profile", "profile", False),
    ],
)
async def test_a_download_stays_in_its_folder(
    signlink, serve, tmp_path, name, local, listed
):
    sign = await serve()
    sign.card.files.clear()
    sign.card.files[name] = b"data"
    names = () if listed else (name,)
    await signlink("files", "download", *names, "--to", "a/b", *sign)
    assert local_files(tmp_path) == {f"work/a/b/{local}": b"data"}


async def test_a_download_follows_no_link(signlink, serve, tmp_path):
    sign, outside = await serve("scl2008"), tmp_path / "outside"
    outside.mkdir()
    (outside / "mine").write_bytes(b"mine")
    Path("P00").symlink_to(outside)
    Path("CONFIG.LY").symlink_to(outside / "mine")
    download = ("files", "download", *sign, "--force")
    (await signlink(*download)).failed(1, "P00 is a link that leads out")
    await signlink(*download, "CONFIG.LY")
    assert Path("CONFIG.LY").read_bytes() == sign.card.files["CONFIG.LY"]
    assert local_files(outside) == {"mine": b"mine"}


async def test_local_files_are_not_replaced_unasked(signlink, serve):
    sign = await serve()
    Path("playbill.lpp").write_bytes(b"mine")
    Path("folder").mkdir()
    for line, words in (
        ("download", "playbill.lpp exists; add --force"),
        ("backup playbill.lpp", "playbill.lpp exists; add --force"),
        ("backup folder --force", "folder is a folder"),
        ("download --to playbill.lpp", "playbill.lpp is not a folder"),
        ("download a?b a*b", "a?b and a*b would both become a_b"),
    ):
        (await signlink("files", *line.split(), *sign)).failed(1, words)
    assert local_files(".") == {"playbill.lpp": b"mine"}


async def test_a_name_on_the_card_cannot_steer_the_terminal(signlink, serve):
    sign = await serve()
    sign.card.files["\x1b[2J.txt"] = b""
    assert "\n?[2J.txt " in (await signlink("files", "list", *sign)).out


async def test_refusals_before_anything_is_written(signlink, serve, monkeypatch):
    sign = await serve()
    await signlink("files", "backup", "scl.zip", *await serve("scl2008"))
    result = await signlink("files", "restore", "scl.zip", "-y", *sign)
    result.failed(2, "is from another family: scl2008")
    (await put(signlink, sign, "a long name.txt")).failed(2, "not an 8.3 name")
    (await put(signlink, sign, "big.bin", bytes(2_000_000))).failed(2, "1.5 MB")
    monkeypatch.setattr(files, "MAX_BACKUP_BYTES", 100)
    (await signlink("files", "backup", "b.zip", *sign)).failed(1, "at most 256 MB")
    assert sign.card.flash_writes == 0


async def test_a_cut_restore_is_repaired_before_the_next_write(signlink, serve):
    sign = await serve()
    card, wanted = sign.card, CardFile("new.bin", DATA)
    write_backup(Path("b.zip"), Backup("cpower", [wanted]))
    card.faults.choose = lambda: Fault.DROP_REQUEST if "new.bin" in card.files else None
    result = await signlink("files", "restore", "b.zip", "-y", *sign, "--timeout", 0.1)
    result.failed(1, "no answer")
    card.faults.choose = None
    await put(signlink, sign, "new.bin", b"mine")
    write_backup(Path("b.zip"), Backup("cpower", [CardFile("other.bin", DATA)]))
    assert (await signlink("files", "restore", "b.zip", "-y", *sign)).status == 0
    assert card.files["new.bin"] == b"mine"


async def test_a_terminal_gets_a_progress_bar(signlink, serve, monkeypatch):
    sign = await serve()
    assert (await put(signlink, sign, "a.bin")).err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    first, *_, last, erased = (await put(signlink, sign, "b.bin")).err.split("\r")[1:]
    assert first == f"[{'.' * 24}]   0% b.bin\x1b[K"
    assert last == f"[{'#' * 24}] 100% b.bin\x1b[K"
    assert erased == "\x1b[K"


async def test_installing_a_font(signlink, serve):
    Path("own.ttf").write_bytes(ImageFont.load_default(16).font_bytes)
    sign = await serve("scl2008")
    result = await signlink("files", "install-font", "own.ttf", *sign)
    assert result.out.startswith("Installed as font 1,")
    assert any(name.startswith("FON/") for name in sign.card.files)
    result = await signlink("files", "install-font", "own.ttf", *await serve())
    result.failed(1, "this controller does not support installing fonts")


@pytest.mark.parametrize("family", ["cpower", "scl2008", "supercomm"])
async def test_a_released_backup_is_completed_or_refused(signlink, serve, family):
    sign, second = await serve(family), "20261201-120002-00.zip"
    shutil.copy(SAMPLES / family / second, ".")
    result = await signlink("files", "restore", second, "-y", *sign)
    result.failed(2, "its playlist needs")
    assert sign.card.flash_writes == 0
    result = await signlink("files", "restore", SAMPLES / family / second, "-y", *sign)
    assert result.out.startswith(f"{len(contents(Path(second))) + 1} written")


@pytest.mark.parametrize("answer", [None, "--finish", "--forget"])
async def test_repairing_a_cut_write(signlink, serve, copies, answer):
    sign = await serve()
    card, repair = sign.card, ("files", "repair", *sign)
    card.faults.choose = lambda: (
        None if card.files["playbill.lpp"] else Fault.DROP_REQUEST
    )
    result = await put(signlink, sign, "playbill.lpp", DATA, "--timeout", 0.1)
    assert (result.status, "no answer" in result.err) == (1, True)
    card.faults.choose = None
    card.power_cut()
    if answer:
        card.files["playbill.lpp"] = b"theirs"
        (await signlink(*repair)).failed(1, "add --finish")
    assert (await signlink(*repair, *filter(None, [answer]))).status == 0
    assert card.files["playbill.lpp"] == (b"theirs" if answer == "--forget" else DATA)
    saved = contents(copies()[-1])["playbill.lpp"]
    assert (saved == b"theirs") == (answer == "--finish")
    assert (await signlink(*repair)).out == "No write was interrupted\n"
