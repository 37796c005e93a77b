"""The forms that Home Assistant draws for us. None of these starts a search."""

from playwright.sync_api import expect
import pytest

from signlink.families import FAMILIES
from signlink.sim.servers import SerialGateway, network_server

from .forms import INTEGRATION, Dialog, untranslated
from .simulator import new_card, running_simulator


@pytest.fixture
def device():
    return {"viewport": {"width": 1100, "height": 1300}}


@pytest.fixture
def dialog(home):
    home.go(INTEGRATION)
    return Dialog(home)


def start_adding(home, dialog, way):
    home.page.get_by_role("button", name="Add device").click()
    dialog.step("Add an LED sign")
    dialog.press(way)


def row_of(home, name):
    return home.page.locator("ha-config-entry-row", has_text=name)


def start_subentry(home, kind):
    home.page.get_by_role("button", name=f"Add {kind}").click()
    signs = home.page.locator("dialog-pick-config-entry")
    signs.get_by_role("button", name="Porch").click()


def open_row_form(home, dialog, field):
    """Open the small form for one row of a list."""
    dialog.root.get_by_role("button", name="Add", exact=True).click()
    form = home.page.locator("dialog-form")
    expect(form.get_by_role("spinbutton", name=field)).to_be_visible()
    return form


def test_from_no_sign_to_a_message_and_a_page(home, dialog, simulator):
    start_adding(home, dialog, "Enter a network address")
    dialog.step("Sign on the network", "host", "password")
    dialog.field("Host").fill("127.0.0.1")
    dialog.field("Port").fill(str(simulator.server.port))
    simulator.unplug()
    dialog.press("Submit")
    dialog.expect_error("could not be opened")
    dialog.step("Sign on the network", "host")
    simulator.plug_in()
    dialog.press("Submit")

    dialog.step("Name and panel", "width", "charset")
    dialog.field("Name").fill("Porch")
    dialog.press("Submit")
    expect(dialog.root).to_contain_text("add the LED Sign card")
    editor = dialog.root.get_by_role("link", name="design what it shows")
    expect(editor).to_have_attribute("href", f"/led-signs/{home.signs()['Porch']}")
    home.photograph("form added")
    dialog.close("Skip and finish")
    assert simulator.card.windows is None

    card = home.open_card()
    card.get_by_role("textbox", name="Message").fill("Hello")
    expect(card.get_by_role("img", name="Preview: Hello")).to_be_visible()
    card.get_by_role("button", name="Send").click()
    expect(card.get_by_role("img", name="Screen: Hello")).to_be_visible()
    assert simulator.text == "Hello"
    card.get_by_role("button", name="Dismiss Hello").click()
    home.until(lambda: simulator.text, None)

    home.go(INTEGRATION)
    start_subentry(home, "page")
    dialog.step("Add page", "message", "color", "image", "regions")
    dialog.field("Name").fill("Sum")
    dialog.press("Submit")
    dialog.expect_error("give the page text")
    dialog.type_template("Text", "Sum {{ 1 + 2 }}")
    dialog.press("Submit")
    home.until(lambda: simulator.text, "Sum 3")
    dialog.close("Finish")

    row_of(home, "Porch").get_by_role("button", name="Edit page").click()
    dialog.step("Edit page", "message", "color", "image", "regions")
    dialog.type_template("Text", "Edited")
    dialog.press("Submit")
    expect(dialog.root).to_contain_text("Reconfiguration was successful")
    home.until(lambda: simulator.text, "Edited")


@pytest.mark.usefixtures("porch")
def test_form_of_a_region(home, dialog):
    start_subentry(home, "page")
    dialog.press("Clock and regions")
    form = open_row_form(home, dialog, "Left")

    assert untranslated(form.locator("ha-selector")) == []


def test_scanning_a_serial_bus(home, dialog):
    # With a card at every address, the scan waits for none.
    cards = [new_card(address=address) for address in FAMILIES["cpower"].addresses]
    with running_simulator(SerialGateway(*cards)) as bus:
        start_adding(home, dialog, "Use a serial port")
        dialog.step("Sign on a serial port", "device", "scan")
        dialog.press("Serial port")
        home.page.get_by_role("option", name="Enter manually").click()
        dialog.field("Serial port").fill(bus.server.device)
        dialog.root.get_by_role("switch", name="Scan the bus").press("Space")
        dialog.press("Submit")
        expect(dialog.root).to_contain_text("These addresses answered", timeout=90_000)
        dialog.step("Choose an address", "address")
        dialog.press("Submit")
        dialog.step("Name and panel", "width")
        dialog.close()


