import re

from playwright.sync_api import expect
import pytest

from .frontend import GERMAN_PHONE, OVERFLOWING, pixels

LONG = "This message is much too long to stand still"
HTML = '<img src=x onerror="window.injected=1"><b>bold</b>'
PHONE = {
    "viewport": {"width": 360, "height": 1100},
    "device_scale_factor": 3,
    "is_mobile": True,
    "has_touch": True,
}


def box(card):
    return card.get_by_role("textbox", name="Message")


def screen(card):
    return card.get_by_role("img", name="Screen")


def send(card, message):
    box(card).fill(message)
    card.get_by_role("button", name="Send").click()


def show(home, message, **data):
    home.call("led_sign.show", "notify.porch", message=message, duration=0, **data)


def colors(rgb):
    return {tuple(rgb[at : at + 3]) for at in range(0, len(rgb), 3)} - {(0, 0, 0)}


def test_preview_send_and_dismiss(home, porch, card):
    expect(screen(card)).to_have_accessible_name("Screen: Playing a stored program")
    box(card).fill("Grüße")
    card.get_by_role("radio", name="Green").check()
    preview = card.get_by_role("img", name="Preview: Grüße")
    home.until(lambda: colors(pixels(preview)), {(0, 255, 0)})
    promised = pixels(preview)
    assert porch.card.windows is None

    card.get_by_label("Priority").select_option(label="High")
    card.get_by_label("Duration").select_option(label="Until I remove it")
    card.get_by_role("button", name="Send").click()
    expect(card.get_by_role("status")).to_have_text("Sent. It is on the sign.")
    expect(box(card)).to_be_empty()
    expect(card.get_by_role("listitem")).to_have_text(
        "GrüßeOn the sign · High · Until dismissed"
    )
    assert porch.card.screen().tobytes() == promised
    home.until(lambda: pixels(screen(card)), promised)

    card.get_by_role("button", name="Dismiss Grüße").click()
    expect(card.get_by_role("listitem")).to_have_count(0)
    home.until(lambda: porch.card.windows, None)
    home.until(lambda: pixels(screen(card)), porch.card.screen().tobytes())


def test_waiting_messages(home, card):
    show(home, "Smoke", priority="critical")
    show(home, "Rain", priority="low")
    card.get_by_label("Duration").select_option(label="15 min")
    send(card, "Bell")

    expect(card.get_by_role("status")).to_have_text("Sent. It waits for its turn.")
    rows = card.get_by_role("listitem")
    expect(rows).to_have_text(
        [
            "SmokeOn the sign · Critical · Until dismissed",
            re.compile(r"^BellWaiting · 1\d min left"),
            "RainWaiting · Low · Until dismissed",
        ]
    )
    home.photograph("waiting")
    card.get_by_role("button", name="Dismiss all").click()
    expect(rows).to_have_count(1)
    expect(card.get_by_role("status")).to_contain_text("Critical alerts stay")

    card.get_by_role("button", name="Dismiss Smoke").click()
    expect(card.get_by_role("button", name="Keep it")).to_be_focused()
    home.photograph("asking")
    home.page.keyboard.press("Enter")
    expect(card.get_by_role("alertdialog")).to_have_count(0)
    assert home.state("sensor.porch_showing") == "Smoke"
    card.get_by_role("button", name="Dismiss Smoke").click()
    card.get_by_role("button", name="Yes, dismiss").click()
    expect(rows).to_have_count(0)


def test_correcting_and_editing(home, card):
    rows = card.get_by_role("listitem")
    card.get_by_label("Duration").select_option(label="15 min")
    send(card, "Soup 3.50")
    expect(box(card)).to_be_empty()
    send(card, "Soup 4.50")
    expect(box(card)).to_be_empty()
    expect(rows).to_have_text([re.compile(r"^Soup 4\.50On the sign")])

    box(card).fill("Tea 2.00")
    card.get_by_role("checkbox", name="Replace “Soup 4.50”").uncheck()
    box(card).press("Enter")
    expect(rows).to_have_count(2)
    expect(box(card)).to_be_empty()

    show(home, "Cake", key="cake", color="yellow")
    card.get_by_role("button", name="Edit Cake").click()
    expect(card.get_by_role("radio", name="Yellow")).to_be_checked()
    home.page.keyboard.type(" 3.00")
    home.photograph("editing")
    box(card).press("Enter")
    expect(rows.filter(has_text="Cake")).to_have_text(
        [re.compile(r"^Cake 3\.00.*Until dismissed")]
    )
    expect(card.get_by_role("radio", name="Red")).to_be_checked()
    expect(card.get_by_label("Duration")).to_have_value("900")


