"""Which envelope a card wants. On a network, discovery tells, in the background."""

import asyncio

from ...errors import PasswordError
from ...links.bus import Peer
from ...model import Connection, parse_mac
from ..discovery import Announcement, ask_card
from ..frames import PASSWORD_LENGTH, SERIAL, Classic, Delimited, Envelope, Scrambled

# The vendor waits so long. Most cards answer at once or never, so commands do not.
_PROBE_SECONDS = 3.0
_HEAD_START = 0.3


class Framing:
    """Probes at first use and after each outage, since the card may be another."""

    def __init__(self, connection: Connection, peer: Peer) -> None:
        """Start with the envelope that the connection's own fields suggest."""
        self._peer = peer
        self._host = connection.host
        self.mac = self._given_mac = connection.mac and parse_mac(connection.mac)
        self._classic = Classic(connection.id_code)
        password = connection.password
        usable = len(password) == PASSWORD_LENGTH and password.isascii()
        self._password = password if usable else None
        self.envelope = SERIAL if not self._host else self._first_guess()
        self._probe: asyncio.Task[None] | None = None
        self._probed_after: int | None = None
        self._wants_password = False
        """The latest probe said so, and no reply has come since."""

    def _first_guess(self) -> Envelope:
        if self.mac and self._password:
            return Scrambled(self.mac, self._password)
        return Delimited(self.mac) if self.mac else self._classic

    def note_reply(self) -> None:
        """Learn that the envelope in use is right."""
        self._wants_password = False

    async def prepare(self, *, at_once: bool) -> None:
        """Start a probe if one is due, and give a quick card the time to answer."""
        probing = self._probe and not self._probe.done()
        if self._host and not probing and self._probed_after != self._peer.outages:
            self._probed_after, self._wants_password = self._peer.outages, False
            self._probe = asyncio.create_task(self._ask(self._host))
            if not (at_once or self._given_mac):
                await self.wait(min(_HEAD_START, self._peer.timeout))
        if not self._password:
            self.check_password()

    async def wait(self, seconds: float | None = None) -> None:
        """Wait for a probe that is under way."""
        if self._probe and not self._probe.done():
            await asyncio.wait([self._probe], timeout=seconds)

    def check_password(self) -> None:
        """Blame the password for the silence of a card that asks for one."""
        if not self._wants_password:
            return
        self._probed_after = None
        if self._password:
            raise PasswordError.of("the password")
        raise PasswordError(
            f"the controller asks for its password of {PASSWORD_LENGTH} characters"
        )

    async def close(self) -> None:
        """End any probe."""
        if self._probe:
            self._probe.cancel()
            await self.wait()

    async def _ask(self, host: str) -> None:
        seconds = min(_PROBE_SECONDS, self._peer.timeout * self._peer.attempts)
        card = await ask_card(host, seconds)
        if card and self._given_mac in {None, "", card.mac and card.mac.lower()}:
            self.mac = card.mac and card.mac.lower()
            self.envelope = self._envelope_of(card)
            self._wants_password = card.scrambled

    def _envelope_of(self, card: Announcement) -> Envelope:
        if card.mac and card.scrambled and self._password:
            return Scrambled(card.mac, self._password)
        mac_framing = card.mac_framing or self._given_mac
        return Delimited(card.mac) if mac_framing else self._classic
