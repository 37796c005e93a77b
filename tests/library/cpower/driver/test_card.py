from datetime import datetime, time, timedelta

import pytest

from signlink.colors import Colors
from signlink.errors import InvalidInputError, NoReplyError, UnsupportedError
from signlink.model import BrightnessMode, CardFile, Feature, Identity, PowerSchedule
from signlink.scene import Scene
from signlink.sim.faults import Fault
from signlink.sim.quirks import Quirk

TABLE = [*range(23), None]


async def test_identify_reads_the_panel_and_changes_nothing(make_rig):
    rig = await make_rig(96, 32, Colors.RED_GREEN)
    assert await rig.sign.identify() == Identity(
        model="C-Power5200",
        firmware="6.8",
        width=96,
        height=32,
        colors=Colors.RED_GREEN,
    )
    assert (rig.card.flash_writes, rig.card.windows) == (0, None)


@pytest.mark.parametrize("playbill", [None, b"rubbish", b"LL\0\1" + bytes(12)])
async def test_identify_without_a_usable_playbill(rig, playbill):
    rig.card.quirks.commands["screenshot"] = Quirk.REFUSED
    del rig.card.files["playbill.lpp"]
    if playbill:
        rig.card.files["playbill.lpp"] = playbill
    rig.card.card_type = 0x4D
    assert await rig.sign.identify() == Identity(
        model="C-Power type 0x4d", firmware="6.8"
    )


async def test_old_firmware_is_learned_once_and_is_no_outage(make_rig):
    rig = await make_rig(old_firmware=True, replies_0x68=True)
    assert not {Feature.POWER, Feature.CLIMATE} & rig.sign.capabilities.features
    await rig.sign.status()
    with pytest.raises(UnsupportedError, match="power command"):
        await rig.sign.set_power(on=False)
    rig.took()
    status = await rig.sign.status()
    assert (status.power, status.temperature, status.content_lost) == (
        None,
        None,
        False,
    )
    assert await rig.sign.programs() is None
    with pytest.raises(UnsupportedError, match="power command"):
        await rig.sign.set_power(on=False)
    assert (rig.took(), rig.sign.peer.outages) == (["47", "46"], 0)
    assert await rig.sign.echo(b"ping") == b"ping"
    rig.card.old_firmware = False
    await rig.sign.identify()
    assert Feature.POWER in rig.sign.capabilities.features


async def test_lost_replies_do_not_make_a_card_old(rig):
    rig.fail(0x76, Fault.DROP_REPLY, Fault.CORRUPT_REPLY)
    await rig.new_driver().identify()
    assert Feature.POWER in rig.sign.capabilities.features


async def test_a_card_that_dies_meanwhile_is_not_old_either(rig):
    rig.link.answer = lambda p: rig.card.power_off() if p.command == 0x76 else None
    with pytest.raises(NoReplyError):
        await rig.new_driver().identify()
    rig.link.answer = lambda _: None
    rig.card.power_on()
    assert (await rig.sign.status()).power is True


@pytest.mark.parametrize("ascii_form", [False, True])
@pytest.mark.parametrize("climate", [(-3, 45), (0, 100), (None, None)])
async def test_status(make_rig, ascii_form, climate):
    rig = await make_rig(ascii_temperature=ascii_form)
    rig.card.temperature, rig.card.humidity = climate
    rig.card.brightness = list(range(24))
    rig.card.clock = datetime(2030, 5, 6, 7, 8)
    status = await rig.sign.status()
    assert (status.temperature, status.humidity) == climate
    assert (status.brightness, status.brightness_mode) == (7, BrightnessMode.SCHEDULE)
    assert status.clock.replace(second=0) == datetime(2030, 5, 6, 7, 8)
    assert rig.took() == ["47", "46", "76", "75"]


async def test_a_clock_that_jumps_back_by_itself_means_a_restart(rig):
    await rig.sign.show(Scene.of("Hi"))
    await rig.sign.status()
    await rig.sign.set_clock(datetime(2020, 1, 5, 12))
    assert not (await rig.sign.status()).content_lost
    rig.card.power_cut()
    rig.card.clock_error -= timedelta(hours=1)
    assert [(await rig.sign.status()).content_lost for _ in range(2)] == [True, False]
    await rig.sign.show(Scene.of("Hi"))
    assert rig.texts == ["Hi"]


@pytest.mark.parametrize("method", ["restart", "restart_application"])
async def test_a_restart_is_sent_once_and_reported(rig, method):
    rig.card.faults.script.append(Fault.DROP_REPLY)
    with pytest.raises(NoReplyError):
        await getattr(rig.sign, method)()
    assert rig.card.restarts == 1
    assert (await rig.sign.status()).content_lost


async def test_power_and_its_schedule_are_not_written_twice(rig):
    schedule = PowerSchedule(time(7, 30, 10), time(22, 15))
    rig.card.clock = datetime(2030, 5, 6, 23)
    for _ in range(2):
        await rig.sign.set_power(on=False)
        await rig.sign.set_power_schedule(schedule)
    assert rig.took() == [*["76"] * 3, *["45"] * 3, "76", "45"]
    assert rig.card.screen().getbbox() is None
    assert rig.card.power_schedule == PowerSchedule(time(7, 30), time(22, 15))
    await rig.sign.set_power_schedule(None)
    assert rig.card.power_schedule is None