def test_favorites_and_choices_survive_a_reload(home, card):
    card.get_by_role("radio", name="Green").check()
    card.get_by_role("button", name="Icon", exact=True).click()
    expect(card.locator("ha-icon-picker")).to_be_visible()
    home.photograph("icons")
    card.get_by_role("button", name="Coffee").click()
    card.get_by_label("Duration").select_option(label="Until a time")
    card.get_by_label("End time").select_option("17:00")
    box(card).fill("Open")
    card.get_by_role("button", name="Save as favorite").click()
    expect(card.get_by_role("status")).to_have_text("Saved as a favorite.")
    card.get_by_role("radio", name="Yellow").check()
    card.get_by_label("Duration").select_option(label="1 hr")
    send(card, "Soup")
    expect(box(card)).to_be_empty()

    home.page.reload()
    expect(card.get_by_role("radio", name="Yellow")).to_be_checked()
    expect(card.get_by_label("Duration")).to_have_value("3600")
    card.get_by_role("group", name="Quick messages").get_by_text("Open").click()
    expect(card.get_by_role("radio", name="Green")).to_be_checked()
    expect(card.get_by_label("End time")).to_have_value("17:00")
    box(card).press("Enter")
    expect(card.get_by_role("listitem")).to_have_text([re.compile("^OpenOn the sign")])

    card.get_by_text("Recent and favorites").click()
    card.get_by_role("button", name="Save Soup as a favorite").click()
    card.get_by_role("button", name="Forget Open").click()
    expect(card.get_by_role("group", name="Quick messages")).to_have_text("Soup")


@pytest.mark.usefixtures("porch")
def test_a_preset_lasts_as_long_as_it_says(home):
    card = home.open_card(presets=["Back in 5 minutes", "Dinner"])
    for preset, seconds in (("Back in 5 minutes", "300"), ("Dinner", "60")):
        card.get_by_role("button", name=preset).click()
        expect(box(card)).to_have_value(preset)
        expect(card.get_by_label("Duration")).to_have_value(seconds)


def test_standing_line_covers_a_stored_program(home, card):
    programs = [{"name": "Hours", "message": "9-5", "color": "green"}]
    home.call("led_sign.publish_programs", "notify.porch", programs=programs)
    home.until(lambda: colors(pixels(screen(card))), {(0, 255, 0)})
    home.photograph("stored")

    card.get_by_label("Standing line").fill("Welcome")
    card.get_by_role("button", name="Set", exact=True).click()
    expect(screen(card)).to_have_accessible_name("Screen: Welcome")
    expect(card.get_by_text("A page covers the stored programs")).to_be_visible()
    card.get_by_role("button", name="Remove", exact=True).click()
    expect(screen(card)).to_have_accessible_name("Screen: Playing a stored program")
    expect(card.get_by_label("Standing line")).to_be_empty()


def test_times_and_numbers_follow_the_profile(home):
    written = home.page.evaluate(
        """async () => {
            const entry = await (await fetch("/led_sign/led-sign-card.js")).text();
            const folder = entry.match(/"(.*)\\//)[1];
            const { formatNumber, formatTime } = await import(`${folder}/formats.js`);
            return [["en", "24", "decimal_comma"], ["de", "12", "none"], ["de", "", ""]]
                .map(([language, time_format, number_format]) => {
                    const hass = { locale: { language, time_format, number_format } };
                    const time = formatTime(hass, "17:00");
                    return `${time} ${formatNumber(hass, 12345.5)}`;
                });
        }"""
    )
    assert [" ".join(words.split()).removeprefix("0") for words in written] == [
        "17:00 12.345,5",
        "5:00 PM 12345.5",
        "17:00 12.345,5",
    ]