def test_changed_password(home, dialog):
    with running_simulator(network_server(new_card("scl2008"))) as porch:
        home.add_sign("Porch", porch.server, "scl2008")
        porch.card.password = "new"
        home.call("homeassistant.update_entity", "binary_sensor.porch_connection")
        home.page.get_by_role("button", name="Reconfigure").click()
        dialog.step("Password of the controller", "password")
        dialog.field("Password").fill("old")
        dialog.press("Submit")
        dialog.expect_error("did not accept the password")
        dialog.field("Password").fill("new")
        dialog.press("Submit")
        expect(dialog.root).to_contain_text("was successful")


def test_virtual_sign(home, dialog):
    start_adding(home, dialog, "Try a virtual sign")
    dialog.step("Virtual sign", "family")
    dialog.root.get_by_role("radio", name="SCL2008").click()
    dialog.press("Submit")
    dialog.step("Name and panel", "width")
    expect(dialog.root).to_contain_text("this SCL2008 controller")
    dialog.field("Name").fill("Porch")
    dialog.press("Submit")
    dialog.close("Skip and finish")
    home.until(lambda: home.state("binary_sensor.porch_connection"), "on")


def test_changing_a_sign(home, porch, dialog):
    row = row_of(home, "Porch")
    row.get_by_role("button", name="Menu").first.click()
    row.get_by_role("menuitem", name="Reconfigure").click()
    dialog.step("Reconfigure the sign")
    expect(dialog.root).to_contain_text("Porch keeps its entities")
    dialog.press("Change the network connection")
    dialog.step("Sign on the network", "host")
    expect(dialog.field("Port")).to_have_value(str(porch.server.port))
    dialog.press("Submit")
    dialog.step("Name and panel", "width")
    dialog.press("Submit")
    expect(dialog.root).to_contain_text("Reconfiguration was successful")
    dialog.close()

    row.get_by_role("button", name="Configure").click()
    dialog.step("Options", "duration", "program_names")
    form = open_row_form(home, dialog, "Number")
    assert untranslated(form.locator("ha-selector")) == []
    form.get_by_role("spinbutton", name="Number").fill("1")
    form.get_by_role("textbox", name="Name").fill("Menu of the day")
    form.get_by_role("button", name="Add", exact=True).click()
    expect(form.get_by_role("dialog")).to_have_count(0)
    dialog.field("Refresh interval").fill("5")
    dialog.press("Submit")
    dialog.expect_error("use 0 for never, or at least 10")
    dialog.field("Refresh interval").fill("60")
    dialog.press("Submit")
    dialog.close("Finish")

    start_subentry(home, "variable")
    dialog.step("Add variable", "variable", "value")
    dialog.field("Variable").fill("7")
    dialog.type_template("Value", "{{ 6 * 7 }}")
    dialog.press("Submit")
    dialog.close("Finish")
    row.get_by_role("button", name="Edit variable").click()
    dialog.step("Edit variable", "variable", "value")
    expect(dialog.field("Variable")).to_have_value("7")
    dialog.close()

    programs = home.open_card().get_by_role("combobox", name="Stored program")
    expect(programs).to_contain_text("Menu of the day")


def test_card_picker_and_editor(home):
    page = home.page
    home.open_dashboard()
    page.get_by_role("button", name="Edit dashboard").click()
    page.get_by_role("button", name="Add card").click()
    page.get_by_role("tab", name="By card").click()
    picker = page.locator("hui-card-picker")
    picker.get_by_placeholder("Search cards").fill("LED sign")
    expect(picker.get_by_role("heading", name="Hall")).to_be_visible()
    picker.get_by_role("button", name="LED Sign", exact=True).click()

    editor = page.locator("hui-dialog-edit-card")
    editor.get_by_role("textbox", name="Name").fill("Entrance")
    editor.get_by_role("button", name="Quick messages").click()
    editor.get_by_role("textbox", name="Quick messages").fill("Come in")
    editor.get_by_role("switch", name="Hide brightness").press("Space")
    expect(editor.get_by_role("heading", name="Entrance")).to_be_visible()
    gaps = untranslated(editor.locator("ha-selector"))
    assert [gap for gap in gaps if not gap.startswith("description")] == []
    home.photograph("editor")
    editor.get_by_role("button", name="Save").click()
    expect(editor.get_by_role("dialog")).to_have_count(0)
    page.get_by_role("button", name="Done").click()

    card = page.locator("led-sign-card")
    expect(card.get_by_role("heading")).to_have_text("Entrance")
    expect(card.get_by_role("button", name="Come in")).to_be_visible()
    expect(card.get_by_role("slider")).to_be_hidden()
