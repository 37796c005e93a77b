"""Home Assistant's dialogs, and a check of the words in them."""

import re

from playwright.sync_api import expect

INTEGRATION = "/config/integrations/integration/led_sign"

# A missing translation is drawn as the field's own name, as the option's value, or
# not at all.
_BARE_FIELDS = """fields => fields.flatMap(({ name, label, helper }) => [
    ...(!label || label === name ? [`label of ${name}`] : []),
    ...(helper ? [] : [`description of ${name}`]),
])"""
_BARE_OPTIONS = """fields => fields.flatMap(({ selector, localizeValue }) => {
    const { translation_key: key, options } = selector.select ?? {};
    return (key ? options : [])
        .filter(option => !option.label)
        .map(option => `${key}.options.${option.value ?? option}`)
        .filter(path => !localizeValue?.(path));
})"""
_RAW_WORDS = re.compile(r"component\.led_sign|\b[a-z]+_[a-z_]+\b|\{\w+\}|Translation ")


def untranslated_options(fields):
    return fields.evaluate_all(_BARE_OPTIONS)


def untranslated(fields):
    return fields.evaluate_all(_BARE_FIELDS) + untranslated_options(fields)


class Dialog:
    """The dialog of a flow. Each step is checked and photographed as it is met."""

    def __init__(self, home):
        self._home = home
        self.root = home.page.locator("dialog-data-entry-flow")

    def step(self, title, *fields):
        """Expect this title, and in the form at least these fields."""
        expect(self.root.get_by_role("dialog", name=title, exact=True)).to_be_attached()
        self._open_sections()
        selectors = self.root.locator("ha-selector")
        names = "fields => fields.map(field => field.name)"
        self._home.until(
            lambda: set(fields) - set(selectors.evaluate_all(names)), set()
        )
        self._home.until(lambda: untranslated(selectors), [])
        assert _RAW_WORDS.findall(self.root.aria_snapshot()) == []
        self._home.photograph(f"form {title}")

    def _open_sections(self):
        for section in self.root.locator("ha-form-expandable").all():
            heading = section.get_by_role("heading").first
            expect(heading).to_have_text(re.compile(r"^\s*[A-Z]"))
            if (
                section.get_by_role("button").first.get_attribute("aria-expanded")
                != "true"
            ):
                heading.click()

    def field(self, label):
        name = re.compile(rf"^{label}\*?$")
        return self.root.get_by_role("textbox", name=name).or_(
            self.root.get_by_role("spinbutton", name=name)
        )

    def type_template(self, label, text):
        editor = self.root.locator("ha-selector-template", has_text=label).first
        editor.get_by_role("textbox").fill(text)

    def press(self, name):
        self.root.get_by_role("button", name=re.compile(f"^{name}")).first.click()

    def expect_error(self, words):
        expect(self.root.locator("ha-alert")).to_contain_text(words)

    def close(self, button="Close"):
        self.press(button)
        expect(self.root.get_by_role("dialog")).to_have_count(0)
