import json
from pathlib import Path
import subprocess
import sys

import pytest

from signlink import InvalidInputError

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


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if case[1]])
def test_each_refusal_names_its_limit(name):
    case, words = CASES[name]
    with pytest.raises(InvalidInputError, match=words):
        case()


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_the_longest_text_is_drawn_or_refused_within_50_megabytes():
    taken = subprocess.check_output(
        [sys.executable, "-m", "tests.library.render.text_limits"],
        cwd=Path(__file__).parents[3],
    )
    assert int(taken) <= 50


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize(
    ("family", "kind", "most"),
    [
        ("cpower", "text", 50),
        ("cpower", "animation", 60),
        ("supercomm", "text", 50),
        ("supercomm", "animation", 50),
    ],
)
def test_a_driver_adds_little_to_the_memory_of_drawing(family, kind, most):
    taken = subprocess.check_output(  # noqa: S603 - our own program
        [sys.executable, "-m", "tests.library.render.driver_limits", family, kind],
        cwd=Path(__file__).parents[3],
    )
    assert int(taken) <= most
