"""Are ordinary studies answered in seconds, with default settings?

Usage: bench/run everyday [SEED | FILE ...]
It draws two studies of each of twelve kinds from the seed, or runs the files that are given.
"""

import random
import sys
from collections.abc import Callable
from pathlib import Path

from harness import Json, Run, Scorecard, fddisim, processor, run_study

MIXED_SIZES = {"histogram": {"64 byte": 7, "576 byte": 4, "1500 byte": 1}}
QUICK_SECONDS = 10
QUICK_SHARE = 20 / 24
MOST_MEGABYTES = 500


class Kinds:
    """Each method draws one study of a kind."""

    def __init__(self, seed: int) -> None:
        self.pick = random.Random(seed).choice

    def timed_token(self, stations: int) -> Json:
        return {"ring": {"protocol": "timed-token", "stations": stations,
                         "fibre": self.pick(["2 km", "4 km", "10 km"]),
                         "ttrt": self.pick(["4 ms", "8 ms"])},
                "faults": {"token_loss": self.pick([1e-9, 3e-8])}}

    def polling(self, stations: int, service: str) -> Json:
        return {"ring": {"stations": stations, "switchover": "4 us", "service": service},
                "faults": {"token_loss": self.pick([1e-9, 3e-8]),
                           "recovery": {"uniform": ["2.5 ms", "2.7 ms"]}}}

    def deadline(self, *milliseconds: int) -> str:
        return f"{self.pick(milliseconds)} ms"

    def office(self) -> Json:
        return {**self.timed_token(self.pick([10, 20, 30, 60])), "deadline": self.deadline(5, 10, 20),
                "traffic": {"load": self.pick([0.1, 0.2, 0.4, 0.5]), "frame": MIXED_SIZES}}

    def server(self) -> Json:
        stations = self.pick([8, 12, 24])
        return {**self.timed_token(stations), "deadline": self.deadline(6, 8, 12, 20), "traffic": [
            {"name": "server", "stations": 1, "load": self.pick([0.2, 0.3]), "frame": "4096 byte"},
            {"name": "clients", "stations": f"2-{stations}", "load": 0.1, "frame": MIXED_SIZES}]}

    def control(self) -> Json:
        half = self.pick([4, 8, 16])
        return {**self.timed_token(2 * half), "traffic": [
            {"name": "control", "class": "sync", "stations": f"1-{half}", "frame": "128 byte",
             "period": self.deadline(5, 10, 20), "deadline": self.deadline(4, 5, 8)},
            {"name": "data", "stations": f"{half + 1}-{2 * half}", "frame": "1500 byte",
             "load": self.pick([0.2, 0.3, 0.4])}]}

    def voice(self) -> Json:
        return {**self.timed_token(self.pick([6, 10, 20])), "traffic": [
            {"name": "voice", "class": "sync", "period": "20 ms", "frame": "200 byte",
             "deadline": self.deadline(5, 7, 10)},
            {"name": "bursts", "load": self.pick([0.1, 0.2, 0.3]), "frame": "1500 byte",
             "on_time": {"exponential": "5 ms"}, "off_time": {"exponential": "20 ms"}}]}

    def bursty(self) -> Json:
        return {**self.polling(self.pick([4, 6, 12]), self.pick(["gated", "1-limited", "exhaustive"])),
                "deadline": self.deadline(4, 5, 8, 12),
                "traffic": {"load": self.pick([0.1, 0.15, 0.25]), "frame": "1000 byte",
                            "on_time": {"exponential": "1 ms"}, "off_time": {"exponential": "3 ms"}}}

    def jumbo(self) -> Json:
        return {**self.polling(self.pick([6, 10, 20]), "1-limited"), "deadline": self.deadline(4, 5, 8),
                "traffic": {"load": self.pick([0.2, 0.3, 0.4]),
                            "frame": {"histogram": {"128 byte": 0.995, "4478 byte": 0.005}}}}

    def textbook(self) -> Json:
        return {"ring": {"stations": self.pick([4, 8, 16]), "switchover": self.pick(["5 us", "10 us"]),
                         "service": self.pick(["gated", "1-limited", "exhaustive"])},
                "traffic": {"load": self.pick([0.3, 0.4, 0.5]), "frame": {"exponential": "500 byte"}},
                "deadline": self.deadline(2, 3, 4, 6)}

    def sensors(self) -> Json:
        stations = self.pick([12, 16, 20, 24, 32, 48])
        return {"ring": {"stations": stations, "switchover": "2 us"},
                "traffic": {"period": f"{stations * self.pick([0.2, 0.25]):g} ms", "frame": "1000 byte"},
                "deadline": f"{stations * self.pick([48, 56])} us"}

    def buffers(self) -> Json:
        return {**self.timed_token(self.pick([8, 16])), "deadline": self.deadline(50, 100),
                "traffic": {"load": self.pick([0.3, 0.5, 0.6]), "frame": "1500 byte",
                            "buffer": self.pick([8, 12, 20, 32])}}

    def drrn(self) -> Json:
        return {"ring": {"protocol": "drrn", "stations": self.pick([6, 8, 12]), "fibre": "2 km"},
                "traffic": {"load": self.pick([0.1, 0.2, 0.3]), "frame": MIXED_SIZES},
                "deadline": self.deadline(3, 5, 10)}

    def hardware(self) -> Json:
        return {**self.timed_token(self.pick([10, 20, 30])), "deadline": self.deadline(20, 50, 200),
                "traffic": {"load": self.pick([0.1, 0.3]), "frame": MIXED_SIZES},
                "network": {"topology": "dual-ring"}, "components": {"fibre": {"mtbf": "25 y"}},
                "repair_rate": "0.25 /h"}

    def target(self) -> Json:
        return {**self.timed_token(self.pick([10, 20])), "target": self.pick([1e-9, 1e-10, 1e-12]),
                "traffic": {"load": self.pick([0.2, 0.3, 0.4]), "frame": MIXED_SIZES}}

    def all(self) -> list[Callable[[], Json]]:
        return [self.office, self.server, self.control, self.voice, self.bursty, self.jumbo,
                self.textbook, self.sensors, self.buffers, self.drrn, self.hardware, self.target]


def answer_of(point: Json) -> str:
    if "target" in point:
        return f"{1e3 * (point['target']['deadline_s']['estimate'] or 0):.3g} ms"
    miss = point["misses"][0]
    return f"< {miss['high']:.1e}" if miss["negligible"] else f"{miss['estimate']:.2e}"


def main() -> None:
    arguments = sys.argv[1:] or ["1"]
    card = Scorecard()
    runs: list[Run] = []

    def report(name: str, run: Run) -> None:
        runs.append(run)
        card.judge(name, f"{answer_of(run.points[0]):<12}{run.seconds:5.1f} s {run.megabytes:5.0f} MB",
                   "answered", run.status == 0 and run.megabytes < MOST_MEGABYTES)

    print(f"Everyday studies on {processor()}")
    if arguments[0].isdigit():
        for kind in Kinds(int(arguments[0])).all():
            for number in (1, 2):
                report(f"{kind.__name__} {number}", run_study(kind()))
    else:
        for path in map(Path, arguments):
            report(path.stem, fddisim({}, study=path))
    quick = sum(run.status == 0 and run.seconds <= QUICK_SECONDS for run in runs)
    card.judge(f"answered within {QUICK_SECONDS} s", f"{quick} of {len(runs)}",
               f"{QUICK_SHARE:.0%}", quick >= QUICK_SHARE * len(runs) - 1e-9)
    card.exit()


if __name__ == "__main__":
    main()
