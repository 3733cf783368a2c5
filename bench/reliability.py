"""The cost of the exact reliability figures, and how often their simulated intervals cover them.

Usage: bench/run reliability [SEEDS]     The default of 1000 takes about three minutes.
       bench/run reliability dense [SEEDS]     False alarms of the cross-check on dense graphs.
"""

import itertools
import json
import random
import statistics
import sys
import tempfile
from collections import Counter
from pathlib import Path

from harness import Json, Run, Scorecard, fddisim

ROUNDS = 5
LEAST_COVERAGE = 0.87
GRID_RELIABILITY = 0.914321046795  # from a separate frontier algorithm in Python
FLBH_SETS = [32, 464, 4032, 23396, 95488]  # tolerable sets of 1 to 5 dead links, by enumeration

HOMING: Json = {
    "network": {"topology": "dual-homing", "pairs": 2, "stations_per_pair": 3},
    "components": {"drop_fibre": {"mtbf": "1000 h"}, "root_fibre": {"mtbf": "3000 h"},
                   "concentrator": {"mtbf": "500 h"}},
    "times": ["11.4 h", "0.0035 h"], "repair_rate": "300 /h", "repairers": "each"}
FLBH: Json = {
    "network": {"topology": "flbh", "nodes": 9}, "components": {"link": {"mtbf": "1000 h"}},
    "times": ["24 h", "0.0075 h"], "repair_rate": "200 /h"}


def run_study(folder: Path, study: Json, *flags: str) -> Run:
    (folder / "study.yaml").write_text(json.dumps(study))
    return fddisim({}, *flags, study=folder / "study.yaml")


