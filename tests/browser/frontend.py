"""Home Assistant's frontend in a browser tab."""

import time

from playwright.sync_api import expect

from .demo import ROOT
from .simulator import panel_of

PATIENCE = 20
SCREENSHOTS = ROOT / "build" / "screenshots"
DASHBOARD = "test-board"
GERMAN_PHONE = {
    "viewport": {"width": 360, "height": 640},
    "locale": "de-DE",
    "is_mobile": True,
    "has_touch": True,
}
# Names what leaves the screen or is cut off. A select hides that, so it is measured.
OVERFLOWING = """parts => parts.filter(part => {
    if (part.getBoundingClientRect().right > document.documentElement.clientWidth) {
        return true;
    }
    if (!part.matches("select")) {
        return part.matches("a, button, label") && part.scrollWidth > part.clientWidth;
    }
    const copy = part.cloneNode();
    copy.append(new Option(part.selectedOptions[0]?.text));
    copy.style.cssText = "position: absolute; width: auto";
    part.after(copy);
    const needed = copy.offsetWidth;
    copy.remove();
    return needed > part.offsetWidth;
}).map(part => part.textContent)"""
_HASS = "document.querySelector('home-assistant').hass"


class Frontend:
    def __init__(self, page, url):
        self.page = page
        page.goto(url)
        expect(page.locator("led-sign-card textarea").first).to_be_visible()

    def ask(self, command, **data):
        request = {"type": command, **data}
        return self.page.evaluate(f"request => {_HASS}.callWS(request)", request)

    def rest(self, *request):
        return self.page.evaluate(f"request => {_HASS}.callApi(...request)", request)

    def call(self, action, entity_id, **data):
        domain, service = action.split(".")
        data["entity_id"] = entity_id
        self.ask("call_service", domain=domain, service=service, service_data=data)

    def state(self, entity_id):
        return self.page.evaluate(f"id => {_HASS}.states[id]?.state", entity_id)

    def go(self, path):
        """Open a page as a link would, without loading the frontend again."""
        self.page.evaluate(
            """path => {
                history.pushState(null, "", path);
                dispatchEvent(new CustomEvent("location-changed"));
            }""",
            path,
        )

    def until(self, read, expected):
        """Wait for something that is not an element."""
        deadline = time.monotonic() + PATIENCE
        while (value := read()) != expected and time.monotonic() < deadline:
            self.page.evaluate("new Promise(requestAnimationFrame)")
        assert value == expected

    def signs(self):
        entries = self.ask("config_entries/get", domain="led_sign")
        return {entry["title"]: entry["entry_id"] for entry in entries}

    def restart(self):
        request = {"type": "call_service", "domain": "homeassistant"}
        # The connection may close before the answer comes.
        self.page.evaluate(
            f"request => {_HASS}.callWS(request).catch(() => null)",
            request | {"service": "restart"},
        )
        self.page.wait_for_function(f"!{_HASS}.connected")

    def wait_for_connection(self):
        self.page.wait_for_function(
            f"{_HASS}.connected && {_HASS}.config.state == 'RUNNING'"
        )

    def answer_flow(self, *answers):
        """Run the config flow without its dialog, and return the last step."""
        flows = "config/config_entries/flow"
        step = self.rest("POST", flows, {"handler": "led_sign"})
        for answer in answers:
            step = self.rest("POST", f"{flows}/{step['flow_id']}", answer)
        return step

    def add_sign(self, name, server, family="cpower"):
        place = {"host": server.host, "port": server.port, "advanced": {}}
        panel = panel_of(family)
        size = {"width": panel.width, "height": panel.height}
        step = self.answer_flow(
            {"next_step_id": "network"},
            {"family": family, **place},
            {"name": name, "colors": panel.colors.value, **size},
        )
        assert step["type"] == "create_entry", step

    def remove_sign(self, name):
        if entry_id := self.signs().get(name):
            self.rest("DELETE", f"config/config_entries/entry/{entry_id}")

    def open_dashboard(self, *cards):
        if DASHBOARD not in [
            d["url_path"] for d in self.ask("lovelace/dashboards/list")
        ]:
            self.ask("lovelace/dashboards/create", url_path=DASHBOARD, title="Test")
            self.page.wait_for_function(f"{_HASS}.panels['{DASHBOARD}']")
        view = {"type": "sections", "sections": [{"type": "grid", "cards": cards}]}
        self.ask("lovelace/config/save", url_path=DASHBOARD, config={"views": [view]})
        self.go(f"/{DASHBOARD}/0")
        expect(self.page.locator("led-sign-card")).to_have_count(len(cards))

    def open_card(self, **config):
        """Open a dashboard with one card, for the sign named Porch."""
        card = {"type": "custom:led-sign-card", "entity": "notify.porch"}
        self.open_dashboard(card | config)
        return self.page.locator("led-sign-card")

    def photograph(self, name):
        self.page.screenshot(path=SCREENSHOTS / f"{name}.png", animations="disabled")


def pixels(screen):
    """Return the RGB bytes that a card's screen shows, one pixel for each LED."""
    return bytes(
        screen.locator("canvas.pixels").evaluate(
            """canvas => {
                const { width, height } = canvas;
                const context = canvas.getContext("2d");
                const { data } = context.getImageData(0, 0, width, height);
                return [...data].filter((_, index) => index % 4 < 3);
            }"""
        )
    )
