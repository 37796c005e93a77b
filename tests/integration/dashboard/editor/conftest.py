import pytest


class Browser:
    """The editor with one sign open, over a real websocket."""

    def __init__(self, client, rig):
        self.client = client
        self.rig = rig
        self.parts = {}

    async def send(self, command, **data):
        await self.client.send_json_auto_id({"type": command, **data})
        while (reply := await self._receive())["type"] == "event":
            pass
        return reply

    async def reply(self, command, **data):
        data = {"entry_id": self.rig.entry.entry_id, **data}
        return await self.send(f"led_sign/editor/{command}", **data)

    async def ask(self, command, **data):
        reply = await self.reply(command, **data)
        assert reply["success"], reply
        return reply["result"]

    async def until(self, condition):
        while not condition(self.parts):
            await self._receive()

    async def _receive(self):
        reply = await self.client.receive_json()
        self.parts |= reply.get("event", {})
        return reply


@pytest.fixture
def open_editor(hass, hass_ws_client):
    async def open_one(rig):
        browser = Browser(await hass_ws_client(hass), rig)
        browser.subscription = (await browser.reply("follow"))["id"]
        await browser.until(bool)
        return browser

    return open_one


@pytest.fixture
async def editor(rig, open_editor):
    return await open_editor(rig)