async def test_brightness_modes_keep_what_they_overwrite(rig):
    rig.card.brightness = table = [*range(23), 32]
    await rig.sign.set_brightness(0)
    await rig.sign.set_brightness(0)
    assert (rig.card.brightness, rig.card.flash_writes) == ([0] * 24, 1)
    for mode, levels in (
        ("auto", [32] * 24),
        ("schedule", table),
        ("manual", [0] * 24),
    ):
        await rig.new_driver().set_brightness_mode(BrightnessMode(mode))
        assert rig.card.brightness == levels
        assert (await rig.sign.status()).brightness_mode == mode


async def test_a_schedule_must_be_set_before_it_is_chosen(rig):
    with pytest.raises(InvalidInputError, match="no brightness schedule"):
        await rig.sign.set_brightness_mode(BrightnessMode.SCHEDULE)
    await rig.sign.set_brightness_schedule(TABLE)
    assert rig.card.brightness == [*range(23), 32]


@pytest.mark.parametrize(
    ("call", "field"),
    [
        (lambda s: s.set_brightness(32), "brightness"),
        (lambda s: s.set_brightness_schedule([1] * 23), "levels"),
        (lambda s: s.set_brightness_schedule([32] * 24), "levels"),
        (lambda s: s.set_power_schedule(PowerSchedule(time(7), time(7, 0, 9))), "off"),
        (lambda s: s.play_programs([0]), "programs"),
        (lambda s: s.read_settings("fonts"), "group"),
        (lambda s: s.write_settings("network", {"ip": "10.0.0"}), "ip"),
        (lambda s: s.write_settings("network", {"ip": "0.0.0.0"}), "ip"),  # noqa: S104 - a value to refuse
        (lambda s: s.write_settings("network", {"netmask": "255.0.255.0"}), "netmask"),
        (lambda s: s.write_settings("network", {"dns": "1"}), "dns"),
        (lambda s: s.write_settings("serial", {"address": "one"}), "address"),
    ],
)
async def test_wrong_input_sends_nothing(rig, call, field):
    with pytest.raises(InvalidInputError) as caught:
        await call(rig.sign)
    assert (caught.value.field, rig.took()) == (field, [])


@pytest.mark.parametrize(
    ("group", "typed", "stored"),
    [
        (
            "Network",
            {"IP": " 010.000.000.009", "port": "5201", "id-code": "0x01020304"},
            {"ip": "10.0.0.9", "port": 5201, "id_code": "1.2.3.4"},
        ),
        ("serial", {"baudrate": "9600"}, {"baudrate": 9600}),
        (
            "scan",
            {"scan mode": "2", "color_mode": "0xf"},
            {"scan_mode": 2, "color_mode": 15},
        ),
    ],
)
async def test_settings_change_and_can_be_written_back(rig, group, typed, stored):
    saved = await rig.sign.read_settings(group)
    await rig.sign.write_settings(group, saved)
    assert rig.card.flash_writes == 0
    await rig.sign.write_settings(group, typed)
    assert await rig.sign.read_settings(group) == saved | stored
    await rig.sign.write_settings(group, saved)
    assert await rig.sign.read_settings(group) == saved


@pytest.mark.parametrize(
    ("group", "changes"),
    [
        ("serial", {"baudrate": 300}),
        ("serial", {"address": 255}),
        ("network", {"port": 0}),
        ("scan", {"scan_mode": 5}),
    ],
)
async def test_values_the_card_lacks_are_not_written(rig, group, changes):
    with pytest.raises(InvalidInputError, match=next(iter(changes))):
        await rig.sign.write_settings(group, changes)
    assert rig.card.flash_writes == 0


async def test_scan_parameters_keep_the_bytes_we_do_not_know(rig):
    rig.card.card_type, rig.card.scan_block = 0x12, bytes(range(91))
    await rig.sign.write_settings("scan", {"scan_mode": 1})
    assert rig.card.scan_block == bytes([*range(9), 1, *range(10, 91)])
    rig.card.card_type = 0x4D
    with pytest.raises(UnsupportedError, match="known layout"):
        await rig.sign.read_settings("scan")


async def test_the_test_pattern(rig):
    await rig.sign.show_test_pattern(" Grid")
    assert rig.card.test_pattern == 2
    await rig.sign.show_test_pattern(None)
    assert rig.card.test_pattern is None


async def test_read_only_commands_change_and_reveal_nothing(rig):
    results = {name: await ask() for name, ask in rig.sign.read_only_commands().items()}
    assert (results["echo"], results["network"]) == (True, {"port": 5200})
    assert results["running_state"].program_count == 3
    assert rig.card.flash_writes == 0


async def test_the_trace_holds_no_content_or_secret(rig):
    rig.card.id_code = int.from_bytes(b"QQQQ")
    rig.sign.peer.trace.clear()
    await rig.sign.show(Scene.of("Q" * 300))
    await rig.sign.set_variables({1: "QQ"})
    await rig.sign.show_instant_message("QQ")
    await rig.sign.upload(CardFile("a", b"QQ"))
    await rig.sign.download("a")
    await rig.sign.write_settings("network", {"ip": "81.81.81.81"})
    entries = rig.sign.peer.trace.entries()
    assert len(entries) == 2 * len(rig.took())
    assert not [entry for entry in entries if "51 51" in entry["bytes"]]
