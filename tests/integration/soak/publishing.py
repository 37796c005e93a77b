"""The soak's publishing: whatever happens, the card ends with one whole set."""

import asyncio
from contextlib import suppress
from pathlib import Path

from homeassistant.exceptions import HomeAssistantError

from custom_components.led_sign.signlink.families import FAMILIES

SETS = [("Hello", "Lunch"), ("Hello", "Dinner"), ("Xmas",)]
PLAYLISTS = ("playbill.lpp", "playlist.ly")
MOMENTS = (1, 6, 11)


class Publishing:
    def __init__(self, sign, dice, reload):
        self.sign, self.card, self.dice, self.reload = sign, sign.card, dice, reload
        self.looks, self.backups = {}, {}
        self.possible = set()

    async def learn(self):
        """See how each set looks, while nothing fails."""
        for names in SETS:
            await self._publish(names)
            self.looks[names] = self.look()
        assert len({tuple(look) for look in self.looks.values()}) == len(SETS)

    def look(self):
        """Return what a card with these files plays after a power cut."""
        twin = FAMILIES[self.sign.entry.data["family"]].simulator(self.card.panel)
        twin.files.clear()
        twin.files.update(self.card.files)
        twin.power_cut()
        return [twin.screen(seconds).tobytes() for seconds in MOMENTS]

    @property
    def is_settled(self):
        return not self.sign.led.programs.flash.publisher.has_journal

    async def commit_ended(self):
        """Wait for a write whose caller is gone, which Home Assistant cannot see."""
        if tasks := self.sign.led.programs.flash.publisher._tasks:  # noqa: SLF001
            await asyncio.wait(tuple(tasks))

    def check(self):
        assert self.is_settled
        look = self.look()
        self.possible = {names for names in self.possible if self.looks[names] == look}
        assert self.possible

    async def _write(self, names, action, **data):
        before = set(self.possible)
        self.possible |= names
        response = await self.sign.call(action, **data)
        self.possible = set(names)
        # Where the playlist stayed, a backup holds only files that were tidied away.
        replaced = any(name.lower().endswith(PLAYLISTS) for name in response["written"])
        if (backup := response["backup"]) and before and replaced:
            self.backups = dict([*self.backups.items()][-3:]) | {
                Path(backup).name: before
            }

    async def _publish(self, names):
        programs = [{"name": name, "message": name} for name in names]
        await self._write({names}, "publish_programs", programs=programs)

    async def publish(self):
        await self._publish(self.dice.choice(SETS))

    async def restore(self):
        name = self.dice.choice(sorted(self.backups))
        await self._write(self.backups[name], "restore_backup", backup=name)

    async def _part_of_a_publish(self):
        task = asyncio.create_task(self.publish())
        last = self.card.requests + self.dice.randrange(60)
        while not task.done() and self.card.requests < last:  # noqa: ASYNC110 - real I/O
            await asyncio.sleep(0)
        return task

    async def cancel(self):
        task = await self._part_of_a_publish()
        task.cancel()
        with suppress(asyncio.CancelledError):
            await task

    async def publish_and_reload(self):
        task = await self._part_of_a_publish()
        await self.reload()
        with suppress(HomeAssistantError):
            await task
