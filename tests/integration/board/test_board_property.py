"""Random histories always end on the screen that the rules call for."""

from copy import deepcopy
from itertools import count

from hypothesis import given, settings, strategies as st
import pytest

from ..rig import FAMILIES

PRIORITIES = ["low", "normal", "high", "critical"]
KEYS = st.sampled_from("abcd")
# No sum of waits comes within seconds of a duration, so real time cannot tip one.
STEPS = st.one_of(
    st.tuples(
        st.just("show"),
        KEYS,
        st.sampled_from(PRIORITIES),
        st.sampled_from([0, 50, 950]),
    ),
    st.tuples(st.just("dismiss"), st.none() | KEYS),
    st.tuples(st.just("wait"), st.sampled_from([100, 400])),
    st.tuples(st.sampled_from(["outage", "return", "power cut", "restart", "kill"])),
)
_names = count()


class History:
    """Applies steps to the real thing, and to a plain dictionary of live messages."""

    def __init__(self, sign, advance, storage):
        self.sign, self.advance, self.storage = sign, advance, storage
        self.live, self.now, self.texts = {}, 0, count(100)

    async def apply(self, kind, *arguments):
        sign, entries = self.sign, self.sign.hass.config_entries
        match kind, *arguments:
            case "show", key, priority, seconds:
                words = f"{key}{next(self.texts)}"
                await sign.show(words, key=key, priority=priority, duration=seconds)
                until = self.now + seconds if seconds else float("inf")
                self.live[key] = words, PRIORITIES.index(priority), until
            case "dismiss", key:
                await sign.call("dismiss", **({"key": key} if key else {}))
                self.live = {k: v for k, v in self.live.items() if key not in (None, k)}
            case "wait", seconds:
                await self.wait(seconds)
            case ("outage",):
                sign.card.power_off()
            case ("return",) if not sign.card.powered:
                sign.card.power_on()
            case ("power cut",) if sign.card.powered:
                sign.card.power_cut()
            case ("restart",):
                await entries.async_reload(sign.entry.entry_id)
            case ("kill",):
                # Only a stream of new values under one key may be a little behind.
                await self.advance(0)
                await self.wait(100)
                on_disk = deepcopy(self.storage)
                await entries.async_unload(sign.entry.entry_id)
                self.storage.update(on_disk)
                await entries.async_setup(sign.entry.entry_id)

    async def wait(self, seconds):
        await self.advance(seconds)
        self.now += seconds

    def allowed(self):
        live = [message for message in self.live.values() if message[2] > self.now]
        top = max((priority for _, priority, _ in live), default=None)
        return [words for words, priority, _ in live if priority == top]


@pytest.mark.parametrize("family", FAMILIES)
@settings(max_examples=25)
@given(steps=st.lists(STEPS, min_size=4, max_size=14))
async def test_the_screen_settles_on_the_rules(
    add_sign, advance, hass, hass_storage, monkeypatch, family, steps
):
    monkeypatch.setattr("tests.integration.conftest.REPLY_TIMEOUT", 0.03)
    sign = await add_sign(
        family, name=f"Sign {next(_names)}", options={"refresh_interval": 60}
    )
    history = History(sign, advance, hass_storage)
    try:
        for step in [*steps, ("return",), ("wait", 100)]:
            await history.apply(*step)
        if allowed := history.allowed():
            assert any(map(sign.holds, allowed))
        else:
            assert sign.plays_stored_program
        assert sign.card.flash_writes == 0
    finally:
        await hass.config_entries.async_remove(sign.entry.entry_id)
