"""Token passes and frames a second on one thread: fddisim against ns-3, and against itself.

Every contestant runs once in each of several rounds, so that a drift in the machine's speed falls
on all alike. Each ratio is the median of its rounds.

Usage: bench/run speed [ROUNDS]
"""

import json
import math
import statistics
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from harness import BUILD, ROOT, Json, Run, Scorecard, Settings, fddisim, processor

SCHEDULERS = ["Map", "Heap", "List", "Calendar", "PriorityQueue"]
# Times ns-3, for each instruction set.
VECTOR_TARGETS = {"avx512": {"published ring": 1000, "Injection Simulation": 750, "general kernel": 300},
                  "avx2": {"published ring": 350, "Injection Simulation": 280, "general kernel": 170}}
VECTOR_RUNS: dict[str, tuple[float, Settings]] = {
    "published ring": (3e9, {}),
    "Injection Simulation": (3e9, {"estimator.method": "injection", "estimator.affected_passes": 1000}),
    "general kernel": (1.5e9, {"traffic.frame": "{exponential: 2560 bit}"}),
}
MAC_LOSS = 1e-7
MAC_DEADLINE_US = 200


@dataclass(frozen=True)
class MacRing:
    stations: int
    load: float
    passes: float
    target: int  # times the polling peer, pass for pass

    @property
    def name(self) -> str:
        return f"{self.stations} stations, load {self.load}"


MAC_RINGS = [MacRing(10, 0.4, 1.5e8, 20), MacRing(30, 0.2, 8e8, 90), MacRing(60, 0.05, 5e9, 500)]


def ns3(program: str, passes: float, scheduler: str, *arguments: float) -> Json:
    command = [str(BUILD / program), str(passes), f"ns3::{scheduler}Scheduler", *map(str, arguments)]
    return dict(json.loads(subprocess.check_output(command)))


def ns3_mac(ring: MacRing, passes: float, scheduler: str, token_loss: float = MAC_LOSS) -> Json:
    return ns3("ns3_mac", passes, scheduler, ring.stations, ring.load, token_loss, MAC_DEADLINE_US)


def rate_of(result: Json) -> float:
    return float(result["token_passes"] / result["seconds"])


def direct(passes: float, *flags: str, threads: int = 1, changes: Settings | None = None) -> Run:
    settings = {"estimator.method": "direct", "estimator.passes": passes, **(changes or {})}
    return fddisim(settings, "--threads", str(threads), *flags)


def mac(ring: MacRing, token_loss: float = MAC_LOSS) -> Run:
    settings = {"estimator.method": "direct", "estimator.passes": ring.passes, "ring.stations": ring.stations,
                "traffic.load": ring.load, "faults.token_loss": token_loss}
    return fddisim(settings, "--threads", "1", study=ROOT / "bench" / "timed-token.yaml")


def recoveries_a_second(stations: int) -> float:
    """The ring is all but idle, and loses its token once in 100 rotations."""
    token_loss = 0.01 / stations
    return token_loss * mac(MacRing(stations, 0.001, 4e8, 0), token_loss).rate


def frames_in_a_pass(ring: MacRing, scheduler: str) -> float:
    batches = ns3_mac(ring, 1e7, scheduler)["batches"]
    return float(sum(batch["frames"] for batch in batches) / (1e7 * len(batches) / (len(batches) + 1)))


def can_run(instruction_set: str) -> bool:
    return instruction_set in subprocess.check_output([BUILD / "fddisim", "run", "--help"], text=True)


def compare_answers(card: Scorecard, ring: str, peer: Json, ours: Run) -> None:
    batches, point = peer["batches"], ours.points[0]
    frames = sum(batch["frames"] for batch in batches)
    for name, key, own in [("miss probability", "misses", point["misses"][0]),
                           ("mean wait in seconds", "wait_s", point["mean_wait_s"])]:
        theirs = sum(batch[key] for batch in batches) / frames
        spread = statistics.stdev(batch[key] - theirs * batch["frames"] for batch in batches)
        error = math.hypot(spread * math.sqrt(len(batches)) / frames, own["standard_error"])
        card.judge(f"{ring}: {name}", f"{theirs:.4e}  {own['estimate']:.4e}", "within 4 s.e.",
                   abs(theirs - own["estimate"]) <= 4 * error)


def contestants(scheduler: str, sets: list[str]) -> dict[str, Callable[[], float]]:
    event = {"estimator.engine": "event"}
    large = {"ring.stations": 200}

    def on_lanes(name: str, run: str) -> float:
        passes, changes = VECTOR_RUNS[run]
        return direct(passes, "--instruction-set", name, changes=changes).rate

    def mac_rate(ring: MacRing) -> float:
        return mac(ring).rate

    def peer_rate(ring: MacRing) -> float:
        return rate_of(ns3_mac(ring, 4e6, scheduler))

    return {
        **{f"{run}, {name}": partial(on_lanes, name, run) for name in sets for run in VECTOR_RUNS},
        "ns-3": lambda: rate_of(ns3("ns3_ring", 6e6, scheduler)),
        **{ring.name: partial(mac_rate, ring) for ring in MAC_RINGS},
        **{f"ns-3, {ring.name}": partial(peer_rate, ring) for ring in MAC_RINGS},
        **{f"recoveries, {size}": partial(recoveries_a_second, size) for size in (50, 500)},
        "vector": lambda: direct(3e9).rate,
        "vector, 2 threads": lambda: direct(6e9, threads=2).rate,
        "vector, 200": lambda: direct(3e9, changes=large).rate,
        "event": lambda: direct(5e7, changes=event).rate,
        "event, 2 threads": lambda: direct(1e8, threads=2, changes=event).rate,
        "event, 200": lambda: direct(5e7, changes={**event, **large}).rate,
    }


