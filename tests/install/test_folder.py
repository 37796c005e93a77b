"""The integration's folder, alone in a Home Assistant that installs its fonts."""

import asyncio
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import replace
import json
from pathlib import Path
import re
import shutil
import socket
import sys
import tomllib

import pytest

from scripts.home import listen_on
from scripts.home.isolation import LOOPBACK
from signlink import FAMILIES, Colors, Connection, Panel, Scene, create_sign
from signlink.sim.quirks import Quirk
from signlink.sim.servers import network_server
from tests.integration.rig import until

from .conftest import ROOT, run

GROUPS = tomllib.loads((ROOT / "pyproject.toml").read_text())["dependency-groups"]
NEWEST = next(pin for pin in GROUPS["newest"] if pin.startswith("homeassistant=="))
MINIMUM = (
    f"homeassistant=={json.loads((ROOT / 'hacs.json').read_text())['homeassistant']}"
)
PANEL = {"width": 64, "height": 16, "colors": "red_green"}


@asynccontextmanager
async def home_assistant(tools, folder, *arguments):
    with (folder / "errors.log").open("a") as log:
        process = await asyncio.create_subprocess_exec(
            *(tools / "python", "resident.py", *arguments),
            cwd=folder,
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            stderr=log,
        )

    async def ask(*request):
        if request:
            process.stdin.write(f"{json.dumps(request)}\n".encode())
        line = await process.stdout.readline()
        assert line, (folder / "errors.log").read_text()[-6000:]
        return json.loads(line)

    try:
        yield ask, process
    finally:
        await process.communicate(b"")


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "config"
    shutil.copytree(
        ROOT / "custom_components/led_sign",
        folder / "custom_components/led_sign",
        ignore=shutil.ignore_patterns("__pycache__"),
    )
    shutil.copytree(ROOT / "scripts/home", folder / "home")
    shutil.copy(ROOT / "tests/install/resident.py", folder)
    (folder / "configuration.yaml").write_text("")
    with socket.create_server((LOOPBACK, 0)) as probe:
        listen_on(folder, probe.getsockname()[1])
    return folder


ECHO = """
automation:
  triggers:
    - trigger: led_sign.shown
      target: {entity_id: notify.cpower}
      options: {key: bell}
  conditions:
    - condition: led_sign.is_showing
      target: {entity_id: notify.cpower}
      options: {priority: high}
  actions:
    - action: notify.scl2008
      data: {message: "{{ trigger.message }}", data: {priority: high}}
"""


async def check_the_automation(ask):
    """Trigger, condition, notify action and store rest on what versions may change."""
    assert len(await ask("offered")) == 5
    bell = {"entity_id": "notify.cpower", "message": "Bell", "key": "bell"}
    response = await ask("respond", "led_sign.show", bell | {"priority": "high"})
    assert [each["warnings"] for each in response.values()] == [[]]
    for _ in range(1000):
        if (echo := await ask("state", "sensor.scl2008_showing")) == "Bell":
            break
        await asyncio.sleep(0.01)
    assert echo == "Bell"
    await ask("call", "led_sign.dismiss", {"entity_id": "all"})


@pytest.mark.timeout(900)
@pytest.mark.parametrize("pin", [MINIMUM, NEWEST])
async def test_it_works_and_outlives_a_kill(install, folder, pin):
    (folder / "configuration.yaml").write_text(ECHO)
    tools = install(pin)
    # What Home Assistant's own images come with.
    install(*run(tools / "python", ROOT / "scripts/requirements.py").split())
    panel = Panel(64, 16, Colors.RED_GREEN)
    cards = {name: family.simulator(panel) for name, family in FAMILIES.items()}

    async with AsyncExitStack() as servers:
        async with home_assistant(tools, folder) as (ask, process):
            assert f"homeassistant=={await ask()}" == pin
            for name, card in cards.items():
                server = await servers.enter_async_context(network_server(card))
                place = {"family": name, "port": server.port}
                assert await ask("add", place, PANEL | {"name": name}) == "loaded"
                target = {"entity_id": f"notify.{name}"}
                await ask("call", "notify.send_message", target | {"message": "Hi"})
                assert await ask("state", f"sensor.{name}_showing") == "Hi"
            await check_the_automation(ask)
            # Home Assistant puts off writing its own registries.
            await until(lambda: saved(folder, "core.config_entries", "supercomm"))
            await until(
                lambda: saved(folder, "core.entity_registry", "supercomm"), 9000
            )

            everyone = {"entity_id": "all"}
            held = {"message": "Grüße 你好", "priority": "high", "duration": 0}
            await ask("call", "led_sign.show", everyone | held)
            screens = {name: card.screen().tobytes() for name, card in cards.items()}
            assert all(any(screen) for screen in screens.values())
            assert await ask("picture", "image.cpower_preview") > 0
            brief = {"message": "Gone", "priority": "critical", "duration": 1}
            await ask("call", "led_sign.show", everyone | brief)
            process.kill()

        for card in cards.values():
            card.power_cut()
        await asyncio.sleep(1)
        async with home_assistant(tools, folder) as (ask, _):
            await ask()
            for name, card in cards.items():
                await until(lambda c=card, n=name: c.screen().tobytes() == screens[n])
                assert card.flash_writes == 0

    records = re.split(r"\n(?=\d{4}-)", (folder / "errors.log").read_text())
    assert [record for record in records if "led_sign" in record] == []


@pytest.mark.timeout(300)
async def test_smoke_reaches_a_card_that_answers_only_display_commands(folder):
    tools = Path(sys.executable).parent
    panel = Panel(64, 16, Colors.RED_GREEN)
    smoke = {"message": "SMOKE", "priority": "critical", "duration": 0}
    async with (
        AsyncExitStack() as servers,
        home_assistant(tools, folder, "--skip-pip") as (ask, _),
    ):
        await ask()
        for name, family in FAMILIES.items():
            card = family.simulator(panel)
            card.quirks.commands |= dict.fromkeys(card.optional_commands, Quirk.SILENT)
            server = await servers.enter_async_context(network_server(card))
            place = {"family": name, "port": server.port}
            assert await ask("add", place, PANEL | {"name": name}) == "loaded"
            await ask("call", "led_sign.show", smoke | {"entity_id": f"notify.{name}"})
            assert await ask("state", f"sensor.{name}_showing") == "SMOKE"

            async with create_sign(Connection(family=name), panel) as ordinary:
                await ordinary.show(replace(Scene.of("SMOKE"), urgent=True))
                wanted = ordinary.peer.bus.link.card.screen()
            assert wanted.getbbox()
            assert card.screen().tobytes() == wanted.tobytes()


def saved(folder, key, word):
    path = folder / ".storage" / key
    return path.exists() and word in path.read_text()
