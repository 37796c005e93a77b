"""What a driver gets for the methods that it leaves out."""

from datetime import datetime
from unittest.mock import AsyncMock, Mock, call

import pytest

from signlink import Connection, Memory, Panel, Renderer, Scene, Sign, UnsupportedError
from signlink.render.preview import screen

SCENE = Scene.of("Hi")


@pytest.fixture
def driver():
    """Return a driver with only the abstract methods, and the record of their calls."""
    own = AsyncMock(forget=Mock())
    methods = {name: getattr(own, name) for name in Sign.__abstractmethods__}
    parts = Connection(family="other"), Panel(16, 8), None, Renderer(), Memory()
    return type("Driver", (Sign,), methods)(*parts), own


async def test_the_newer_calls_fall_back_on_the_older(driver):
    sign, own = driver
    assert await sign.connect() is own.identify.return_value
    plan = await sign.plan(SCENE)
    assert await sign.refresh(SCENE) is False
    await sign.wake()
    await sign.end_wake()
    assert own.method_calls == [
        call.identify(),
        call.prepare(SCENE),
        call.forget(),
        call.show(SCENE, 0),
        call.set_power(on=True),
        call.set_power(on=False),
    ]
    now = datetime(2026, 1, 1)
    planned, drawn = (screen(sign.renderer, s, sign.panel, now) for s in (plan, SCENE))
    assert planned == drawn
    assert (sign.trials(), await sign.raise_brightness()) == ((), False)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("power_schedule", ()),
        ("brightness_schedule", ()),
        ("set_relay", None),
        ("set_temperature_offset", (1,)),
        ("install_offered_fonts", (None,)),
        ("show_test_pattern", ("grid",)),
    ],
)
async def test_what_it_leaves_out_is_unsupported(driver, name, arguments):
    method = getattr(driver[0], name)
    with pytest.raises(UnsupportedError):
        await (method(on=True) if arguments is None else method(*arguments))
