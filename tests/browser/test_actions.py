"""The actions, as Home Assistant's tools page draws them."""

import re

from playwright.sync_api import expect
import pytest

from .forms import untranslated, untranslated_options

TOOLS = "/config/tools/action"
CAPITALIZED = re.compile(r"^\s*[A-Z0-9]")


def open_action(home, action):
    form = home.page.locator("ha-service-control")
    picker = form.locator("ha-service-picker")
    picker.get_by_role("button").first.click()
    picker.get_by_placeholder("Search").fill(action)
    picker.get_by_role("option", name=action).first.click()
    expect(picker.get_by_role("option")).to_have_count(0)
    expect(picker).to_contain_text(action)
    return form


def field_names(fields):
    return [
        name
        for key, field in fields.items()
        for name in (field_names(field["fields"]) if "fields" in field else [key])
    ]


def test_every_action_is_in_words(home):
    actions = home.ask("get_services")["led_sign"]
    icons = home.ask("frontend/get_icons", category="services", integration="led_sign")
    assert icons["resources"]["led_sign"].keys() == actions.keys()
    assert "show" in actions

    home.go(TOOLS)
    for name, action in actions.items():
        form = open_action(home, f"led_sign.{name}")
        rows = form.locator("ha-settings-row")
        count = len(field_names(action["fields"]))
        assert count or name == "list_programs", name
        # Keys are in lower case, and a missing description is empty.
        worded = [CAPITALIZED] * count
        expect(rows.locator("> [slot=heading]")).to_have_text(worded)
        expect(rows.locator("> [slot=description]")).to_have_text(worded)
        expect(form.locator("> .description")).to_have_text(CAPITALIZED)
        expect(form.locator("ha-service-picker [slot=headline]")).to_have_text(
            CAPITALIZED
        )
        for section in form.locator("ha-expansion-panel").all():
            assert CAPITALIZED.match(section.evaluate("section => section.header"))
        home.until(
            lambda rows=rows: untranslated_options(rows.locator("ha-selector")), []
        )


@pytest.mark.parametrize("action", ["publish_programs", "set_zones"])
def test_lists_have_real_fields(home, action):
    home.go(TOOLS)
    row = open_action(home, f"led_sign.{action}").locator("ha-settings-row").first
    for optional in row.locator("> ha-checkbox").all():
        optional.click()
    row.get_by_role("button", name="Add", exact=True).click()

    fields = home.page.locator("dialog-form ha-selector")
    expect(fields.nth(3)).to_be_attached()
    assert [gap for gap in untranslated(fields) if gap.startswith("label")] == []


def test_show_from_the_form(home, porch):
    home.go(TOOLS)
    form = open_action(home, "led_sign.show")
    form.get_by_role("button", name="Add target").click()
    home.page.get_by_placeholder("Search").fill("Porch")
    home.page.get_by_role("option", name="Porch").first.click()
    message = form.locator("ha-settings-row").first
    message.get_by_text("Message", exact=True).click()
    message.get_by_role("textbox").fill("Filled")
    home.page.get_by_role("button", name="Perform action").click()

    home.until(lambda: porch.text, "Filled")
