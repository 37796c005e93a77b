import pytest

from signlink import InvalidInputError
from signlink.errors import NoSpaceError
from signlink.model import StoredProgram

from .rig import programs


async def test_a_forecast_is_what_the_publish_then_does(rig):
    await rig.publish("Menu", "Sale")
    writes, remembered = rig.card.flash_writes, rig.on_disk
    forecast = await rig.publisher.forecast(programs("Menu", "Open"))
    assert (rig.card.flash_writes, rig.on_disk) == (writes, remembered)
    assert [(p.name, p.ours) for p in forecast.displaced] == [("Sale", True)]
    assert forecast.free_space == await rig.sign.free_space()
    assert forecast.can_copy

    report = await rig.publish("Menu", "Open")
    assert forecast.report == report
    sizes = [len(rig.files[name]) for name in report.written + report.unchanged]
    assert forecast.size == sum(sizes)
    assert (forecast.sizes["Open"], list(forecast.sizes)) == (
        sizes[0],
        ["Menu", "Open"],
    )
    assert sizes[0] <= forecast.needed < 2048


async def test_the_vendors_programs_that_stop_playing_are_named(rig):
    displaced = (await rig.publisher.forecast(programs("Menu"))).displaced
    vendors = await rig.sign.programs() if rig.is_cpower else [StoredProgram(0)]
    assert list(displaced) == vendors
    assert not any(program.ours for program in displaced)


async def test_the_limit_on_programs_is_the_true_one(rig):
    most = rig.publisher.most_programs
    assert most == (512 if rig.is_cpower else 98)
    names = [str(number) for number in range(most + 1)]
    with pytest.raises(InvalidInputError, match=f"^programs: .* {most}$"):
        await rig.publisher.forecast(programs(*names))
    if not rig.is_cpower:
        with pytest.raises(NoSpaceError, match="hold 96 programs, not 98"):
            await rig.publisher.forecast(programs(*names[1:]))
        rig.load({})
    assert len((await rig.publisher.forecast(programs(*names[1:]))).sizes) == most
