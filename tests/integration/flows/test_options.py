from homeassistant.config_entries import ConfigEntryState

from custom_components.led_sign.signlink.effects import Effect
from custom_components.led_sign.signlink.sim.servers import network_server

from .forms import Dialog, loopback_only, new_card, unloaded_entry

__all__ = ["loopback_only"]


async def test_options_are_saved_used_and_cleared(hass, rig, advance):
    dialog = await Dialog.options(hass, rig.entry)
    assert dialog.prefilled == {
        "duration": {"days": 0, "hours": 0, "minutes": 1, "seconds": 0},
        "placeholder": "--",
        "queue_notifications": True,
        "refresh_interval": 300,
    }
    style = {"color": "Green", "effect": "draw", "align": "left"}
    style["font"] = dialog.choices("font")[0]
    await dialog.submit(
        **style,
        duration={"days": 1, "minutes": 2},
        speed=7.0,
        quiet_start="10 pm",
        quiet_end="07:00:00",
        placeholder="?",
        program_names=[{"number": 2.0, "name": " Lunch "}],
        refresh_interval=0,
        release_connection=True,
        queue_notifications=False,
    )
    stored = style | {
        "duration": 86520,
        "speed": 7,
        "quiet_start": "22:00:00",
        "quiet_end": "07:00:00",
        "placeholder": "?",
        "program_names": {"2": "Lunch"},
        "refresh_interval": 0,
        "release_connection": True,
        "queue_notifications": False,
    }
    assert rig.entry.options == stored
    assert "Lunch" in rig.state("select", "program").attributes["options"]
    assert rig.led.options.style["color"] == (0, 255, 0)

    led, dialog = rig.led, await Dialog.options(hass, rig.entry)
    await dialog.submit(**dialog.prefilled)
    assert (rig.entry.options, rig.led) == (stored, led)

    states = []
    rig.entry.async_on_state_change(lambda: states.append(rig.entry.state))
    await (await Dialog.options(hass, rig.entry)).submit()
    assert states.count(ConfigEntryState.LOADED) == 1
    assert rig.entry.options == {"placeholder": ""}
    assert "placeholder" not in (await Dialog.options(hass, rig.entry)).prefilled
    await rig.show("Hi")
    await advance(61)
    assert rig.plays_stored_program


async def test_bad_options(hass, add_sign):
    rig = await add_sign("scl2008")
    lacking = next(e for e in Effect if e not in rig.led.sign.capabilities.effects)
    dialog = await Dialog.options(hass, rig.entry)
    assert lacking not in dialog.choices("effect")
    one = {"number": 1, "name": "A"}
    for field, value, blamed in [
        ("duration", {"seconds": -1}, None),
        ("color", "blurple", None),
        ("effect", lacking.value, None),
        ("speed", 11, None),
        ("font", "No Such Font", None),
        ("quiet_start", "22:00", "quiet_end"),
        ("quiet_end", "07:00", "quiet_start"),
        ("refresh_interval", 9, None),
        ("placeholder", "x" * 33, None),
        ("program_names", [{"number": 1}], None),
        ("program_names", [one | {"name": " "}], None),
        ("program_names", [one | {"name": "All"}], None),
        ("program_names", [one | {"name": "2"}], None),
        ("program_names", [one, one | {"name": "B"}], None),
        ("program_names", [one, {"number": 2, "name": "a"}], None),
    ]:
        await dialog.submit(**{field: value})
        assert dialog.errors == {blamed or field: "invalid_value"}
        assert dialog.prefilled == {field: value}
    await dialog.submit(quiet_start="7:00", quiet_end="07:00:00")
    assert dialog.errors == {"quiet_end": "invalid_value"}
    assert rig.entry.options == {}
    assert (await dialog.submit(refresh_interval=10)).saved


async def test_sign_that_is_not_loaded(hass, serve):
    server = await serve(network_server(new_card()))
    entry = unloaded_entry(hass, host=server.host, port=server.port)
    await (await Dialog.options(hass, entry)).submit(duration="1.5 s")
    assert entry.state is ConfigEntryState.LOADED
    assert entry.runtime_data.options.duration == 1.5