class Rounds:
    """The rate of each contestant in each round."""

    def __init__(self, field: dict[str, Callable[[], float]], count: int) -> None:
        self.rounds = [{name: run() for name, run in field.items()} for _ in range(count)]

    def millions(self, name: str) -> float:
        return statistics.median(rates[name] for rates in self.rounds) / 1e6

    def ratio(self, name: str, peer: str) -> float:
        return statistics.median(rates[name] / rates[peer] for rates in self.rounds)

    def judge(self, card: Scorecard, name: str, target: int) -> None:
        ratio = self.ratio(name, "ns-3")
        card.judge(name, f"{self.millions(name):8.1f} M/s {ratio:8.1f}x ns-3", f"{target}x", ratio >= target)


def judge_mac(card: Scorecard, rounds: Rounds, scheduler: str) -> None:
    print("The timed-token MAC: passes a second against the polling peer")
    for ring in MAC_RINGS:
        rounds.judge(card, ring.name, ring.target)
    print("The same: frames a second against the timed-token peer, which makes every idle pass")
    frames = {ring: frames_in_a_pass(ring, scheduler) for ring in MAC_RINGS}
    for ring, share in frames.items():
        peer = f"ns-3, {ring.name}"
        card.note(f"{ring.name}, {1 / share:.0f} passes a frame",
                  f"{share * rounds.millions(ring.name):8.2f} M/s {rounds.ratio(ring.name, peer):8.1f}x "
                  f"ns-3's {share * rounds.millions(peer):.3f} M/s")
    first, third = MAC_RINGS[0], MAC_RINGS[-1]
    cost = rounds.ratio(first.name, third.name) * frames[first] / frames[third]
    card.judge("cost of a frame, third ring against first", f"{cost:.2f}x", "at most 2x", cost <= 2)
    cost = rounds.ratio("recoveries, 50", "recoveries, 500")
    card.judge("cost of a recovery, 500 stations against 50",
               f"{cost:.2f}x, of {1 / rounds.millions('recoveries, 50'):.1f} us", "at most 10x", cost <= 10)


def judge_scaling(card: Scorecard, rounds: Rounds) -> None:
    print("Scaling")
    for engine in ("vector", "event"):
        gain = rounds.ratio(f"{engine}, 2 threads", engine)
        card.judge(f"{engine}: two threads against one", f"{gain:.2f}x", "1.8x", gain >= 1.8)
        cost = rounds.ratio(engine, f"{engine}, 200")
        card.judge(f"{engine}: cost of a pass, 200 stations against 20", f"{cost:.2f}x", "under 2x", cost < 2)
    short, long = (direct(passes, threads=2, changes={"ring.stations": 1000}).megabytes for passes in (1e9, 1e10))
    card.judge("memory for 1000 stations, 1e9 and 1e10 passes", f"{short:.0f} MB, {long:.0f} MB",
               "under 200, flat", long < 200 and long < 1.1 * short + 1)
    short, long = (mac(MacRing(60, 0.05, passes, 0)).megabytes for passes in (1e9, 2e10))
    card.judge("memory of the third ring, 1e9 and 2e10 passes", f"{short:.0f} MB, {long:.0f} MB", "flat",
               long < 1.1 * short + 1)


def main() -> None:
    card = Scorecard()
    scheduler = max(SCHEDULERS, key=lambda name: rate_of(ns3("ns3_ring", 2e6, name)))
    print(f"On {processor()}. The peer is ns-3 with its fastest scheduler here, {scheduler}Scheduler.")
    print("The answers of ns-3 and of fddisim")
    compare_answers(card, "published ring", ns3("ns3_ring", 5e7, scheduler), direct(3e9))
    # Losses are common enough here to cause a good part of the misses.
    compare_answers(card, "timed token", ns3_mac(MAC_RINGS[0], 4e7, scheduler, 5e-5), mac(MAC_RINGS[0], 5e-5))

    sets = [name for name in VECTOR_TARGETS if can_run(name)]
    rounds = Rounds(contestants(scheduler, sets), int(sys.argv[1]) if len(sys.argv) > 1 else 5)
    print("The polling ring: passes a second, with faults and all statistics")
    card.note("ns-3", f"{rounds.millions('ns-3'):8.1f} M/s")
    rounds.judge(card, "event", 3)
    for name in sets:
        for run, target in VECTOR_TARGETS[name].items():
            rounds.judge(card, f"{run}, {name}", target)
    judge_mac(card, rounds, scheduler)
    judge_scaling(card, rounds)
    card.exit()


if __name__ == "__main__":
    main()
