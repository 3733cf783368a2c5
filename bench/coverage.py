"""How often the 90 % intervals of `method: auto` cover the truth, with default settings.

Usage: bench/run coverage [SEEDS]     The default of 1000 takes about 20 minutes on two cores.
"""

import statistics
import sys

from cases import HEAVY, LOSSES, ONE_STATION, RARE
from harness import Scorecard, fddisim

LEAST_COVERAGE = 0.87


def main() -> None:
    seeds = int(sys.argv[1]) if len(sys.argv) > 1 else 1000
    card = Scorecard()
    print(f"Coverage over {seeds} seeds, and the mean estimate over the truth")
    for case in (HEAVY, LOSSES, RARE, ONE_STATION):
        run = fddisim({**case.settings, "sweep.seed": list(range(1, seeds + 1))})
        misses = [point["misses"][0] for point in run.points]
        covered = sum(miss["low"] <= case.miss <= miss["high"] for miss in misses) / seeds
        mean = statistics.mean(miss["estimate"] for miss in misses) / case.miss
        card.judge(f"{case.name} ({case.miss:.3g})", f"{covered:.1%}   {mean:.3f}",
                   f"{LEAST_COVERAGE:.0%}", covered >= LEAST_COVERAGE)
    card.exit()


if __name__ == "__main__":
    main()
