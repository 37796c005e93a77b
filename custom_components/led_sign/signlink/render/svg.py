"""Turns an SVG into a PNG, in a process of its own.

A few lines of SVG can ask for gigabytes or hours, which no thread can be kept from.
"""

from contextlib import suppress
from importlib.metadata import distribution
import json
from pathlib import Path
import re
import subprocess
import sys
from xml.etree import ElementTree as ET

from ..errors import InvalidInputError, Reason

MAX_SVG_BYTES = 2 * 1024 * 1024
_MEMORY_BYTES = 128 * 1024 * 1024
_PROCESSOR_SECONDS, _WAIT_SECONDS = 5, 60
_START = re.compile(rb"(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0]*<")
_DECLARED = re.compile(rb"<\?xml[^>]{,60}encoding=[\"']([\w-]{1,20})")
_INSIDE = re.compile(r"\s*(#|data:image/(png|jpe?g|gif|webp)[;,])", re.IGNORECASE)
_NAMESPACE = "http://www.w3.org/2000/svg"
_PAINTER = f"""
import json, sys
sys.path[:], options = json.loads(sys.argv[1])
import resvg_py
if sys.platform == "linux":
    import resource
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_DATA, ({_MEMORY_BYTES},) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, ({_PROCESSOR_SECONDS},) * 2)
svg = sys.stdin.buffer.read().decode()
sys.stdout.buffer.write(resvg_py.svg_to_bytes(svg, dpi=96.0, **options))
"""


def is_markup(data: bytes) -> bool:
    """Return whether a file starts like XML, as no other picture does."""
    return bool(_START.match(data))


def rasterize(data: bytes, size: tuple[int, int] | None) -> bytes:
    """Return a PNG as large as fits a size, or else of the drawing's own size."""
    options: dict[str, object] = {"skip_system_fonts": True, **_font_options()}
    if size:
        options |= {"width": size[0], "height": size[1]}
    try:
        return subprocess.run(  # noqa: S603 - our own program
            [
                sys.executable,
                "-I",
                "-S",
                "-c",
                _PAINTER,
                json.dumps([sys.path, options]),
            ],
            input=_self_contained(data),
            capture_output=True,
            check=True,
            timeout=_WAIT_SECONDS,
        ).stdout
    except (subprocess.SubprocessError, OSError) as error:
        raise InvalidInputError(
            "image", "the SVG is damaged, or takes too much memory or time to draw"
        ) from error


def _font_options() -> dict[str, object]:
    """Return one font for every family, so that text looks the same on each host."""
    with suppress(ImportError):
        folder = distribution("manimgx-fonts").locate_file("manimgx_fonts")
        files = [str(path) for path in Path(str(folder)).glob("NotoSans[[]*")]
        families = ("font", "serif", "sans_serif", "cursive", "fantasy", "monospace")
        return {"font_files": files} | {f"{f}_family": "Noto Sans" for f in families}
    return {}


def _self_contained(data: bytes) -> bytes:
    """Return the SVG as plain UTF-8, or refuse one that names a file or an address."""
    if len(data) > MAX_SVG_BYTES:
        raise InvalidInputError("image", "an SVG has a limit of 2 MB")
    try:
        # Expat lacks the encodings of East Asia.
        declared = _DECLARED.match(data := data.lstrip())
        markup = data.decode(declared[1].decode()) if declared else data
        # It fetches nothing, and bounds the growth of entities by itself.
        root = ET.fromstring(markup)  # noqa: S314
    except (ET.ParseError, LookupError, ValueError) as error:
        raise InvalidInputError(
            "image",
            Reason.of(
                "damaged_svg",
                "the file is not a picture, or is a damaged SVG: {detail}",
                detail=error,
            ),
        ) from error
    if _local(root.tag) != "svg":
        raise InvalidInputError(
            "image",
            Reason.of(
                "page_for_picture", "the file is not a picture, but a page or XML"
            ),
        )
    if root.tag == "svg":
        root.set("xmlns", _NAMESPACE)
    for element in root.iter():
        for name, value in element.items():
            is_loaded = _local(name) == "href" and _local(element.tag) != "a"
            if is_loaded and not _INSIDE.match(value):
                raise InvalidInputError(
                    "image", "the SVG refers to another file; embed it as a PNG or JPEG"
                )
    try:
        return ET.tostring(root, "unicode").encode()
    except RecursionError:
        raise InvalidInputError("image", "the SVG is nested too deeply") from None


def _local(name: str) -> str:
    return name.rpartition("}")[2]
