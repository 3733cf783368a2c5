"""Does every method agree with a long direct run, on random studies over all protocols and keys?

Usage: bench/run random_studies [COUNT [FIRST_SEED]]     100 studies take about 15 minutes.
"""

import math
import random
import statistics
import sys
from collections import defaultdict

from harness import Json, Scorecard, overloaded, run_study

METHODS = ("auto", "strata", "splitting")
DEADLINES = [f"{round(20 * 1.5 ** step)} us" for step in range(22)]
PRECISION = 0.05
MOST_ERRORS = 4.5  # standard errors; a correct run is further off once in 150,000 times


class Studies:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.pick = self.random.choice

    def sometimes(self, chance: float, keys: Json) -> Json:
        return keys if self.random.random() < chance else {}

    def frame(self, protocol: str) -> tuple[object, float]:
        """A distribution of sizes, and its mean in bytes."""
        frames: list[tuple[object, float]] = [
            ("500 byte", 500), ({"uniform": ["64 byte", "1500 byte"]}, 782),
            ({"histogram": {"64 byte": 7, "576 byte": 4, "1500 byte": 1}}, 354),
            ({"histogram": {"128 byte": 99, "4000 byte": 1}}, 167)]
        return self.pick(frames + [({"exponential": "400 byte"}, 400)] * (protocol == "polling"))

    def flow(self, protocol: str, stations: int, load: float) -> Json:
        frame, size = self.frame(protocol)
        first = self.random.randint(1, stations)
        first, last = self.pick([(1, stations), (first, stations), (first, first)])
        message = self.pick([1, 1, 1, 3])
        period = round(message * (last - first + 1) * size * 0.08 / load)
        kinds: list[Json] = [
            {"load": load}, {"load": load}, {"period": f"{period} us"},
            {"period": f"{period} us", "jitter": f"{round(period * self.random.random())} us"},
            {"period": f"{period} us", "phase": "0 us"},
            {"load": load, "on_time": {"exponential": "1 ms"}, "off_time": {"exponential": "2 ms"}},
            {"load": load, "on_time": "1 ms", "off_time": {"uniform": ["1 ms", "3 ms"]}}]
        queues: list[Json] = [{}, {"class": "sync"}, {"priority": 3}]
        arrivals = self.pick(kinds)
        access = self.pick(queues) if protocol != "polling" else {}
        return {"stations": f"{first}-{last}", "frame": frame, "message": message, **arrivals, **access,
                **self.sometimes(0.2, {"buffer": self.pick([4, 6, 10])})}

    def draw(self) -> Json:
        protocol = self.pick(["polling", "polling", "timed-token", "timed-token", "drrn"])
        stations = self.pick([4, 6, 8]) if protocol == "drrn" else self.pick([2, 3, 5, 8, 12])
        ring: Json = {"protocol": protocol, "stations": stations}
        faults: Json = {"token_loss": self.pick([0, 1e-7, 1e-6, 1e-5])}
        if protocol == "polling":
            ring["service"] = self.pick(["1-limited", "3-limited", "gated", "exhaustive"])
            ring["switchover"] = self.pick(["4 us", {"exponential": "6 us"}, {"uniform": ["1 us", "9 us"]}])
            faults["recovery"] = self.pick(["1 ms", {"uniform": ["0.5 ms", "2 ms"]}, {"exponential": "0.5 ms"}])
            faults["return"] = self.pick(["random", "next", 1])
        else:
            ring["fibre"] = self.pick(["2 km", "10 km"])
            faults |= self.sometimes(0.15, {"duplicate_token": 1e-6})
            faults |= self.sometimes(0.15, {"holder_death": 1e-7, "downtime": "5 ms"})
            faults |= self.sometimes(0.15, {"bit_error_rate": 1e-10})
        if protocol == "timed-token":
            ring["ttrt"] = self.pick(["4 ms", "8 ms"])
        flows = self.pick([1, 1, 2, 3])
        load = self.pick([0.1, 0.3, 0.5]) / flows / (2 if protocol == "drrn" else 1)
        traffic = [self.flow(protocol, stations, load) for _ in range(flows)]
        traffic[0] |= {"deadline": DEADLINES} | self.sometimes(0.3, {"deadline_on": "delivery"})
        traffic[0] |= self.sometimes(0.4, {"in_a_row": self.pick([2, 3])})
        return {"ring": ring, "faults": faults, "traffic": traffic}


def point_of(study: Json, **estimator: object) -> Json:
    return run_study({**study, "estimator": estimator}).points[0]


def give_deadline(study: Json) -> bool:
    """Keeps the longest of the first flow's deadlines that a direct run often sees missed."""
    misses = point_of(study, method="direct", max_time="0.5 s")["misses"][:len(DEADLINES)]
    seen = [deadline for deadline, miss in zip(DEADLINES, misses) if miss["low"] > 0.75 * miss["estimate"]]
    study["traffic"][0]["deadline"] = seen[-1] if seen else None
    return bool(seen)


def errors_between(one: Json, other: Json) -> float:
    spread = math.hypot(one["standard_error"], other["standard_error"], 1e-3 * one["estimate"])
    return float((other["estimate"] - one["estimate"]) / spread)


def main() -> None:
    count, first = (int(word) for word in (sys.argv[1:] + ["100", "1"][len(sys.argv) - 1:]))
    card = Scorecard()
    errors: dict[str, list[float]] = defaultdict(list)
    print("Standard errors by which each method is off a direct run: " + ", ".join(METHODS))
    for seed in range(first, first + count):
        study = Studies(seed).draw()
        if overloaded(study) or not give_deadline(study):
            card.note(f"seed {seed}", "overloaded, or without misses")
            continue
        goal = {"precision": PRECISION, "max_time": "3 s"}
        direct = point_of(study, method="direct", **goal)["misses"][0]
        cells = []
        for method in METHODS:
            point = point_of({**study, "seed": 2}, method=method, **goal)
            miss = point["misses"][0]
            useful = miss["high"] < 1.5 * (miss["estimate"] or 0)
            off = errors_between(direct, miss) if useful else math.nan
            agrees = all(check["agrees"] for check in point["checks"])
            cells.append((off, agrees))
            errors[method] += [off] * useful
        good = all(agrees and not abs(off) > MOST_ERRORS for off, agrees in cells)
        card.judge(f"seed {seed}, {study['ring']['protocol']}, {direct['estimate']:.2e}",
                   " ".join(f"{off:+6.1f}{' ' if agrees else '!'}" for off, agrees in cells),
                   f"within {MOST_ERRORS}", good)
        if not good:
            print(f"    {study}")
    for method, offs in errors.items():
        card.note(f"{method}: estimates, mean and spread of its errors",
                  f"{len(offs)}   {statistics.mean(offs):+.2f}   {statistics.pstdev(offs):.2f}")
    card.exit()


if __name__ == "__main__":
    main()
