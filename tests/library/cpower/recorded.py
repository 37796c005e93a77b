"""A link that plays a recorded reply to a real driver."""

import asyncio

from signlink.links.base import Link


class RecordedLink(Link):
    """Keeps each request, and answers it with one frame."""

    name = "the recording"
    is_open = False

    def __init__(self, reply):
        self.reply = reply
        self.sent = []

    async def open(self, listener):
        self.listener, self.is_open = listener, True

    def write(self, data):
        self.sent.append(data)
        if self.reply:
            asyncio.get_running_loop().call_soon(self.listener.received, self.reply)

    def close(self):
        self.is_open = False