def median_run(folder: Path, study: Json) -> Run:
    runs = [run_study(folder, study, "--threads", "1") for _ in range(ROUNDS)]
    return sorted(runs, key=lambda run: run.seconds)[ROUNDS // 2]


def write_grid(path: Path, side: int) -> None:
    """With its names and rows shuffled, so that the engine must find the order itself."""
    shuffler = random.Random(1)
    names = shuffler.sample(range(side * side), side * side)
    links = [(node, node + 1) for node in range(side * side) if node % side < side - 1]
    links += [(node, node + side) for node in range(side * (side - 1))]
    shuffler.shuffle(links)
    path.write_text("source,target\n" + "".join(f"{names[a]},{names[b]}\n" for a, b in links))


def judge_drrn(card: Scorecard, folder: Path) -> None:
    print("DRRN on one thread: R(t) and MTTF, without the simulation")
    costs = []
    for modules in (1000, 10_000, 100_000):
        run = median_run(folder, {
            "network": {"topology": "drrn", "modules": modules}, "times": "1 d",
            "components": {"node": {"mtbf": "5 y"}, "link": {"mtbf": "1 y"}},
            "estimator": {"cross_check": False}})
        costs.append(run.seconds / modules)
        card.note(f"{modules} modules",
                  f"{run.seconds:.3f} s, {costs[-1] * 1e6:.1f} us each, {run.megabytes:.0f} MB")
    growth = costs[-1] / costs[0]
    card.judge("Cost of a module, 100,000 against 1000", f"{growth:.2f}", "under 2", growth < 2)


def judge_cost(card: Scorecard, name: str, run: Run, right: bool) -> None:
    figure = f"{run.seconds:.3f} s, {run.megabytes:.0f} MB, {'right' if right else 'WRONG'}"
    card.judge(name, figure, "0.5 s, 1 GB", right and run.seconds < 0.5 and run.megabytes < 1000)


def judge_engine(card: Scorecard, folder: Path) -> None:
    print("The exact engine on one thread, with the ranking and the simulation")
    links = {"link": {"reliability": 0.9}}
    write_grid(folder / "grid.csv", 10)
    grid = median_run(folder, {"network": {"topology": "graph", "file": "grid.csv"},
                               "components": links})
    judge_cost(card, "10 x 10 grid", grid,
               abs(grid.points[0]["reliability"][0]["value"] - GRID_RELIABILITY) < 1e-12)
    flbh = median_run(folder, {"network": {"topology": "flbh", "nodes": 16}, "components": links})
    counts = [failure["tolerable_sets"] for failure in flbh.points[0]["link_failures"]]
    judge_cost(card, "FLBH with 16 nodes and a hop of 4", flbh, counts[:5] == FLBH_SETS)


def figures_of(point: Json) -> list[tuple[str, float, Json]]:
    """The name, the exact value and the cross-check of each."""
    return [*(("unreliability", own["unreliability"], own) for own in point["reliability"]),
            ("MTTF in hours", point["mttf_h"], point["mttf_check"]),
            ("unavailability", point["unavailability"], point["unavailability_check"])]


def judge_coverage(card: Scorecard, folder: Path, seeds: int) -> None:
    print(f"Coverage over {seeds} seeds, the mean estimate over the truth, and the mean half-width")
    false_alarms = 0
    for study in (HOMING, FLBH):
        points = run_study(folder, {**study, "sweep": {"seed": list(range(1, seeds + 1))}}).points
        for figures in zip(*map(figures_of, points)):
            name, truth, _ = figures[0]
            found = [check["simulated"] for _, _, check in figures]
            covered = sum(own["low"] <= truth <= own["high"] for own in found) / seeds
            mean = statistics.mean(own["estimate"] for own in found) / truth
            width = statistics.mean(own["high"] - own["low"] for own in found) / 2 / truth
            card.judge(f"{study['network']['topology']}, {name} ({truth:.3g})",
                       f"{covered:.1%}   {mean:.4f}   {width:.2%}", f"{LEAST_COVERAGE:.0%}",
                       covered >= LEAST_COVERAGE)
            false_alarms += sum(check["verdict"] == "disagrees" for _, _, check in figures)
    card.judge("Verdicts of 'disagrees'", str(false_alarms), "0", false_alarms == 0)


def dense_graphs() -> list[tuple[str, list[tuple[int, int]], float]]:
    """The name, the links and their reliability. Cuts are so scarce that a few hits carry the estimate."""
    return [("9 nodes, all pairs linked", list(itertools.combinations(range(9), 2)), 0.9),
            ("6 nodes linked to 6 others", list(itertools.product(range(6), range(6, 12))), 0.9),
            ("10 nodes, 40 links at random",
             random.Random(1).sample(list(itertools.combinations(range(10), 2)), 40), 0.92)]


def judge_dense(card: Scorecard, folder: Path, seeds: int) -> None:
    print(f"Dense graphs over {seeds} seeds: the verdicts, and the coverage of the 90 % intervals")
    for name, links, reliability in dense_graphs():
        (folder / "dense.csv").write_text("source,target\n" + "".join(f"{a},{b}\n" for a, b in links))
        points = run_study(folder, {
            "network": {"topology": "graph", "file": "dense.csv"},
            "components": {"link": {"reliability": reliability}}, "estimator": {"max_time": "3 s"},
            "sweep": {"seed": list(range(1, seeds + 1))}}, "--threads", "1").points
        figures = [point["reliability"][0] for point in points]
        verdicts = Counter(own["verdict"] for own in figures)
        judged = verdicts["agrees"] + verdicts["inconclusive"]
        card.judge(name, f"{verdicts['disagrees']} disagree, {verdicts['inconclusive']} inconclusive",
                   "0 disagree", judged == seeds)
        covered = sum(own["simulated"]["low"] <= own["unreliability"] <= own["simulated"]["high"]
                      for own in figures if own["verdict"] != "unchecked") / seeds
        card.judge(f"  coverage of {figures[0]['unreliability']:.3g}", f"{covered:.1%}",
                   f"{LEAST_COVERAGE:.0%}", covered >= LEAST_COVERAGE)


def main() -> None:
    dense = sys.argv[1:2] == ["dense"]
    counts = sys.argv[2 if dense else 1:]
    seeds = int(counts[0]) if counts else 1000
    card = Scorecard()
    with tempfile.TemporaryDirectory() as folder:
        if dense:
            judge_dense(card, Path(folder), seeds)
        else:
            judge_drrn(card, Path(folder))
            judge_engine(card, Path(folder))
            judge_coverage(card, Path(folder), seeds)
    card.exit()


if __name__ == "__main__":
    main()
