"""One Home Assistant and one Chromium at a time, and a new tab for each test."""

import re
import shutil

from playwright.sync_api import expect, sync_playwright
import pytest

from signlink.sim.servers import network_server

from .demo import OTHER_HOST, running_demo
from .frontend import PATIENCE, Frontend
from .simulator import new_card, running_simulator

ELSEWHERE = re.compile(r"^(?!http://127\.0\.0\.1:)")
FLOWS = re.compile(r"/api/config/config_entries/flow/")
# Home Assistant's card picker asks for these, to show off its own cards.
SAMPLE_PICTURES = "https://demo.home-assistant.io/stub_config/"


def pytest_collection_modifyitems(items):
    """Run the tests with a demo of their own before the shared one starts."""
    items.sort(key=lambda item: "demo" in item.fixturenames)


@pytest.fixture(scope="session")
def browser():
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium")
            or shutil.which("chromium-browser"),
            args=[
                "--disable-quic",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            ],
        )


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    with running_demo(tmp_path_factory.mktemp("demo")) as demo:
        yield demo
    # Errors are left out: some tests unplug a sign, or send it what it must refuse.
    complaints = re.findall(r".*(?:Traceback|WARNING).*", demo.log)
    assert [line for line in complaints if OTHER_HOST not in line] == [], demo.log


@pytest.fixture
def device():
    """Playwright's options for the tab. Tests override this."""
    return {}


@pytest.fixture
def tab(browser, device):
    """A tab that reaches loopback alone, and whose errors fail the test."""
    usual = {"viewport": {"width": 1280, "height": 900}, "locale": "en-US"}
    problems = []

    def refuse(route):
        if not route.request.url.startswith(SAMPLE_PICTURES):
            problems.append(f"outside request: {route.request.url}")
        route.abort()

    def refuse_search(route):
        if '"search"' in (route.request.post_data or ""):
            problems.append("a stray click on the search, which broadcasts")
            route.abort()
        else:
            route.continue_()

    def on_console(message):
        source = message.location["url"]
        ours = "led_sign" in source + message.text or "led-sign" in message.text
        if message.type in ("error", "warning") and ours:
            problems.append(f"{source}: {message.text}")

    def on_error(error):
        if "/led_sign/" in (error.stack or ""):
            problems.append(error.stack)

    with browser.new_context(service_workers="block", **usual | device) as context:
        context.set_default_timeout(PATIENCE * 1000)
        context.route(ELSEWHERE, refuse)
        context.route(FLOWS, refuse_search)
        page = context.new_page()
        page.on("console", on_console)
        page.on("pageerror", on_error)
        yield page
    assert problems == []


@pytest.fixture
def home(demo, tab, request):
    """The demo's first page. Each test leaves a last picture in build/screenshots."""
    frontend = Frontend(tab, demo.url)
    yield frontend
    frontend.photograph(request.node.name)
    frontend.remove_sign("Porch")


@pytest.fixture
def simulator():
    with running_simulator(network_server(new_card())) as simulator:
        yield simulator


@pytest.fixture
def porch(simulator, home):
    """The simulator, added as a sign named Porch."""
    home.add_sign("Porch", simulator.server)
    return simulator


@pytest.fixture
def card(home, porch):  # noqa: ARG001 - the card needs its sign
    """Porch's card, alone on a dashboard."""
    card = home.open_card()
    expect(card.locator("header")).to_have_text("PorchStored program")
    return card
