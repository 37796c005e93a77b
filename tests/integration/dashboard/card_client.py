"""A dashboard card's side of the websocket."""

from base64 import b64decode
from io import BytesIO

from PIL import Image

PATIENCE = 30


class Card:
    """What a dashboard card knows, over a real websocket."""

    def __init__(self, client):
        self.client = client
        self.parts = {}
        self.events = []

    async def ask(self, command, **data):
        await self.client.send_json_auto_id({"type": command, **data})
        while (reply := await self._receive())["type"] == "event":
            pass
        return reply

    async def subscribe(self, entity_id="notify.hall"):
        return await self.ask("led_sign/subscribe", entity_id=entity_id)

    async def preview(self, **draft):
        return await self.ask("led_sign/preview", entity_id="notify.hall", **draft)

    async def do(self, command, **data):
        return await self.ask(f"led_sign/{command}", entity_id="notify.hall", **data)

    async def send(self, message, **data):
        reply = await self.do("send", message=message, **data)
        assert reply["success"], reply
        return reply["result"]

    async def until(self, **board):
        while not board.items() <= self.parts.get("board", {}).items():
            await self._receive()

    async def next(self):
        return (await self._receive())["event"]

    async def _receive(self):
        reply = await self.client.receive_json(timeout=PATIENCE)
        if reply["type"] == "event":
            self.events.append(reply["event"])
            self.parts |= reply["event"]
        return reply


def picture(film):
    return Image.open(BytesIO(b64decode(film["png"])))


def colors(film):
    return {color for _, color in picture(film).getcolors()} - {(0, 0, 0)}
