import codecs
from hashlib import sha256
import json
from pathlib import Path

from PIL import Image
import pytest

from signlink.hosts import parse_host

from .rig import EVERY_LINK, HOST, SIZE, lit_colors

RED, GREEN = (255, 0, 0), (0, 255, 0)
TEXT = "Café\n9 €"


@pytest.mark.parametrize(("family", "link"), EVERY_LINK)
async def test_show_then_resume(signlink, serve, family, link):
    sign = await serve(family, link)
    result = await signlink("show", *sign, *SIZE, "--color", "Green", "Héllo")
    assert (result.status, result.out, result.err) == (0, "", "")
    assert lit_colors(sign.card) == {GREEN}
    assert (await signlink("show", *sign, "--resume")).status == 0
    assert sign.card.windows is None
    assert sign.card.flash_writes == 0


@pytest.mark.parametrize("message", ["Hello", "0", "-5"])
async def test_the_size_comes_from_the_card(signlink, serve, message):
    sign = await serve()
    await signlink("show", *sign, "--align", "Centre", message)
    (window,) = sign.card.windows
    assert (window.text, window.box.width, window.box.height) == (message, 64, 16)


async def test_a_card_that_does_not_tell_its_size(signlink, serve):
    sign = await serve("supercomm")
    (await signlink("show", *sign, "Hi")).failed(2, "give --width and --height")
    assert sign.card.windows is None


async def test_a_picture_goes_left_of_the_clock(signlink, serve):
    sign = await serve()
    Image.new("RGB", (40, 40), GREEN).save("logo.png")
    assert (await signlink("show", *sign, "--image", "logo.png", "--clock")).status == 0
    picture, clock = sign.card.windows
    assert picture.pictures[0].getcolors() == [(16 * 16, GREEN)]
    assert (clock.is_clock, clock.box.x, clock.box.width) == (True, 16, 48)


@pytest.mark.parametrize(
    "host", ["{}:{}", " {}:{} ", "http://{}:{}/", "127.000.000.{2}:{1}"]
)
async def test_hosts_as_people_type_them(signlink, serve, host):
    sign = await serve()
    typed = host.format(HOST, sign.server.port, HOST.rpartition(".")[2])
    await signlink("show", "--family", "C-Power", "--host", typed, "Hi")
    assert sign.card.windows[0].text == "Hi"


def test_padding_is_not_octal():
    assert parse_host("127.000.000.071") == ("127.0.0.71", None)


@pytest.mark.parametrize(
    "piped",
    [
        f"{TEXT}\n".encode(),
        f"{TEXT}\n\n".replace("\n", "\r\n").encode("utf-8-sig"),
        TEXT.replace("\n", "\r").encode() + b"\x1a",
        f"\x1b[1;31m{TEXT}\x1b[0m".encode(),
        TEXT.encode("utf-16"),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        TEXT.encode("utf-32"),
    ],
)
async def test_standard_input_as_editors_save_it(signlink, serve, piped):
    reference, sign = await serve(), await serve()
    await signlink("show", *reference, TEXT)
    assert (await signlink("show", *sign, "-", piped=piped)).status == 0
    assert lit_colors(sign.card) == {RED}
    assert sign.card.screen() == reference.card.screen()


@pytest.mark.parametrize(
    ("piped", "words"),
    [
        (b"Open\nCaf\xe9", "line 2 of standard input has the byte 0xe9"),
        ("Open".encode("utf-16-le"), "UTF-16 without a byte-order mark"),
        (b"x" * 4001, "4000"),
        (b"x" + b" " * 70_000 + b"y", "over 4000 characters"),
        (b"\n", "give either something to show"),
    ],
    ids=["code page", "no mark", "long", "long and blank", "empty"],
)
async def test_standard_input_is_never_guessed_or_cut(signlink, serve, piped, words):
    sign = await serve()
    (await signlink("show", *sign, "-", piped=piped)).failed(2, words)
    assert sign.card.requests == 0


NOTES_VERSION_1 = """{
  "version": 1,
  "values": {"scl_timer_digits": 24, "scl_resume": [0, 2]}
}"""


async def test_version_1_notes_tell_which_program_returns(signlink, serve, home):
    sign = await serve("scl2008", port=1024)
    await signlink("show", *sign, "Hi")
    (notes,) = home.glob("cards/*")
    place = f"--family scl2008 --host {HOST} --port 1024"
    assert notes.name == f"{sha256(place.encode()).hexdigest()[:16]}.json"
    assert json.loads(notes.read_text())["values"]["scl_resume"] == [0, 0]
    notes.write_text(NOTES_VERSION_1)
    await signlink("show", *sign, "--resume")
    assert (sign.card.windows, sign.card.chosen_programs) == (None, (2,))


@pytest.mark.parametrize("text", ["", "[]", '{"version": 2, "values": {}}'])
async def test_unreadable_notes_are_named_and_left(signlink, serve, home, text):
    sign = await serve("scl2008")
    await signlink("show", *sign, "Hi")
    (notes,) = home.glob("cards/*")
    notes.write_text(text)
    (await signlink("status", *sign)).failed(1, f"{notes} is damaged or from a newer")
    assert notes.read_text() == text


@pytest.mark.parametrize(
    ("variable", "folder"),
    [("XDG_STATE_HOME", "signlink"), ("HOME", ".local/state/signlink")],
)
async def test_the_usual_home(signlink, serve, monkeypatch, variable, folder):
    monkeypatch.delenv("SIGNLINK_HOME")
    monkeypatch.delenv("XDG_STATE_HOME", raising=False)
    monkeypatch.setenv(variable, str(Path.cwd()))
    await signlink("show", *await serve("scl2008"), "Hi")
    assert len(list(Path(folder).glob("cards/*.json"))) == 1
