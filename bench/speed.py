"""Token passes a second on the middle cell: fddisim against ns-3, and against itself.

Every contestant runs once in each of several rounds, so that a drift in the machine's speed falls
on all alike. Each ratio is the median of its rounds.
"""

import json
import math
import statistics
import subprocess
from collections.abc import Callable
from functools import partial

from harness import BUILD, ROOT, Json, Run, Scorecard, Settings, fddisim

ROUNDS = 5
SCHEDULERS = ["Map", "Heap", "List", "Calendar", "PriorityQueue"]  # ns-3's default comes first
VECTOR_TARGETS = {"avx512": 600, "avx2": 200}


def ns3(passes: float, scheduler: str) -> Json:
    command = [str(BUILD / "ns3_ring"), str(passes), f"ns3::{scheduler}Scheduler"]
    return dict(json.loads(subprocess.check_output(command)))


def ns3_rate(scheduler: str, passes: float = 1e7) -> float:
    result = ns3(passes, scheduler)
    return float(result["token_passes"] / result["seconds"])


def direct(passes: float, *flags: str, threads: int = 1, changes: Settings | None = None) -> Run:
    settings = {"estimator.method": "direct", "estimator.passes": passes, **(changes or {})}
    return fddisim(settings, "--threads", str(threads), *flags)


def mac(stations: int, token_loss: float) -> float:
    """The rings differ only in size: a hop takes 4.22 us, and a pass sends as many frames."""
    settings = {"estimator.method": "direct", "estimator.passes": 2e7, "ring.stations": stations,
                "ring.fibre": f"{0.712 * stations} km", "faults.token_loss": token_loss}
    return fddisim(settings, "--threads", "1", study=ROOT / "bench" / "timed-token.yaml").rate


def can_run(instruction_set: str) -> bool:
    return instruction_set in subprocess.check_output([BUILD / "fddisim", "run", "--help"], text=True)


def compare_answers(card: Scorecard, scheduler: str) -> None:
    batches = ns3(2e8, scheduler)["batches"]
    ours = direct(1e10).points[0]
    frames = sum(batch["frames"] for batch in batches)
    for name, key, own in [("miss probability", "misses", ours["misses"][0]),
                           ("mean wait in seconds", "wait_s", ours["mean_wait_s"])]:
        theirs = sum(batch[key] for batch in batches) / frames
        spread = statistics.stdev(batch[key] - theirs * batch["frames"] for batch in batches)
        error = math.hypot(spread * math.sqrt(len(batches)) / frames, own["standard_error"])
        card.judge(f"{name}, ns-3 and fddisim", f"{theirs:.4e}  {own['estimate']:.4e}",
                   "within 4 s.e.", abs(theirs - own["estimate"]) <= 4 * error)


def contestants(scheduler: str, sets: list[str]) -> dict[str, Callable[[], float]]:
    event = {"estimator.engine": "event"}
    large = {"ring.stations": 200}
    injection = {"estimator.method": "injection", "estimator.affected_passes": 1000}

    def on_instruction_set(name: str) -> float:
        return direct(8e9, "--instruction-set", name).rate

    return {
        "ns-3": lambda: ns3_rate(scheduler),
        "ns-3 default": lambda: ns3_rate(SCHEDULERS[0]),
        **{name: partial(on_instruction_set, name) for name in sets},
        "vector": lambda: direct(1e10).rate,
        "vector, 2 threads": lambda: direct(2e10, threads=2).rate,
        "vector, 200": lambda: direct(1e10, changes=large).rate,
        "injection": lambda: direct(8e9, changes=injection).rate,
        "general": lambda: direct(1e9, changes={"traffic.frame": "{exponential: 2560 bit}"}).rate,
        "event": lambda: direct(5e7, changes=event).rate,
        "event, 2 threads": lambda: direct(1e8, threads=2, changes=event).rate,
        # One rotation in a thousand loses the token, as in the middle cell.
        **{f"MAC, {size}": partial(mac, size, 1e-3 / size) for size in (20, 50, 500)},
        **{f"lossy MAC, {size}": partial(mac, size, 5e-5) for size in (50, 500)},
        "event, 200": lambda: direct(5e7, changes={**event, **large}).rate,
    }


def main() -> None:
    card = Scorecard()
    scheduler = max(SCHEDULERS, key=lambda name: ns3_rate(name, 3e6))
    print(f"The peer is ns-3 with its fastest scheduler here, {scheduler}Scheduler.")
    compare_answers(card, scheduler)

    sets = [name for name in VECTOR_TARGETS if can_run(name)]
    field = contestants(scheduler, sets)
    rounds = [{name: run() for name, run in field.items()} for _ in range(ROUNDS)]

    def ratio(name: str, peer: str) -> float:
        return statistics.median(rates[name] / rates[peer] for rates in rounds)

    def against_ns3(name: str) -> str:
        millions = statistics.median(rates[name] for rates in rounds) / 1e6
        return f"{millions:8.1f} M/s {ratio(name, 'ns-3'):8.1f}x ns-3"

    print("Token passes a second on one thread, with faults and all statistics")
    card.note("ns-3", against_ns3("ns-3"))
    card.note("ns-3 with its default scheduler", against_ns3("ns-3 default"))
    card.judge("event kernel", against_ns3("event"), "3x", ratio("event", "ns-3") >= 3)
    card.judge("timed-token MAC", against_ns3("MAC, 20"), "2x", ratio("MAC, 20", "ns-3") >= 2)
    for name in sets:
        card.judge(f"vector engine, {name}", against_ns3(name), f"{VECTOR_TARGETS[name]}x",
                   ratio(name, "ns-3") >= VECTOR_TARGETS[name])
    card.note("vector engine, over ns-3's default scheduler", f"{ratio('vector', 'ns-3 default'):21.1f}x")
    card.note("vector engine, Injection Simulation", against_ns3("injection"))
    card.note("vector engine, exponential frames (general kernel)", against_ns3("general"))

    print("Scaling")
    for engine in ("vector", "event"):
        gain = ratio(f"{engine}, 2 threads", engine)
        card.judge(f"{engine}: two threads against one", f"{gain:.2f}x", "1.8x", gain >= 1.8)
        cost = ratio(engine, f"{engine}, 200")
        card.judge(f"{engine}: cost of a pass, 200 stations against 20", f"{cost:.2f}x", "under 2x",
                   cost < 2)
    cost = ratio("MAC, 50", "MAC, 500")
    card.judge("MAC: cost of a pass, 500 stations against 50", f"{cost:.2f}x", "under 2x", cost < 2)
    card.note("the same, with 5e-5 losses a pass in both", f"{ratio('lossy MAC, 50', 'lossy MAC, 500'):.2f}x")
    short, long = (direct(passes, threads=2, changes={"ring.stations": 1000}).megabytes
                   for passes in (2e9, 4e10))
    card.judge("memory for 1000 stations, 2e9 and 4e10 passes", f"{short:.0f} MB, {long:.0f} MB",
               "under 200, flat", long < 200 and long < 1.1 * short + 1)
    card.exit()


if __name__ == "__main__":
    main()
