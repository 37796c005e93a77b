"""Live pages, made with no YAML and no template, and seen on the simulated sign."""

import re

from playwright.sync_api import expect
import pytest

from .editor import GREEN, RED, YELLOW, Editor, colors_in, lit
from .frontend import GERMAN_PHONE, OVERFLOWING

SPACES = "input_number.free_spaces"
PHONE = {"viewport": {"width": 360, "height": 740}, "color_scheme": "dark"}


@pytest.fixture
def editor(home, porch):  # noqa: ARG001 - the editor needs its sign
    home.call("input_number.set_value", SPACES, value=42)
    return Editor(home)


def showing(home):
    return home.state("sensor.porch_showing")


def test_an_entity_in_five_clicks(home, porch, editor):
    editor.open()
    sign = editor.root.locator("ha-card").filter(has_text="Porch")
    expect(sign).to_contain_text("Stored program")
    home.page.evaluate(
        "clicks = 0, addEventListener('pointerdown', () => clicks++, true)"
    )

    sign.get_by_role("link", name="Add page").click()
    editor.button("Entity").click()
    editor.pick_entity("Porch Temperature")
    editor.save()

    assert home.page.evaluate("clicks") == 5
    home.until(lambda: "21.0 °C" in showing(home), True)
    editor.link("Porch Temperature").click()
    home.until(lambda: colors_in(lit(porch)), {(0, 255, 255)})
    # The name scrolls above the value.
    half = 64 * 8 * 3
    home.until(lambda: editor.previewed()[half:] == lit(porch)[half:], True)


def test_free_spaces_turn_red_at_zero(home, porch, editor):
    editor.open("Porch").start("page", "Free spaces")
    editor.button("Save").click()
    expect(editor.root.locator(".mistake:visible")).to_have_text("This is still empty.")
    editor.pick_entity("Free spaces")
    editor.save()
    editor.link("Free spaces").click()

    for value, color in ((42, GREEN), (0, RED)):
        home.call("input_number.set_value", SPACES, value=value)
        home.until(lambda: showing(home), f"Free: {value}")
        home.until(lambda: colors_in(lit(porch)), {color})
        home.until(lambda: editor.previewed() == lit(porch), True)

    with_arrow = lit(porch)
    editor.root.get_by_text("More options").click()
    editor.field("hide_icon").locator("ha-switch").click()
    home.until(lambda: editor.previewed() != with_arrow, True)
    assert lit(porch) == with_arrow


def test_two_lines_with_a_clock(home, porch, editor):
    editor.open("Porch").start("page", "Text")
    editor.text.fill("Open <b>")
    for _ in "<b>":
        editor.text.press("Shift+ArrowLeft")
    editor.button("Red").click()
    editor.button("Two lines").click()
    editor.button("2 · Text").click()
    editor.button("Clock").click()
    editor.button("Green").click()
    top, bottom = (0, 0, 64, 8), (0, 8, 64, 16)

    assert porch.card.windows is None
    editor.button("Try on the sign").click()
    home.until(lambda: colors_in(lit(porch, top)), {YELLOW, RED})
    editor.save()

    expect(editor.names()).to_have_text(["Open <b>"])
    home.until(lambda: showing(home), "Open <b>")
    assert colors_in(lit(porch, top)) == {YELLOW, RED}
    assert colors_in(lit(porch, bottom)) == {GREEN}
    assert [window.is_clock for window in porch.card.windows] == [False, True]
    assert porch.card.flash_writes == 0


def test_regions_mistakes_undo_and_unsaved_work(home, editor):
    editor.open("Porch").start("page", "Text")
    frame = editor.root.get_by_role("button", name=re.compile(r"^Region 1"))
    panel = frame.bounding_box()
    frame.locator("[data-edges=e]").drag_to(
        frame, target_position={"x": panel["width"] * 0.75, "y": panel["height"] / 2}
    )
    expect(frame).to_have_accessible_name("Region 1: 48 by 16 at 0, 0")
    for key in ("ArrowRight", "ArrowRight", "Shift+ArrowUp", "ArrowDown", "ArrowDown"):
        frame.press(key)
    expect(frame).to_have_accessible_name("Region 1: 48 by 15 at 2, 1")

    editor.fill("seconds", 0)
    mistake = editor.field("seconds").locator("xpath=..").get_by_role("alert")
    expect(mistake).to_contain_text("0 is not between 1 and")
    editor.button("Undo").click()
    expect(mistake).to_be_hidden()
    home.page.keyboard.press("Control+Shift+Z")
    expect(editor.field("seconds").locator("input")).to_have_value("0")

    for _ in range(7):
        editor.button("Add region").click()
    expect(editor.button("Add region")).to_be_disabled()

    def go_back():
        home.page.evaluate("history.back()")

    open_the_settings = home.page.locator("#sidebar-config").click
    for leave in (editor.link("Back").click, go_back, open_the_settings):
        leave()
        expect(editor.dialog).to_contain_text("Leave without saving?")
        editor.answer("Cancel")
        expect(home.page).to_have_url(re.compile(r"/page/new$"))
        expect(editor.root.locator(".frame")).to_have_count(8)
    # As it does when the panel is missing for a moment during a restart.
    before = editor.root.element_handle()
    home.page.locator("partial-panel-resolver").evaluate("router => router.rebuild()")
    home.until(lambda: before.evaluate("panel => panel.isConnected"), False)
    expect(editor.root.locator(".frame")).to_have_count(8)

    editor.link("Back").click()
    editor.answer("Leave")
    expect(editor.root.get_by_text("No pages yet")).to_be_visible()


