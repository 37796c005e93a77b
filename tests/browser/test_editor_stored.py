"""What the editor writes to the controller, and the guided check."""

from datetime import time
import json

from PIL import Image, ImageDraw
from playwright.sync_api import expect

from signlink.model import PowerSchedule
from signlink.sim.servers import network_server

from .demo import running_demo
from .editor import GREEN, YELLOW, Editor, colors_in, lit
from .frontend import Frontend, pixels
from .simulator import new_card, running_simulator

LOGO, WORDS, FIRST_LINE = (0, 0, 16, 16), (16, 0, 64, 16), (16, 0, 64, 8)


def test_a_logo_and_opening_hours_outlive_home_assistant(tab, simulator, tmp_path):
    logo = Image.new("RGB", (16, 16))
    ImageDraw.Draw(logo).ellipse((0, 0, 15, 15), outline=YELLOW, width=2)
    logo.save(tmp_path / "logo.png")
    with running_demo(tmp_path) as demo:
        home = Frontend(tab, demo.url)
        home.add_sign("Porch", simulator.server)
        editor = Editor(home).open("Porch")
        editor.start("program", "Opening hours")
        editor.text.fill("Mo 9-18\nSa 9-14")
        editor.button("Picture and text").click()
        editor.field("image").locator("[type=file]").set_input_files(
            tmp_path / "logo.png"
        )
        expect(editor.field("image")).to_contain_text("Uploaded picture")
        editor.button("Store on the sign").click()
        expect(editor.dialog).to_contain_text("programs that were made with other")
        home.photograph("editor-store")
        assert simulator.card.flash_writes == 0
        editor.answer("Store on the sign")
        expect(editor.row("Opening hours")).to_contain_text("kB")
        home.until(lambda: lit(simulator, LOGO) == logo.tobytes(), True)
        first, first_line = lit(simulator), lit(simulator, FIRST_LINE)
        assert list(tmp_path.glob("led-sign-demo-*/image/*/original"))

        home.restart()
        demo.wait_until_ready()
        home.wait_for_connection()
        tab.reload()
        editor.link("Opening hours").click()
        home.until(lambda: editor.previewed() == first, True)
        editor.button("2 · Mo 9-18").click()
        expect(editor.text).to_have_value("Mo 9-18\nSa 9-14")
        editor.text.fill("Mo 9-18\nSa 9-16")
        home.until(lambda: editor.previewed() != first, True)
        corrected = editor.previewed()
        editor.store()
        assert demo.interrupt() == 0

    simulator.card.power_cut()
    assert simulator.card.windows is None
    assert lit(simulator, LOGO) == logo.tobytes()
    assert colors_in(lit(simulator, WORDS)) == {GREEN}
    assert lit(simulator, FIRST_LINE) == first_line
    assert lit(simulator) == corrected


def test_published_programs_are_edited_covered_and_restored(home, porch):
    def publish(*words):
        items = [{"message": each, "color": "green"} for each in words]
        program = {"name": "Menu", "items": items, "schedule": {"weekdays": "mon-sun"}}
        home.call("led_sign.publish_programs", "notify.porch", programs=[program])

    publish("Soup", "Cake")
    editor = Editor(home).open("Porch")
    editor.link("Menu").click()
    editor.button("2 · Cake").click()
    editor.button("Show this item earlier").click()
    editor.button("Yellow").click()
    editor.button("Done").click()
    expect(editor.row("Menu")).to_contain_text("Not stored yet")

    publish("Tea")
    editor.button("Store on the sign").click()
    editor.answer("Store on the sign")
    editor.answer("Overwrite with mine")
    editor.answer("Store on the sign")
    expect(editor.row("Menu")).not_to_contain_text("Not stored yet")
    home.until(lambda: colors_in(lit(porch)), {YELLOW})

    editor.link("Backups").click()
    editor.button("Restore").first.click()
    editor.answer("Restore")
    home.until(lambda: colors_in(lit(porch)), {GREEN})
    editor.link("Content").click()
    home.call("text.set_value", "text.porch_text", value="Back soon")
    expect(editor.root.get_by_text("A live page covers these now")).to_be_visible()
    expect(editor.root.get_by_text("Standing line")).to_contain_text("Back soon")


def test_power_times_and_the_brightness_curve(home, porch):
    porch.card.brightness = [10] * 24
    editor = Editor(home).open("Porch")
    editor.link("Power and brightness").click()
    hours = editor.root.locator(".curve").get_by_role("slider")
    expect(hours.nth(5)).to_have_attribute("aria-valuenow", "10")

    editor.field("timed").locator("ha-switch").click()
    top = {"x": 4, "y": 1}
    hours.nth(8).drag_to(hours.nth(17), source_position=top, target_position=top)
    for key in ("ArrowRight", "ArrowUp"):
        home.page.keyboard.press(key)
    home.photograph("editor-schedules")
    editor.button("Save").click()

    home.until(lambda: porch.card.brightness, [10] * 8 + [31] * 10 + [11] + [10] * 5)
    assert porch.card.power_schedule == PowerSchedule(time(7), time(22))


def test_the_check_and_the_fonts(home):
    with running_simulator(network_server(new_card("scl2008"))) as porch:
        home.add_sign("Porch", porch.server, "scl2008")
        editor = Editor(home).open("Porch")
        editor.link("Check").click()
        editor.button("Start the check").click()
        expect(editor.root.locator(".question")).to_contain_text("Is a frame lit")
        assert porch.card.screen().getpixel((63, 15)) != (0, 0, 0)
        home.photograph("editor-question")
        editor.button("No").click()
        editor.button("One color").click()

        consent = editor.root.get_by_text("May it run?")
        report = editor.button("Download the report")
        step = editor.root.get_by_role("progressbar", name="Test")
        ready = editor.root.locator(".wrap ha-button button:enabled").last
        while ready.or_(report).wait_for() or not report.is_visible():
            assert step.is_visible()
            editor.button("No" if consent.is_visible() else "I cannot tell").click()
        assert porch.card.flash_writes == 0
        with home.page.expect_download() as download:
            report.click()
        trials = json.loads(download.value.path().read_text())["trials"]
        assert trials["edges"]["answer"] == "no"

        editor.fill("width", 96)
        home.photograph("editor-correction")
        editor.button("Correct the panel").click()
        expect(editor.root.get_by_text("The panel is corrected.")).to_be_visible()

        editor.button("Install fonts").click()
        assert porch.card.flash_writes == 0
        editor.answer("Install fonts")
        expect(editor.root.get_by_text("Installed sizes")).to_be_visible()
        expect(editor.button("Install fonts")).to_be_hidden()

        editor.link("Content").click()
        expect(editor.link("Check")).to_be_hidden()
        editor.start("page", "Text")
        expect(editor.preview).to_contain_text("96 × 16")
        home.remove_sign("Porch")


def test_a_virtual_sign_is_seen_during_its_check(home):
    panel = {"name": "Porch", "width": 64, "height": 16, "colors": "rgb"}
    home.answer_flow({"next_step_id": "virtual"}, {"family": "cpower"}, panel)
    editor = Editor(home).open("Porch")
    editor.link("Check").click()
    editor.button("Start the check").click()
    editor.button("Yes").click()

    expect(editor.root.locator(".question")).to_contain_text("colors")
    screen = editor.root.get_by_role("img", name="Preview")
    home.until(lambda: len(colors_in(pixels(screen))), 3)
