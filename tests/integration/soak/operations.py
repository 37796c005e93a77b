"""Random operations on a sign whose link fails, each checked against the card."""

import asyncio
from collections import Counter
from itertools import count
from random import Random

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from custom_components.led_sign.signlink.errors import SignError
from custom_components.led_sign.signlink.model import Feature
from custom_components.led_sign.signlink.sim.faults import Fault
from custom_components.led_sign.signlink.sim.quirks import Quirk

from .publishing import Publishing

FAULT_RATE = 0.04
PUBLISH_RATE, RELOAD_RATE = 0.06, 0.03
PATIENCE = 0.03
PRIORITIES = ["low", "normal", "high", "critical"]
FILES = ["A.BIN", "B.BIN", "C.BIN"]
PUSHED = range(50, 58)
# Few enough that the renderer has them all in its cache after the first half.
WORDS = 50


class Soak:
    def __init__(self, sign, advance, folder, seed):
        self.sign, self.card, self.advance, self.folder = (
            sign,
            sign.card,
            advance,
            folder,
        )
        self.dice, self.fault_dice = Random(seed), Random(-seed - 1)
        self.numbers = count(1)
        self.tally = Counter()
        self.messages, self.variables, self.files = {}, {}, {}
        self.programs = programs = Publishing(sign, self.dice, self.reload)
        # These run alone, but for the messages.
        self.rare = [programs.publish, programs.restore, programs.cancel]
        self.reloads = [self.reload, programs.publish_and_reload]
        # Operations of different groups run at the same time.
        self.groups = [
            [self.show, self.show, self.show, self.dismiss],
            [self.upload, self.download, self.list_files, self.delete],
            [self.read, self.dim],
        ]
        if sign.led.coordinator.has(Feature.VARIABLES):
            self.groups.append([self.set_variable, self.push])

    def fault(self):
        if self.fault_dice.random() >= FAULT_RATE:
            return None
        fault = self.fault_dice.choice(list(Fault))
        self.tally[fault] += 1
        return fault

    async def run(self, operations):
        """Run so many operations through faults, then check where things settle."""
        self.card.faults.choose = self.fault
        self.sign.led.sign.peer.timeout = PATIENCE
        while operations > 0:
            groups = self.dice.sample(self.groups, self.dice.choice([1, 1, 2, 3]))
            chosen = [self.dice.choice(group) for group in groups[:operations]]
            if (luck := self.dice.random()) < RELOAD_RATE:
                chosen = [self.dice.choice(self.reloads)]
            elif luck < RELOAD_RATE + PUBLISH_RATE:
                chosen = [self.dice.choice(self.rare), self.show][:operations]
            await asyncio.gather(*map(self.attempt, chosen))
            operations -= len(chosen)
            if not self.sign.led.coordinator.online:
                await self.sign.poll()
        await self.check_settled()

    async def run_with_quirks(self):
        """Have an alert reach a card that fails a random half of what is optional."""
        self.card.quirks.commands = {
            name: self.dice.choice(list(Quirk))
            for name in self.card.optional_commands
            if self.dice.randrange(2)
        }
        self.sign.led.sign.peer.timeout = PATIENCE
        await self.sign.call("dismiss")
        self.messages.clear()
        await self.sign.poll()
        words = f"q{next(self.numbers) % WORDS}"
        await self.sign.show(words, key="quirks", priority="critical", duration=0)
        await self.eventually(lambda: self.sign.holds(words))
        await self.sign.call("dismiss")
        self.card.quirks.commands = {}
        await self.reload()  # The driver would wait an hour to learn of the cure.
        self.tally["alerts through quirks"] += 1

    async def eventually(self, condition):
        for _ in range(8):
            await self.sign.settle()
            if condition():
                return
            await self.advance(31)
        assert condition()

    async def reload(self):
        await self.sign.hass.config_entries.async_reload(self.sign.entry.entry_id)
        self.sign.led.sign.peer.timeout = PATIENCE

    async def attempt(self, operation):
        try:
            await operation()
        except ServiceValidationError:
            raise
        except HomeAssistantError, SignError:
            self.tally["reported failures"] += 1
        self.tally["operations"] += 1
        self.tally[operation.__name__] += 1

    async def check_settled(self):
        self.card.faults.choose = None
        self.sign.led.sign.peer.timeout = 5
        await self.programs.commit_ended()
        await self.sign.settle()
        await self.sign.poll()
        await self.advance(31)
        if self.messages:
            top = max(priority for _, priority in self.messages.values())
            wanted = [w for w, priority in self.messages.values() if priority == top]
            assert any(map(self.sign.holds, wanted)), (wanted, self.card.windows)
        else:
            assert self.sign.plays_stored_program
        for number, value in self.variables.items():
            assert self.card.variables.get(number) == value.encode()
        for name, data in self.files.items():
            assert self.on_card(name) == data
        if not self.programs.is_settled:
            # The player's restart waits for the end of an alert.
            await self.sign.call("dismiss")
            self.messages.clear()
            await self.eventually(lambda: self.programs.is_settled)
        self.programs.check()

    def on_card(self, name):
        return {n.upper(): data for n, data in self.card.files.items()}.get(name)

    async def show(self):
        key, priority = self.dice.choice("abc"), self.dice.randrange(4)
        words = f"{key}{next(self.numbers) % WORDS}"
        # Also one that the card refuses stays on the board, to be tried again.
        self.messages[key] = words, priority
        await self.sign.show(words, key=key, priority=PRIORITIES[priority], duration=0)

    async def dismiss(self):
        key = self.dice.choice("abc")
        self.messages.pop(key, None)
        await self.sign.call("dismiss", key=key)

    async def upload(self, name=None):
        name = name or self.dice.choice(FILES)
        data = self.dice.randbytes(self.dice.choice([1, 512, 700, 2500]))
        (self.folder / name).write_bytes(data)
        self.files.pop(name, None)
        await self.sign.call("upload_file", source=str(self.folder / name))
        assert self.on_card(name) == data
        self.files[name] = data

    async def download(self):
        if not self.on_card(name := self.dice.choice(FILES)):
            await self.upload(name)
        assert await self.sign.led.sign.download(name) == self.on_card(name)

    async def list_files(self):
        was_settled = self.programs.is_settled
        listed = (await self.sign.call("list_files"))["files"]
        sizes = {file["name"]: file["size"] for file in listed if not file["folder"]}
        held = {name: len(data) for name, data in self.card.files.items()}
        if not was_settled:  # A repair may have changed the others meanwhile.
            sizes, held = (
                {n: s for n, s in d.items() if n.upper() in FILES}
                for d in (sizes, held)
            )
        assert sizes == held

    async def delete(self):
        if not self.on_card(name := self.dice.choice(FILES)):
            await self.upload(name)
        self.files.pop(name, None)
        await self.sign.call("delete_file", name=name)
        assert self.on_card(name) is None

    async def read(self):
        """A reply to an earlier poll would carry an earlier value."""
        self.card.humidity = humidity = 10 + next(self.numbers) % 80
        coordinator = self.sign.led.coordinator
        await coordinator.async_refresh()
        assert not coordinator.online or coordinator.data.humidity == humidity

    async def dim(self):
        # A critical message would raise a level below a quarter.
        level, cuts = self.dice.randrange(8, 31), self.tally[Fault.POWER_CUT]
        await self.sign.led.sign.set_brightness(level)
        if cuts == self.tally[Fault.POWER_CUT]:
            assert self.card.brightness in (level, [level] * 24)

    async def set_variable(self):
        number, value = self.dice.randrange(1, 6), str(next(self.numbers))
        self.variables.pop(number, None)
        await self.sign.call("set_variables", variables={number: value})
        self.variables[number] = value

    async def push(self):
        value, cuts = f"p{next(self.numbers)}", self.tally[Fault.POWER_CUT]

        def copies():
            return list(self.card.variables.values()).count(value.encode())

        try:
            await self.sign.call(
                "push_variable", variable=PUSHED[0], areas=len(PUSHED), value=value
            )
        finally:
            assert copies() <= 1
        assert copies() == 1 or cuts != self.tally[Fault.POWER_CUT]
