"""playbill.lpp: the screen's description and the programs to play."""

from dataclasses import dataclass

from ..binary import Reader, pack, until_nul
from ..commands.disk import check_name

PLAYBILL = "playbill.lpp"
_SIGNATURE = b"LL\x00\x01"


@dataclass(frozen=True, slots=True)
class Playbill:
    """The card's playlist."""

    width: int
    height: int
    screen: int
    programs: tuple[str, ...]
    rotation: int = 0
    """1 turns the picture by 90 degrees."""

    def encode(self) -> bytes:
        """Return the file."""
        fields = len(self.programs), self.width, self.height, self.screen, self.rotation
        names = (check_name(name).encode().ljust(16, b"\0") for name in self.programs)
        return _SIGNATURE + pack("programs", "<3H2B4x", *fields) + b"".join(names)

    @classmethod
    def decode(cls, data: bytes) -> Playbill:
        """Read the file."""
        reader = Reader(data, PLAYBILL)
        reader.expect(_SIGNATURE)
        count, width, height, screen, rotation = reader.unpack("<3H2B4x")
        names = (until_nul(reader.take(16)).decode("latin-1") for _ in range(count))
        return cls(width, height, screen, tuple(names), rotation)
