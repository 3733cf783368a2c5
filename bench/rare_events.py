"""Is `method: auto` right down to 2e-15, and what does it cost? All runs use every thread."""

import math
import statistics

from cases import ALL, PUBLISHED_CELLS, RARE
from harness import ROOT, Json, Scorecard, fddisim

SEEDS = range(1, 6)
DIRECT_PASSES = 3e13  # what direct simulation needs for 1.77e-10 within 10 %
PAPER = ROOT / "examples" / "paper.yaml"


def judge_miss(card: Scorecard, name: str, point: Json, truth: float, error: float) -> None:
    miss = point["misses"][0]
    off = (miss["estimate"] - truth) / math.hypot(miss["standard_error"], error)
    card.judge(name, f"{miss['estimate']:.3e} for {truth:.3e} {off:+.1f} s.e.", "within 3.5",
               abs(off) <= 3.5 and point["converged"])


def main() -> None:
    card = Scorecard()
    print("Default settings against the reference values")
    megabytes = 0.0
    for case in ALL:
        run = fddisim(case.settings)
        megabytes = max(megabytes, run.megabytes)
        judge_miss(card, f"{case.name} ({run.points[0]['method']}, {run.seconds:.2f} s)",
                   run.points[0], case.miss, case.miss * case.relative_error)

    print("The nine published cells at 1 %")
    auto = {"estimator.method": "auto", "estimator.affected_passes": "auto"}
    pairs = [(fddisim({**auto, "seed": seed}, study=PAPER), fddisim({"seed": seed}, study=PAPER))
             for seed in SEEDS]
    for point, (truth, error) in zip(pairs[0][0].points, PUBLISHED_CELLS, strict=True):
        name = ", ".join(str(value) for value in point["parameters"].values())
        judge_miss(card, f"{name} ({point['method']})", point, truth, error)

    print(f"Cost; medians of {len(SEEDS)} seeds")
    cost = statistics.median(ours.seconds / published.seconds for ours, published in pairs)
    card.judge("nine cells, auto over injection", f"{cost:.2f}x", "at most 2x", cost <= 2)
    rate = fddisim({**RARE.settings, "estimator.method": "direct", "estimator.passes": 4e10}).rate
    seconds = statistics.median(fddisim({**RARE.settings, "seed": seed}).seconds for seed in SEEDS)
    gain = DIRECT_PASSES / rate / seconds
    card.judge("1.77e-10 within 10 %, against direct simulation",
               f"{seconds:.2f} s for {DIRECT_PASSES / rate:.0f} s: {gain:.0f}x", "1000x", gain >= 1000)
    megabytes = max(megabytes, *(ours.megabytes for ours, _ in pairs))
    card.judge("most memory in any case", f"{megabytes:.0f} MB", "under 500", megabytes < 500)
    card.exit()


if __name__ == "__main__":
    main()
