"""The editor, as someone who points and types uses it."""

from playwright.sync_api import expect

from .frontend import pixels

RED, GREEN, YELLOW = (255, 0, 0), (0, 255, 0), (255, 255, 0)


class Editor:
    def __init__(self, home):
        self.home = home
        self.page = home.page
        self.root = home.page.locator("led-sign-panel")
        self.dialog = self.root.locator("led-sign-lifetime > div > dialog")
        self.preview = self.root.locator(".stage")
        self.text = self.root.get_by_role("textbox", name="Text", exact=True)

    def open(self, sign=None):
        self.page.locator("#sidebar-panel-led-signs").click()
        if sign:
            self.link(sign).click()
            expect(self.root.get_by_role("heading", name="Live pages")).to_be_visible()
        return self

    def link(self, name):
        return self.root.get_by_role("link", name=name, exact=True)

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def answer(self, name):
        self.dialog.get_by_role("button", name=name, exact=True).click()

    def start(self, kind, design):
        self.link(f"Add {kind}").click()
        self.button(design).click()

    def field(self, name):
        return self.root.locator(f"ha-selector[data-field={name}]")

    def fill(self, name, value):
        self.field(name).locator("input").fill(str(value))

    def pick_entity(self, name):
        """Take two clicks."""
        picker = self.field("entity")
        picker.get_by_role("button").first.click()
        self.page.get_by_placeholder("Search").fill(name)
        self.page.get_by_role("option", name=name.split()[-1]).first.click()

    def save(self):
        self.button("Save").click()
        expect(self.root.get_by_role("heading", name="Live pages")).to_be_visible()

    def store(self):
        self.button("Store on the sign").click()
        self.answer("Store on the sign")
        expect(self.page.get_by_text("Stored on the sign.").first).to_be_visible()

    def row(self, name):
        link = self.page.get_by_role("link", name=name, exact=True)
        return self.root.get_by_role("listitem").filter(has=link)

    def command(self, row, name):
        self.button(f"Options for {row}").click()
        self.row(row).get_by_role("menuitem", name=name).click()

    def names(self):
        return self.root.locator(".list a.cover")

    def previewed(self):
        return pixels(self.preview)


def colors_in(data):
    """Return the colours that are lit, in RGB bytes."""
    return set(zip(data[::3], data[1::3], data[2::3], strict=True)) - {(0, 0, 0)}


def lit(simulator, box=None):
    """Return the RGB bytes of the simulated sign, or of a part of it."""
    return simulator.card.screen().crop(box).tobytes()
