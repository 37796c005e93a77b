import asyncio
from contextlib import AsyncExitStack
from dataclasses import replace
from datetime import timedelta
import time
from types import SimpleNamespace
from unittest.mock import patch

from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers.storage import Store
from homeassistant.util import dt as dt_util
from homeassistant.util.file import WriteError
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.led_sign.board import drivers
from custom_components.led_sign.const import DOMAIN
from custom_components.led_sign.signlink.colors import Colors
from custom_components.led_sign.signlink.families import FAMILIES, create_sign
from custom_components.led_sign.signlink.links.exchange import Flight
from custom_components.led_sign.signlink.model import Panel
from custom_components.led_sign.signlink.sim import card as sim_card
from custom_components.led_sign.signlink.sim.servers import PtyServer, network_server
from custom_components.led_sign.signlink.sim.wire import Wire

from .rig import EVERY_CARD_AND_LINK, Rig

# Long enough for a busy machine to answer, short enough to test silence.
REPLY_TIMEOUT = 0.25


@pytest.fixture(autouse=True)
def _integration(hass, request, tmp_path, monkeypatch):
    request.getfixturevalue("enable_custom_integrations")
    hass.config.config_dir = str(tmp_path)

    def impatient(connection, *args, **kwargs):
        timeout = min(connection.timeout, REPLY_TIMEOUT)
        return create_sign(replace(connection, timeout=timeout), *args, **kwargs)

    monkeypatch.setattr(drivers, "create_sign", impatient)


@pytest.fixture
def hurry(monkeypatch):
    """Cut short the wait for a reply that a simulated card has decided not to send."""
    flights, start, handle = [], Flight.__init__, Wire._handle  # noqa: SLF001

    def started(flight, *args, **kwargs):
        start(flight, *args, **kwargs)
        flights[:] = [flight]

    def handled(wire, card, request):
        def obey():
            if (reply := request.obey()) is None and not flights[0].landed.is_set():
                flights[0]._land()  # noqa: SLF001 - as its timer would
            return reply

        handle(wire, card, replace(request, obey=obey))

    monkeypatch.setattr(Flight, "__init__", started)
    monkeypatch.setattr(Wire, "_handle", handled)


@pytest.fixture
def disk(hass_storage):  # noqa: ARG001 - its write is the one wrapped
    """The disk under the boards' stores, which can be full or stop turning."""
    disk = SimpleNamespace(is_full=False, turning=asyncio.Event(), writes=0)
    write = Store._async_write_data  # noqa: SLF001 - nothing public writes

    async def unreliable(store, data):
        if store.key.startswith(DOMAIN):
            disk.writes += 1
            if "data_func" in data:
                data["data"] = data.pop("data_func")()
            await disk.turning.wait()
            if disk.is_full:
                raise WriteError("No space left on device")
        await write(store, data)

    disk.turning.set()
    with patch.object(Store, "_async_write_data", unreliable):
        yield disk
        disk.is_full = False
        disk.turning.set()


@pytest.fixture
async def serve():
    """Return a function that starts a simulator's server for this test."""
    async with AsyncExitStack() as stack:
        yield stack.enter_async_context


@pytest.fixture
async def add_sign(hass, serve, advance):  # noqa: ARG001 - boards must get its clock
    """Return a function that serves a card and loads an entry for it."""

    async def add(
        family="cpower",
        link="network",
        *,
        name="Hall",
        size=(64, 16),
        colors="red_green",
        charset="ascii",
        options=None,
        subentries=(),
        line=None,
        prepare=None,
    ):
        card = FAMILIES[family].simulator(Panel(*size, Colors(colors), charset))
        card.clock = dt_util.now().replace(tzinfo=None)
        if prepare:
            prepare(card)
        data = {"family": family, "width": size[0], "height": size[1]}
        data |= {"colors": colors, "charset": charset, "address": card.address}
        if link == "network":
            server = await serve(network_server(card, line=line))
            data |= {"host": server.host, "port": server.port}
        else:
            server = await serve(PtyServer(card, line=line))
            data |= {"device": server.device, "baudrate": 57600}
        entry = MockConfigEntry(
            domain=DOMAIN,
            minor_version=2,
            title=name,
            data=data,
            options=options or {},
            subentries_data=subentries,
        )
        entry.add_to_hass(hass)
        assert await hass.config_entries.async_setup(entry.entry_id)
        rig = Rig(hass, entry, card, server)
        await rig.settle()
        return rig

    yield add
    for entry in hass.config_entries.async_entries(DOMAIN):
        if entry.state is ConfigEntryState.LOADED:
            await hass.config_entries.async_unload(entry.entry_id)


@pytest.fixture
async def rig(add_sign):
    """A C-Power sign named Hall, 64x16, on TCP."""
    return await add_sign()


@pytest.fixture(params=EVERY_CARD_AND_LINK, ids="-".join)
async def sign(add_sign, request):
    return await add_sign(*request.param)


@pytest.fixture
def advance(hass, monkeypatch):
    """Return a function that moves the wall clock on. Sockets keep real time."""
    ahead = steady = timedelta()
    real_time, real_now, real_utcnow = time.time, dt_util.now, dt_util.utcnow

    class CardTime(sim_card.datetime):
        @classmethod
        def now(cls, tz=None):
            return super().now(tz) + ahead

    monkeypatch.setattr(sim_card, "datetime", CardTime)
    monkeypatch.setattr(dt_util, "utcnow", lambda: real_utcnow() + ahead)
    monkeypatch.setattr(
        dt_util,
        "now",
        lambda zone=None: (real_utcnow() + ahead).astimezone(real_now(zone).tzinfo),
    )
    monkeypatch.setattr(time, "time", lambda: real_time() + ahead.total_seconds())
    monkeypatch.setattr("homeassistant.helpers.event.time_tracker_timestamp", time.time)
    monkeypatch.setattr(
        "homeassistant.helpers.event.time_tracker_utcnow", dt_util.utcnow
    )
    loop_time = hass.loop.time
    monkeypatch.setattr(hass.loop, "time", lambda: loop_time() + steady.total_seconds())

    async def move(seconds, *, wall_only=False, settle=True):
        nonlocal ahead, steady
        await hass.async_block_till_done(wait_background_tasks=settle)
        ahead += timedelta(seconds=seconds)
        steady += timedelta(seconds=0 if wall_only else seconds)
        for _ in range(3):
            await asyncio.sleep(0)
            await hass.async_block_till_done(wait_background_tasks=settle)

    return move
