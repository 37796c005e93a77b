"""Small fonts in the formats that users bring."""

from itertools import accumulate
import struct
import zlib

# Five rows over the baseline and one under it.
GLYPHS = {
    " ": ["..", "..", "..", "..", "..", ".."],
    "0": ["###", "#.#", "#.#", "#.#", "###", "..."],
    "1": ["#", "#", "#", "#", "#", "."],
    "E": ["###", "#..", "##.", "#..", "###", "..."],
    "H": ["#.#", "#.#", "###", "#.#", "#.#", "..."],
    "g": ["...", "###", "#.#", "###", "..#", "##."],
    "z": ["...", "###", ".#.", "#..", "###", "..."],
}
SQUARE = [(0, 0), (0, 1), (1, 1), (1, 0)]
DOT = [(0.1, 0.5), (0.5, 0.9), (0.9, 0.5), (0.5, 0.1)]


def bdf(*characters, height=8):
    """Return a bitmap font whose every character is a solid block of 4 by 6."""
    header = (
        f"STARTFONT 2.1\nFONT block\nSIZE {height} 72 72\nFONTBOUNDINGBOX 4 6 0 0\n"
        f"STARTPROPERTIES 5\nPIXEL_SIZE {height}\nFONT_ASCENT {height}\n"
        'FONT_DESCENT 0\nCHARSET_REGISTRY "ISO10646"\nCHARSET_ENCODING "1"\n'
        f"ENDPROPERTIES\nCHARS {len(characters) + 1}\n"
        "STARTCHAR space\nENCODING 32\nSWIDTH 500 0\nDWIDTH 5 0\n"
        "BBX 1 1 0 0\nBITMAP\n00\nENDCHAR\n"
    )
    glyphs = "".join(
        f"STARTCHAR c{ord(c)}\nENCODING {ord(c)}\nSWIDTH 500 0\nDWIDTH 5 0\n"
        f"BBX 4 6 0 0\nBITMAP\n{'F0\n' * 6}ENDCHAR\n"
        for c in characters
    )
    return f"{header}{glyphs}ENDFONT\n".encode()


def _glyph(rows, unit, offset, shape):
    """Return a TrueType glyph with a contour for each run of pixels, and its left."""
    points = []
    for y, row in enumerate(rows):
        for x, led in enumerate(row):
            if led == "#" and (shape is DOT or row[x - 1 : x] != "#"):
                run = 1 if shape is DOT else len(row[x:].split(".")[0])
                points += [
                    (round((x + dx * run + offset) * unit), round((4 - y + dy) * unit))
                    for dx, dy in shape
                ]
    if not points:
        return b"", 0
    xs, ys = zip(*points, strict=True)
    steps = [b - a for v in (xs, ys) for a, b in zip((0, *v), v, strict=False)]
    count = len(points)
    return (
        struct.pack(">5h", count // 4, min(xs), min(ys), max(xs), max(ys))
        + struct.pack(f">{count // 4}HH", *range(3, count, 4), 0)
        + b"\1" * count
        + struct.pack(f">{len(steps)}h", *steps)
    ), min(xs)


def pixel_tables(em, unit, offset=0, shape=SQUARE):
    """Return the tables of a font whose pixels are so many units wide."""
    every = [["."], *GLYPHS.values()]
    glyphs, lefts = zip(*(_glyph(r, unit, offset, shape) for r in every), strict=True)
    count = len(every)
    groups = b"".join(
        struct.pack(">3I", ord(c), ord(c), n) for n, c in enumerate(GLYPHS, 1)
    )
    head = 0x10000, 0, 0, 0x5F0F3CF5, 11, em, 0, 0, 0, -em, em, em, 0, 8, 2, 1, 0
    return {
        "cmap": struct.pack(">4HI", 0, 1, 3, 10, 12)
        + struct.pack(">2H3I", 12, 0, 16 + len(groups), 0, len(GLYPHS))
        + groups,
        "glyf": b"".join(glyphs),
        "head": struct.pack(">4I2H2Q4h5H", *head),
        "hhea": struct.pack(">I15hH", 0x10000, em, -em // 4, *[0] * 13, count),
        "hmtx": b"".join(
            struct.pack(">Hh", round((len(rows[0]) + 1) * unit), left)
            for rows, left in zip(every, lefts, strict=True)
        ),
        "loca": struct.pack(f">{count + 1}I", 0, *accumulate(map(len, glyphs))),
        "maxp": struct.pack(">I14H", 0x10000, count, 200, 50, 0, 0, 2, *[0] * 8),
    }


def _padded(data):
    return data + bytes(-len(data) % 4)


def ttf(tables):
    start = 12 + 16 * len(tables)
    index = body = b""
    for tag, data in tables.items():
        index += struct.pack(">4s3I", tag.encode(), 0, start + len(body), len(data))
        body += _padded(data)
    return struct.pack(">I4H", 0x10000, len(tables), 0, 0, 0) + index + body


def woff(font):
    """Pack a TrueType file for the web."""
    (count,) = struct.unpack_from(">H", font, 4)
    start, unpacked = 44 + 20 * count, 12 + 16 * count
    index = body = b""
    for tag, _, at, size in struct.iter_unpack(">4s3I", font[12:unpacked]):
        table = font[at : at + size]
        data = min(table, zlib.compress(table), key=len)
        index += struct.pack(">4s4I", tag, start + len(body), len(data), size, 0)
        body += _padded(data)
        unpacked += len(_padded(table))
    header = b"wOFF", 0x10000, start + len(body), count, 0, unpacked
    return struct.pack(">4s2I2HI24x", *header) + index + body
