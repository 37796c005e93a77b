"""Text that arrives on standard input, however it was saved."""

import codecs
import re
import sys

from ..scene import MAX_CHARACTERS
from .terminal import UsageError

# UTF-32 comes first, since its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_MAX_INPUT_BYTES = 16 * MAX_CHARACTERS
_DOS_END_OF_FILE = "\x1a"
_TERMINAL_CODE = re.compile(r"\x1b\[[0-?]*[ -/]*[@-~]")


def read_standard_input() -> str:
    """Return the text piped in: UTF-8, or what its byte-order mark says. Blocks."""
    data = sys.stdin.buffer.read(_MAX_INPUT_BYTES + 1)
    if len(data) > _MAX_INPUT_BYTES:
        raise UsageError(f"standard input has over {MAX_CHARACTERS} characters")
    encoding = next((e for m, e in _MARKS.items() if data.startswith(m)), "utf-8")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise UsageError(
            f"line {line} of standard input has the byte "
            f"{error.object[error.start]:#04x}, which is not {error.encoding.upper()}; "
            "save the text as UTF-8"
        ) from error
    if "\0" in text:
        raise UsageError(
            "standard input is binary, or UTF-16 without a byte-order mark; "
            "save the text as UTF-8"
        )
    text = _TERMINAL_CODE.sub("", text.removesuffix(_DOS_END_OF_FILE))
    return "\n".join(text.strip().splitlines())
