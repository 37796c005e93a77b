"""The forms that Home Assistant draws for us. None of these starts a search."""

from playwright.sync_api import expect
import pytest
import yaml

from .demo import ROOT

SERVICES = ROOT / "custom_components" / "led_sign" / "services.yaml"
INTEGRATION = "/config/integrations/integration/led_sign"

# A missing translation is drawn as the field's own name, as the option's value, or not at all.
UNTRANSLATED_FIELDS = """selectors => selectors.flatMap(field => {
    const { name, label, helper, selector, localizeValue } = field;
    const gaps = !label || label === name ? [`label of ${name}`] : [];
    if (!helper) gaps.push(`description of ${name}`);
    const { translation_key: key, options } = selector.select ?? {};
    for (const option of key ? options : []) {
        const path = `${key}.options.${option.value ?? option}`;
        if (!localizeValue(path)) gaps.push(path);
    }
    return gaps;
})"""


def dialog(home):
    return home.page.locator("dialog-data-entry-flow")


def press(home, name):
    dialog(home).get_by_role("button", name=name, exact=True).click()
