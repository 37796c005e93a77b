"""Fail if the last `scripts/test --cov` left any module under 95% of its lines."""

import sys

from coverage import Coverage

LEAST = 0.95


def thin_modules() -> list[str]:
    """Return a line for each module that is covered too thinly."""
    coverage = Coverage()
    coverage.load()
    if not (paths := coverage.get_data().measured_files()):
        return ["Nothing was measured: run scripts/test --cov first."]
    thin = []
    for path in sorted(paths):
        _, statements, _, missing, lines = coverage.analysis2(path)
        if len(missing) > (1 - LEAST) * len(statements) + 1e-9:
            thin.append(f"{path} is under {LEAST:.0%}; not run: {lines}")
    return thin


if __name__ == "__main__":
    sys.exit("\n".join(thin_modules()) or 0)
