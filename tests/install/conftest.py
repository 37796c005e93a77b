import os
from pathlib import Path
import subprocess
import sys

import pytest

ROOT = Path(__file__).parents[2]


def run(*command, cwd=ROOT, **options):
    done = subprocess.run(  # noqa: S603 - our own commands
        command, cwd=cwd, capture_output=True, text=True, check=False, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="session")
def uv():
    return run(ROOT / "scripts" / "uv").strip()


@pytest.fixture
def install(uv, tmp_path, monkeypatch):
    """Return a function that installs into a new environment, and returns its bin."""
    for name in ("PYTHONPATH", "VIRTUAL_ENV"):
        monkeypatch.delenv(name, raising=False)
    environment = tmp_path / "environment"
    run(uv, "venv", "--python", os.path.realpath(sys.executable), environment)

    def add(*requirements):
        run(uv, "pip", "install", "--python", environment, *requirements, cwd=tmp_path)
        return environment / "bin"

    return add
