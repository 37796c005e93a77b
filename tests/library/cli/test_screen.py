from PIL import Image
import pytest

from .rig import SIZE, lit_colors


async def test_a_saved_screen_outlives_a_power_cut_until_cleared(signlink, serve):
    sign = await serve()
    await signlink("show", *sign, "Open")
    assert (await signlink("screen", "save", *sign)).status == 0
    sign.card.power_cut()
    assert [window.text for window in sign.card.windows] == ["Open"]
    assert (await signlink("screen", "clear-saved", *sign)).status == 0
    sign.card.power_cut()
    assert sign.card.windows is None


async def test_an_instant_message(signlink, serve):
    sign = await serve()
    await signlink("screen", "instant", *sign, "--color", "green", "Hi")
    assert [window.text for window in sign.card.windows] == ["Hi"]
    assert lit_colors(sign.card) == {(0, 255, 0)}


@pytest.mark.parametrize("family", ["scl2008", "supercomm"])
async def test_writing_in_an_installed_font(signlink, serve, family):
    sign = await serve(family)
    await signlink("screen", "write", *sign, *SIZE, "--font", "2", "a`b")
    assert sign.card.last_string == b"`C0000FF`A2`H2`X000`Y000a``b"


@pytest.mark.parametrize(
    ("family", "words"),
    [
        ("scl2008", ["save"]),
        ("scl2008", ["clear-saved"]),
        ("scl2008", ["instant", "Hi"]),
        ("scl2008", ["shot"]),
        ("cpower", ["write", "Hi"]),
    ],
)
async def test_a_family_that_lacks_the_function(signlink, serve, family, words):
    sign = await serve(family)
    (await signlink("screen", *words, *sign)).failed(1, "does not support")


async def test_a_screenshot(signlink, serve):
    sign = await serve()
    await signlink("show", *sign, "Open")
    assert (await signlink("screen", "shot", *sign, "a.png")).rows == [
        "Wrote a.png, 64x16"
    ]
    with Image.open("a.png") as shot:
        assert shot.convert("RGB").tobytes() == sign.card.screen().tobytes()
    (await signlink("screen", "shot", *sign, "a.png")).failed(1, "a.png exists")
