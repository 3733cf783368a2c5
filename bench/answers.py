"""Verdicts and `find` against the exact tails of gated rings: how often they are right, and their cost.

Usage: bench/run answers [SEEDS]     The default of 300 takes about 20 minutes on two cores.
"""

import math
import statistics
import sys

from harness import Json, Run, Scorecard, run_study

MOST_WRONG = 0.05
LEAST_COVERAGE = 0.86
RINGS: dict[str, Json] = {
    "4 stations": {"ring": {"stations": 4, "switchover": "10 us", "service": "gated"},
                   "traffic": {"load": 0.4, "frame": "2500 bit"}, "deadline": "750 us"},
    "10 stations": {"ring": {"stations": 10, "switchover": "5 us", "service": "gated"},
                    "traffic": {"load": 0.5, "frame": "4000 bit"}, "deadline": "1 ms"},
}


def over_seeds(study: Json, seeds: int) -> Run:
    return run_study({**study, "sweep": {"seed": list(range(1, seeds + 1))}})


def cost(run: Run) -> tuple[float, float]:
    """The mean seconds and token passes of a point."""
    passes = statistics.mean(point["token_passes"] + point["overhead_passes"] for point in run.points)
    return run.seconds / len(run.points), passes


def judge_cost(card: Scorecard, name: str, run: Run, full: Run, most: float) -> None:
    seconds, passes = (own / usual for own, usual in zip(cost(run), cost(full)))
    card.judge(name, f"{seconds:.2f}x in time, {passes:.2f}x in passes", f"under {most}x", max(seconds, passes) < most)


def measure(card: Scorecard, name: str, study: Json, seeds: int) -> None:
    few = max(seeds // 15, 5)
    full = over_seeds(study, few)
    exact = next(check["expected"] for check in full.points[0]["checks"] if " at " in check["name"])
    print(f"{name}: the exact tail is {exact:.3g}, and a run to 10 % takes {cost(full)[0]:.2f} s")
    for factor, right in ((2, "meets"), (0.5, "fails")):
        verdicts = [point["verdict"] for point in over_seeds({**study, "requirement": factor * exact}, seeds).points]
        wrong = seeds - verdicts.count(right)
        card.judge(f"requirement {factor}x: not '{right}'", f"{wrong} of {seeds}", f"{MOST_WRONG:.0%}",
                   wrong <= MOST_WRONG * seeds)
    for factor in (100, 0.01):
        judge_cost(card, f"requirement {factor}x: cost", over_seeds({**study, "requirement": factor * exact}, few),
                   full, 0.5)
    search = {"requirement": exact, "find": {"largest": "traffic.load", "between": [0.05, 0.9]}}
    searches = over_seeds({**study, **search}, seeds)
    found = [point["found"] for point in searches.points]
    covered = sum(own["low"] <= study["traffic"]["load"] <= own["high"] for own in found)
    width = statistics.mean((own["high"] - own["low"]) / 2 / own["estimate"] for own in found)
    card.judge("find: covers the largest load", f"{covered} of {seeds}, to {width:.1%}", f"{LEAST_COVERAGE:.0%}",
               covered >= math.ceil(LEAST_COVERAGE * seeds))
    judge_cost(card, "find: cost", searches, full, 5)


def main() -> None:
    card = Scorecard()
    for name, study in RINGS.items():
        measure(card, name, study, int(sys.argv[1]) if len(sys.argv) > 1 else 300)
    card.exit()


if __name__ == "__main__":
    main()
