"""Do two builds, with different libraries or compilers, give the same figures for a seed?

Usage: same_figures.py PROGRAM OTHER_PROGRAM

It runs every example. Counts and texts must be equal, and other numbers may differ by rounding.
"""

import json
import math
import subprocess
import sys
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
# Versions of Boost.Math find a quantile by different steps, and some are asked for only eight digits.
ROUNDING = 1e-6


def figures_of(program, example):
    command = "trace" if "fddisim trace" in example.read_text() else "run"
    done = subprocess.run([program, command, example, "--set=estimator.max_time=1 h", "--set=estimator.precision=0.3",
                           "--quiet", "--json", "-"], capture_output=True, check=False)
    assert done.returncode in (0, 3), done.stderr
    return {**json.loads(done.stdout), "timing": None, "boost": None}


def gaps(one, other, place):
    """Yields the relative difference and the place of each value that differs."""
    if isinstance(one, dict) and isinstance(other, dict) and one.keys() == other.keys():
        for key in one:
            yield from gaps(one[key], other[key], f"{place}/{key}")
    elif isinstance(one, list) and isinstance(other, list) and len(one) == len(other):
        for index, pair in enumerate(zip(one, other)):
            yield from gaps(*pair, f"{place}/{index}")
    elif one != other:
        real = isinstance(one, float) and isinstance(other, float)
        yield abs(one - other) / max(abs(one), abs(other)) if real else math.inf, place


def main(programs):
    worst = []
    for example in sorted(EXAMPLES.rglob("*.yaml")):
        found = gaps(*(figures_of(program, example) for program in programs), example.name)
        worst.append(max(found, default=(0, example.name)))
        print("{:.1e} {}".format(*worst[-1]), flush=True)
    return max(worst)[0] > ROUNDING


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:3]))