def test_html_stays_text(home, porch):
    card = home.open_card(name=HTML, presets=[HTML])
    card.get_by_role("button", name=HTML).click()
    expect(box(card)).to_have_value(HTML)
    card.get_by_role("button", name="Send").click()

    expect(card.get_by_role("listitem")).to_contain_text(HTML)
    expect(card.get_by_role("heading")).to_have_text(HTML)
    assert porch.text == HTML
    assert card.locator("img, b").count() == 0
    assert home.page.evaluate("window.injected") is None


def test_refused_message_is_explained_and_kept(porch, card):
    send(card, "x" * 4001)

    expect(card.get_by_role("alert").filter(has_text="Porch")).to_have_text(
        ["Porch: 4001 characters is over the limit of 4000"]
    )
    expect(box(card)).to_have_value("x" * 4001)
    assert porch.card.windows is None


def test_keyboard_alone(home, porch, card):
    keys = home.page.keyboard
    card.get_by_role("switch", name="Power").focus()
    keys.press("Tab")
    # Each of these letters is also one of Home Assistant's shortcuts.
    keys.type("aced me")
    for key, role, name in [
        ("Tab", "button", "Send"),
        ("Tab", "radio", "Red"),
        ("ArrowRight", "radio", "Green"),
        ("Tab", "button", "Icon"),
        ("Tab", "combobox", "Effect"),
        ("Tab", "combobox", "Priority"),
        ("ArrowDown", "combobox", "Priority"),
    ]:
        keys.press(key)
        expect(card.get_by_role(role, name=name)).to_be_focused()
    box(card).press("Enter")

    expect(card.get_by_role("listitem")).to_contain_text("aced meOn the sign · High")
    expect(box(card)).to_be_focused()
    assert colors(porch.card.screen().tobytes()) == {(0, 255, 0)}
    card.get_by_role("button", name="Dismiss aced me").press("Enter")
    expect(card.get_by_role("listitem")).to_have_count(0)
    keys.press("Tab")
    expect(box(card)).to_be_focused()


def test_updates_do_not_disturb_typing(home, card):
    card.get_by_label("Effect").select_option(label="Scroll up")
    card.get_by_role("radio", name="Cyan").check()
    box(card).fill("Hd")
    box(card).press("ArrowLeft")
    for letter in "ello worl":
        show(home, f"Now {letter}", key="news")
        expect(card.get_by_role("listitem")).to_contain_text(f"Now {letter}".strip())
        home.page.keyboard.type(letter)
    entry = home.signs()["Porch"]
    home.rest("POST", f"config/config_entries/entry/{entry}/reload")
    show(home, "Reloaded", key="news")

    expect(screen(card)).to_have_accessible_name("Screen: Reloaded")
    expect(box(card)).to_have_value("Hello world")
    expect(box(card)).to_be_focused()
    expect(card.get_by_label("Effect")).to_have_value("scroll_up")
    expect(card.get_by_role("radio", name="Cyan")).to_be_checked()


def test_power_brightness_and_program(home, porch, card):
    power = card.get_by_role("switch", name="Power")
    power.click()
    expect(screen(card)).to_have_accessible_name("Screen: Switched off")
    expect(power).not_to_be_checked()
    assert not porch.card.screen_on
    send(card, "Later")
    expect(card.get_by_role("status")).to_contain_text("until the sign is switched on")
    home.photograph("off")
    power.click()
    expect(screen(card)).to_have_accessible_name("Screen: Later")

    card.get_by_role("slider", name="Brightness").fill("50")
    # The nearest of the card's 31 levels.
    expect(card.get_by_text("52%")).to_be_visible()

    home.call("led_sign.dismiss", "notify.porch")
    card.get_by_role("combobox", name="Program").select_option(index=1)
    home.until(lambda: len(porch.card.chosen_programs), 1)


def test_offline_sign(home, porch, card):
    porch.unplug()
    card.get_by_label("Duration").select_option(label="Until I remove it")
    send(card, "Anyone?")

    expect(card.get_by_role("status")).to_contain_text("The sign is offline")
    expect(card.locator("header")).to_contain_text("Offline")
    expect(card.get_by_text("The sign does not answer")).to_be_visible()
    expect(card.get_by_role("listitem")).to_contain_text("Waiting for the sign")
    for role in ("switch", "slider"):
        expect(card.get_by_role(role)).to_be_disabled()
    home.photograph("offline")

    porch.plug_in()
    expect(screen(card)).to_have_accessible_name("Screen: Anyone?")
    assert porch.text == "Anyone?"


