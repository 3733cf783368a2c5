"""Are the intervals and the floor honest with any traffic? The truth comes from the exact tails.

Usage: bench/run general_traffic [coverage [WORD] | floor] [COUNT]
Both run by default, with 300 seeds for each kind and 300 rings. That takes about 20 minutes.
WORD picks the kinds whose names have it.
"""

import os
import random
import statistics
import sys
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor

from everyday import MIXED_SIZES
from harness import Json, Scorecard, processor, run_study

LEAST_COVERAGE = 0.86
MOST_BIAS = 0.03
FLOOR = 1e-9
MARGIN = 1.5

EXPONENTIAL = {"exponential": "500 byte"}
SELDOM_LONG = {"histogram": {"128 byte": 0.995, "4478 byte": 0.005}}
LOSSES = {"token_loss": 3e-8, "recovery": {"uniform": ["2.5 ms", "2.7 ms"]}, "return": "next"}


def ring(stations: int, service: str) -> Json:
    return {"stations": stations, "switchover": "5 us", "service": service}


KINDS: dict[str, Json] = {
    "exponential frames": {"ring": ring(4, "gated"), "deadline": "1.8 ms",
                           "traffic": {"load": 0.4, "frame": EXPONENTIAL}},
    "one busy station": {"ring": ring(4, "exhaustive"), "traffic": [
        {"stations": 1, "load": 0.3, "frame": "4096 byte"},
        {"stations": "2-4", "load": 0.1, "frame": MIXED_SIZES, "deadline": "9 ms"}]},
    "rare long frames": {"ring": {**ring(10, "gated"), "switchover": "4 us"}, "deadline": "3 ms",
                         "traffic": {"load": 0.3, "frame": SELDOM_LONG}},
    "bursts": {"ring": {**ring(1, "exhaustive"), "switchover": {"exponential": "20 us"}},
               "deadline": "1.6 ms",
               "traffic": {"load": 0.15, "frame": EXPONENTIAL, "on_time": {"exponential": "1 ms"},
                           "off_time": {"exponential": "3 ms"}}},
    "token loss with mixed sizes": {"ring": ring(4, "gated"), "deadline": "3.5 ms", "faults": LOSSES,
                                    "traffic": {"load": 0.3, "frame": MIXED_SIZES}},
}


def run_all(studies: Iterable[Json]) -> list[Json]:
    """One thread for each, since the pilot runs of splitting would leave the others idle."""
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(lambda study: run_study(study, "--threads", "1").points[0], studies))


def exact_miss(point: Json) -> float | None:
    tails = [check["expected"] for check in point["checks"] if " tail " in check["name"]]
    return float(tails[0]) if tails else None


def judge_coverage(card: Scorecard, seeds: int, word: str) -> None:
    print(f"Coverage over {seeds} seeds, and the mean estimate over the truth")
    for name, study in KINDS.items():
        if word not in name:
            continue
        points = run_all({**study, "seed": seed} for seed in range(1, seeds + 1))
        truth = exact_miss(points[0]) or sys.exit(f"{name} has no exact tail")
        misses = [point["misses"][0] for point in points]
        covered = sum(miss["low"] <= truth <= miss["high"] for miss in misses) / seeds
        mean = statistics.mean(miss["estimate"] for miss in misses) / truth
        card.judge(f"{name} ({truth:.3g})", f"{covered:.1%}   {mean:.3f}",
                   f"{LEAST_COVERAGE:.0%}, {MOST_BIAS:.0%}",
                   covered >= LEAST_COVERAGE and abs(mean - 1) <= MOST_BIAS)


def ring_near_the_floor(seed: int) -> Json:
    """Its deadline is drawn so that the miss lies within a few orders of magnitude of the floor."""
    draw = random.Random(seed)
    frame, reach_us = draw.choice([(EXPONENTIAL, 1900), (MIXED_SIZES, 1700), (SELDOM_LONG, 2600)])
    load = round(draw.uniform(0.1, 0.5), 3)
    losses = draw.random() < 0.3
    deadline = reach_us * (0.3 + 1.5 * load) * draw.uniform(0.8, 1.2) + 2000 * losses
    return {"ring": ring(draw.randint(2, 6), draw.choice(["gated", "exhaustive"])), "seed": seed,
            "traffic": {"load": load, "frame": frame}, "faults": LOSSES if losses else {},
            "deadline": f"{deadline:.0f} us", "estimator": {"floor": FLOOR}}


def judge_floor(card: Scorecard, count: int) -> None:
    print(f"A floor of {FLOOR:g} on {count} random rings")
    points = run_all(ring_near_the_floor(seed) for seed in range(1, count + 1))
    solved = [(exact, point["misses"][0]) for point in points if (exact := exact_miss(point))]
    called = [exact for exact, miss in solved if miss["negligible"]]
    close = sum(MARGIN * FLOOR <= exact < 100 * FLOOR for exact, _ in solved)
    card.note("with an exact value; above the floor by 1.5 to 100", f"{len(solved)}; {close}")
    card.note("called negligible; the highest of those", f"{len(called)}; {max(called, default=0):.2e}")
    wrong = sum(exact >= MARGIN * FLOOR for exact in called)
    card.judge("wrongly called negligible", str(wrong), "0", wrong == 0)
    answered = sum(point["answered"] for point in points)
    card.judge("answered", str(answered), str(count), answered == count)


def main() -> None:
    words = sys.argv[1:]
    count = int(words.pop()) if words and words[-1].isdigit() else 300
    card = Scorecard()
    print(f"On {processor()}")
    if "floor" not in words:
        judge_coverage(card, count, words[1] if len(words) > 1 else "")
    if "coverage" not in words:
        judge_floor(card, count)
    card.exit()


if __name__ == "__main__":
    main()
