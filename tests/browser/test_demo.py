"""The demo, from start to Ctrl-C."""

import shutil
import socket
import sys
import time

from playwright.sync_api import expect
import psutil
import pytest

from .demo import OTHER_HOST, ROOT, running_demo, starting_demo
from .frontend import Frontend, pixels

STARTING = "Starting Home Assistant\n"
PROGRESS = f"""{STARTING}\
Adding the sign Hall
Adding the sign Workshop
Adding the sign Shop window
Storing a program on Shop window
Installing the voice sentences and the blueprints
"""
LOCAL_MEDIA = "media-source://media_source"
FAMILIES = {"Hall": "C-Power", "Workshop": "SCL2008", "Shop window": "SuperComm"}


@pytest.fixture
def copied_demo(tmp_path):
    """The demo, run from a copy of the sources that has nothing beside it."""
    for name in ("scripts", "custom_components"):
        shutil.copytree(ROOT / name, tmp_path / name)
    (tmp_path / "signlink").symlink_to("custom_components/led_sign/signlink")
    with running_demo(tmp_path, (sys.executable, "-m", "scripts.demo_home")) as demo:
        yield demo


def card_of(home, name):
    heading = home.page.get_by_role("heading", name=name)
    return home.page.locator("led-sign-card").filter(has=heading)


def expect_screen(home, name, text):
    screen = card_of(home, name).get_by_role("img", name="Screen")
    expect(screen).to_have_accessible_name(f"Screen: {text}")


def processes(demo):
    parent = psutil.Process(demo.process.pid)
    return [parent, *parent.children(recursive=True)]


def test_first_visit(copied_demo, tab, tmp_path):
    home = Frontend(tab, copied_demo.url)
    devices = home.ask("config/device_registry/list")
    models = {device["name"]: device["model"] for device in devices}
    for name, family in FAMILIES.items():
        assert models[name].startswith(family)
    expect_screen(home, "Hall", "Welcome home")
    expect_screen(home, "Workshop", "Workshop open")
    shop = card_of(home, "Shop window").locator(".screen").first
    home.until(lambda: any(pixels(shop)), True)
    home.photograph("demo")
    expect_screen(home, "Hall", "Free: 42")

    assert "led_sign/alert.yaml" in home.ask("blueprint/list", domain="automation")
    home.ask("conversation/process", text="Show Sold out on the Workshop sign")
    expect_screen(home, "Workshop", "Sold out")
    media = home.ask("media_source/browse_media", media_content_id=LOCAL_MEDIA)
    assert [item["title"] for item in media["children"]] == ["logo.png"]
    assert list(tmp_path.glob("led-sign-demo-*/media/logo.png"))

    for name in FAMILIES:
        entity_id = f"notify.{name.lower().replace(' ', '_')}"
        home.call("notify.send_message", entity_id, message=f"Hello {name}")
        expect_screen(home, name, f"Hello {name}")
    tab.get_by_role("button", name="Doorbell").first.press("Enter")
    expect_screen(home, "Hall", "Someone is at the front door")
    tab.get_by_role("button", name="Smoke alarm").first.press("Enter")
    for name in FAMILIES:
        expect_screen(home, name, "Smoke! Get out")

    simulators, home_assistant = running = processes(copied_demo)
    sockets = [s for process in running for s in process.net_connections()]
    assert {end.ip for s in sockets for end in (s.laddr, s.raddr) if end} == {
        "127.0.0.1"
    }
    # The signs are in another process, so all of this went over the wire.
    served = {(s.type, s.laddr.port) for s in simulators.net_connections()}
    assert sorted(kind.name for kind, _ in served) == [
        "SOCK_DGRAM",
        "SOCK_DGRAM",
        "SOCK_STREAM",
    ]

    assert copied_demo.interrupt() == 0
    assert not home_assistant.is_running()
    assert not list(tmp_path.glob("led-sign-demo-*"))
    assert copied_demo.log == PROGRESS


def test_restart_keeps_the_signs_and_the_open_card(demo, home, porch, card):
    home.call("led_sign.show", "notify.porch", message="Held", duration=0)
    expect_screen(home, "Porch", "Held")

    home.restart()
    demo.wait_until_ready()
    home.wait_for_connection()

    assert home.signs().keys() == {*FAMILIES, "Porch"}
    home.until(lambda: home.state("sensor.porch_showing"), "Held")
    home.until(lambda: home.state("sensor.workshop_showing"), "Workshop open")
    home.call("led_sign.show", "notify.porch", message="Later", priority="high")
    expect(card.get_by_role("listitem")).to_contain_text(["Later", "Held"])
    assert porch.text == "Later"


def test_no_other_host_is_reached(home):
    with socket.create_server((OTHER_HOST, 0)) as other:
        host, port = other.getsockname()
        step = home.answer_flow(
            {"next_step_id": "network"},
            {"family": "cpower", "host": host, "port": port, "advanced": {}},
        )

        assert "demo stays on 127.0.0.1" in step["description_placeholders"]["cause"]
        other.setblocking(False)
        with pytest.raises(BlockingIOError):
            other.accept()


def test_ctrl_c_while_it_starts(tmp_path):
    with starting_demo(tmp_path) as demo:
        while not demo.log.endswith(STARTING) and demo.process.poll() is None:
            time.sleep(0.05)

        assert demo.interrupt() == 0
    assert demo.log == STARTING
    assert not list(tmp_path.glob("led-sign-demo-*"))


def test_taken_port_is_explained(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with starting_demo(tmp_path, port=port) as demo:
            assert demo.process.wait() == 2

    assert f"port {port} is taken; choose another" in demo.log
