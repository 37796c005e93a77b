from base64 import b64encode

from PIL import Image
import pytest

from signlink.errors import InvalidInputError
from signlink.scene import Fit, Picture

from .helpers import BLACK, GREEN, RED, WHITE, colors, file_of, first, lit

SQUARE = '<rect x="2" y="2" width="4" height="4" fill="red"/>'
LATIN = '\r\n<?xml version="1.0" encoding="ISO-8859-1"?><!-- é -->'
ENTITY = '<!DOCTYPE svg [<!ENTITY c "red">]>'


def svg(body, head='xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 8"'):
    return f"<svg {head}>{body}</svg>"


@pytest.mark.parametrize(
    "data",
    [
        svg(SQUARE).encode(),
        svg(SQUARE).encode("utf-8-sig"),
        svg(SQUARE).encode("utf-16"),
        (LATIN + svg(SQUARE)).encode("latin-1"),
        (LATIN.replace("ISO-8859-1", "GBK") + svg(SQUARE)).encode("gbk"),
        svg(SQUARE, 'viewBox="0 0 8 8" width="20mm" height="20mm"').encode(),
        (ENTITY + svg(SQUARE.replace("red", "&c;"))).encode(),
        svg(
            f'<defs><g id="a">{SQUARE}</g></defs><a href="x"><use href="#a"/></a>'
        ).encode(),
    ],
    ids=["plain", "mark", "utf-16", "latin-1", "gbk", "no namespace", "entity", "use"],
)
def test_an_svg_is_drawn_at_the_regions_size(data):
    image = first(data, 64, 16)
    assert (image.getbbox(), colors(image)) == ((28, 4, 36, 12), {BLACK, RED})


def test_centred_it_has_its_own_size_and_black_is_lit():
    data = svg(SQUARE.replace("red", "black")).encode()
    image = first(Picture(data, Fit.CENTER), 64, 16)
    assert (lit(image), colors(image)) == (16, {BLACK, WHITE})


def test_its_text_is_drawn():
    words = '<text y="7" font-size="8" font-family="Absent" fill="red">H</text>'
    assert lit(first(svg(words).encode(), 16, 16)) > 10


def test_a_picture_may_be_embedded_and_not_linked(tmp_path):
    (path := tmp_path / "a.png").write_bytes(file_of(Image.new("RGB", (8, 8), GREEN)))
    inside = f"data:image/png;base64,{b64encode(path.read_bytes()).decode()}"
    image = '<image width="8" height="8" {}="{}"/>'
    assert colors(first(svg(image.format("href", inside)).encode(), 8, 8)) == {GREEN}
    linked = 'xmlns:x="http://www.w3.org/1999/xlink" x:href'
    for name, target in (
        ("href", path),
        (linked, path),
        ("href", "data:image/svg+xml,a"),
    ):
        with pytest.raises(InvalidInputError, match="refers to another file"):
            first(svg(image.format(name, target)).encode())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("<svg", "damaged SVG"),
        ("<html></html>", "a page or XML"),
        ('<!DOCTYPE svg [<!ENTITY a SYSTEM "a.txt">]><svg>&a;</svg>', "damaged SVG"),
        (svg(" " * 2**21), "limit of 2 MB"),
        (svg("<g>" * 5000 + "</g>" * 5000), "nested too deeply"),
        (svg(SQUARE, 'width="20000" height="20000"'), "too much memory"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals(text, words):
    with pytest.raises(InvalidInputError, match=words):
        first(Picture(text.encode(), Fit.CENTER))
