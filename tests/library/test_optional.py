import asyncio

import pytest

from signlink import Urgency, urgency
from signlink.optional import Lack, OptionalCommands


@pytest.mark.usefixtures("_no_waiting")
async def test_a_missing_command_is_tried_again_rarely_and_never_for_an_alert():
    optional = OptionalCommands()
    optional.note("lapsed", None)
    for name in ("lapsed", "absent"):
        optional.note(name, Lack.IGNORED)

    async def due_after(seconds):
        await asyncio.sleep(seconds)
        return [name for name in optional.missing if optional.is_worth_trying(name)]

    assert [await due_after(59), await due_after(2)] == [[], ["lapsed"]]
    optional.note("lapsed", Lack.IGNORED)
    assert [await due_after(3500), await due_after(60)] == [[], ["absent"]]
    with urgency(Urgency.ALERT):
        assert await due_after(3600) == []
