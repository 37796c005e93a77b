import json
from pathlib import Path

from hypothesis import HealthCheck, settings
import pytest

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

VECTORS = Path(__file__).parents[2] / "shared" / "vectors"


@pytest.fixture(autouse=True)
def _loopback_sockets(socket_enabled):
    """Home Assistant's plug-in blocks sockets; ours are real, on loopback."""


@pytest.fixture(autouse=True)
def enable_event_loop_debug():
    """Replaces the plug-in's: debug mode takes a traceback for each packet."""


@pytest.fixture
def vectors():
    """Return a loader for the vendors' frames and files, which are not ours to ship."""
    if not VECTORS.is_dir():
        pytest.skip("the conformance vectors are not in ../shared/vectors")

    def load(name):
        data = (VECTORS / name).read_bytes()
        return json.loads(data) if name.endswith(".json") else data

    return load


def pytest_terminal_summary(terminalreporter):
    """Print what the conformance tests and the soak counted."""
    for title in ("conformance", "soak"):
        lines = [
            text
            for outcome in ("passed", "failed")
            for report in terminalreporter.getreports(outcome)
            for name, text in report.user_properties
            if name == title
        ]
        if lines:
            terminalreporter.section(title)
            terminalreporter.write_line("\n".join(sorted(lines)))