def test_the_list_and_an_edit_made_elsewhere(home, editor):
    sign = {"entry_id": home.signs()["Porch"]}

    def save(name, message, **edit):
        page = {"name": name, "data": {"message": message}, **edit}
        return home.ask("led_sign/editor/page/save", **sign, **page)["page"]

    first, _ = save("First", "One"), save("Second", "Two")
    editor.open("Porch").command("Second", "Move up")
    expect(editor.names()).to_have_text(["Second", "First"])
    editor.row("Second").locator("ha-switch").click()
    expect(editor.row("Second")).to_have_class("off")
    home.until(lambda: showing(home), "One")

    editor.link("First").click()
    editor.text.fill("Mine")
    save("First", "Theirs", page_id=first["id"], revision=first["revision"])
    editor.button("Save").click()
    editor.answer("Take the other version")
    expect(editor.text).to_have_value("Theirs")
    home.until(lambda: showing(home), "Theirs")
    editor.button("Undo").click()
    editor.root.get_by_text("Days and hours").click()
    for day in ("Sat", "Sun"):
        editor.button(day).click()
    editor.save()
    expect(editor.row("First")).to_contain_text("Mon–Fri")

    editor.command("First", "Copy to other signs")
    editor.dialog.get_by_text("Workshop").click()
    editor.answer("Copy")
    expect(home.page.get_by_text("Copied to Workshop.").first).to_be_visible()
    editor.open("Workshop").command("First", "Delete")
    editor.answer("Delete")
    expect(editor.names()).to_have_text(["Two lines"])


@pytest.mark.parametrize("device", [PHONE])
def test_it_fits_a_phone(home):
    editor = Editor(home)
    hall = f"/led-signs/{home.signs()['Hall']}"

    def expect_it_to_fit(name):
        main = editor.root.locator("main")
        assert main.evaluate("main => main.scrollWidth - main.clientWidth") == 0
        home.photograph(f"editor-phone-{name}")

    home.go(hall)
    expect(editor.names()).to_have_count(3)
    expect_it_to_fit("lists")
    editor.link("Free spaces").click()
    editor.root.get_by_text("Days and hours").click()
    expect(editor.field("end_time").locator("input").first).to_be_visible()
    editor.field("end_date").scroll_into_view_if_needed()
    expect(editor.preview).to_be_in_viewport()
    expect_it_to_fit("page")
    home.go(f"{hall}/schedules")
    expect(editor.root.locator(".curve")).to_be_visible()
    expect_it_to_fit("schedules")


@pytest.mark.parametrize("device", [GERMAN_PHONE])
def test_german_fits_a_phone_and_a_finger(home):
    editor = Editor(home)
    # Not the buttons within Home Assistant's pickers, which set their own size.
    targets = editor.root.locator(
        "nav a, :is(footer, .wrap, .actions) > ha-button, .list ha-switch, .handle,"
        " .chips button, .swatches > *"
    ).filter(visible=True)

    def expect_them_to_fit():
        assert targets.evaluate_all(OVERFLOWING) == []
        sides = "all => all.flatMap(one => [one.offsetWidth, one.offsetHeight])"
        assert min(targets.evaluate_all(sides)) >= 44

    home.go(f"/led-signs/{home.signs()['Hall']}")
    expect(editor.names()).to_have_count(3)
    expect_them_to_fit()
    editor.link("Free spaces").click()
    editor.root.get_by_text("Tage und Zeiten").click()
    expect(editor.button("So")).to_be_visible()
    expect_them_to_fit()
