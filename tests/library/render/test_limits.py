import json
from pathlib import Path
import subprocess
import sys

from .limits import CASES


def test_each_limit_at_its_edge_under_a_memory_cap():
    result = subprocess.run(
        [sys.executable, "-m", "tests.library.render.limits"],
        cwd=Path(__file__).parents[3],
        stdout=subprocess.PIPE,
        check=True,
    )
    outcomes = json.loads(result.stdout)
    for name, (_, refusal) in CASES.items():
        if refusal:
            assert refusal in (outcomes[name] or "drawn"), name
        else:
            assert outcomes[name] is None, name