@pytest.mark.parametrize(
    "device", [{}, {"reduced_motion": "reduce"}], ids=["any", "calm"]
)
def test_scrolling_follows_the_wish_for_motion(home, card, device):
    show(home, LONG)
    expect(screen(card)).to_have_accessible_name(f"Screen: {LONG}")
    if device:
        play = card.get_by_role("button", name="Play the animation")
        expect(play).to_be_visible()
        first = pixels(screen(card))
        home.page.clock.install()
        home.page.clock.run_for(1000)
        assert pixels(screen(card)) == first
        play.click()

    expect(card.get_by_role("button", name="Pause the animation")).to_be_attached()
    seen = set()
    home.until(lambda: seen.add(pixels(screen(card))) or len(seen), 5)


@pytest.mark.parametrize("device", [PHONE], ids=["360px"])
def test_phone(home, card):
    send(card, LONG)
    expect(box(card)).to_be_empty()
    show(home, LONG * 3)
    card.get_by_text("Recent and favorites").click()
    card.get_by_label("Duration").select_option(label="Until a time")
    box(card).fill("Hi")
    expect(card.get_by_role("img", name="Preview")).to_be_visible()

    edge = card.bounding_box()
    assert edge["x"] + edge["width"] <= 360
    targets = "button, select, input:not([type=checkbox]), textarea, li, summary, label"
    for control in card.locator(targets).all():
        if place := control.bounding_box():
            assert place["x"] + place["width"] <= edge["x"] + edge["width"]
            assert min(place["width"], place["height"]) >= 44
    plate = screen(card).locator("canvas").nth(1)
    assert plate.evaluate("canvas => canvas.width / canvas.clientWidth") == 3


@pytest.mark.usefixtures("porch")
@pytest.mark.parametrize("device", [GERMAN_PHONE], ids=["360px"])
def test_german_fits_a_small_phone(home):
    card = home.open_card()
    message = card.get_by_role("textbox", name="Nachricht")
    card.get_by_role("combobox", name="Dauer").select_option("until")
    message.fill("Kürbissuppe")
    message.press("Enter")
    card.get_by_role("button", name="Kürbissuppe bearbeiten").wait_for()
    message.fill("Kuchen")
    expect(card.get_by_role("button", name="Als Favorit merken")).to_be_visible()

    assert card.locator("ha-card *:visible").evaluate_all(OVERFLOWING) == []

    message.fill("x" * 4001)
    message.press("Enter")
    expect(card.get_by_role("alert").filter(has_text="4000")).to_be_in_viewport()


@pytest.mark.parametrize(
    "device",
    [{"color_scheme": "light"}, {"color_scheme": "dark"}],
    ids=["light", "dark"],
)
def test_text_follows_the_theme(home, card, device):
    show(home, "Smoke", priority="critical", icon="mdi:fire")
    box(card).fill("Hello")
    expect(card.get_by_role("img", name="Preview")).to_be_visible()

    for part in (box(card), card.get_by_label("Effect"), card.get_by_role("listitem")):
        color = part.evaluate("part => getComputedStyle(part).color")
        is_light = int(re.findall(r"\d+", color)[0]) > 128
        assert is_light == (device["color_scheme"] == "dark")


def test_a_spoken_message_reaches_the_card(home, card):
    def say(text):
        answer = home.ask("conversation/process", text=text)["response"]
        return answer["speech"]["plain"]["speech"]

    said = say("set the porch sign to open in green until 5 pm")
    assert said == "Until 5 PM, the Porch sign says: open."
    expect(screen(card)).to_have_accessible_name("Screen: open")

    # The newest agent, too, keeps a sentence that it knows for a light.
    update = "config/entity_registry/update"
    home.ask(update, entity_id="light.porch", aliases=["Neon sign"])
    assert say("set the neon sign to 50%") == "Brightness set"
    expect(card.get_by_role("listitem")).to_have_text([re.compile("^open")])
    home.ask(update, entity_id="light.porch", aliases=[None])


def test_wrong_entity_says_so(home):
    card = home.open_card(entity="input_boolean.smoke_alarm")

    expect(
        card.get_by_text("Not an LED sign: input_boolean.smoke_alarm")
    ).to_be_visible()
    expect(box(card)).to_be_hidden()
