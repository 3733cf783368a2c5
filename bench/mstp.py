"""BACnet MS/TP: the time for a month of a bus, and `auto` against direct simulation.

Usage: bench/run mstp
"""

import math

from harness import Json, Scorecard, processor, run_study
from speed import SCHEDULERS, ns3, rate_of

MONTH_S = 30 * 86400
BUS: Json = {"protocol": "mstp", "rate": "76800 bit/s", "addresses": "0-29", "max_info_frames": {"0": 10}}
READS: Json = {"stations": 0, "period": "5 s", "message": 29, "frame": "23 byte", "reply": "29 byte"}
MONTHS: dict[str, Json] = {
    "idle": {"ring": BUS},
    "5.8 reads a second, bit errors": {"ring": BUS, "traffic": READS, "deadline": "1 s",
                                       "faults": {"bit_error_rate": 1e-7}},
    "saturated router": {"ring": BUS, "traffic": {"stations": 0, "saturated": True, "frame": "23 byte",
                                                  "reply": "29 byte"}},
}
# Each has a different main way to a miss, which is common enough for a direct run.
COMPARED: dict[str, Json] = {
    "lost attempts": {"ring": {**BUS, "max_manager": 29}, "traffic": READS, "faults": {"bit_error_rate": 2e-4}},
    "the router loses its place": {"ring": BUS, "traffic": READS, "faults": {"token_loss": 1e-2}},
    "nodes that die": {"ring": BUS, "traffic": READS, "faults": {"node_mtbf": "1 d"}},
    "queueing": {"ring": BUS, "traffic": {"load": 0.03, "frame": "23 byte", "reply": "29 byte"}, "deadline": "600 ms"},
}


def time_months(card: Scorecard) -> None:
    peer = max(rate_of(ns3("ns3_ring", 3e6, scheduler)) for scheduler in SCHEDULERS)
    for name, study in MONTHS.items():
        trial = run_study({**study, "estimator": {"method": "direct", "passes": 1e6}})
        passes = 30 * MONTH_S / trial.points[0]["rotation_s"]["mean"]
        run = run_study({**study, "estimator": {"method": "direct", "passes": round(passes), "max_time": "10 min"}},
                        "--threads", "1")
        card.judge(f"a month, {name}", f"{run.seconds:.2g} s, {run.megabytes:.0f} MB", "60 s, 100 MB",
                   run.seconds < 60 and run.megabytes < 100)
        card.note("  passes a second, over ns-3's", f"{run.rate / peer:.3g}x")


def first_miss(study: Json, method: str) -> Json:
    return dict(run_study({**study, "estimator": {"method": method, "precision": 0.07}}).points[0]["misses"][0])


def compare_methods(card: Scorecard) -> None:
    for name, study in COMPARED.items():
        direct = first_miss(study, "direct")
        for method in ("auto", "splitting"):
            miss = first_miss(study, method)
            error = math.hypot(miss["standard_error"], direct["standard_error"])
            card.judge(f"{name}: {method}, direct", f"{miss['estimate']:.3e}  {direct['estimate']:.3e}",
                       "within 4 s.e.", abs(miss["estimate"] - direct["estimate"]) < 4 * error)


def answer_rare_failures(card: Scorecard) -> None:
    studies: dict[str, Json] = {
        "lost attempts": {"ring": {**BUS, "max_manager": 29}, "faults": {"bit_error_rate": 1e-5}},
        "the router loses its place": {"ring": BUS, "faults": {"bit_error_rate": 1e-7}},
    }
    for name, study in studies.items():
        run = run_study({**study, "traffic": READS})
        point = run.points[0]
        card.judge(f"failed reads, {name}", f"{point['reads'][0]['failed']['estimate']:.2e} in {run.seconds:.2g} s",
                   "converged", point["converged"] and run.status == 0)


def main() -> None:
    print(f"BACnet MS/TP with 30 nodes on {processor()}")
    card = Scorecard()
    time_months(card)
    compare_methods(card)
    answer_rare_failures(card)
    card.exit()


if __name__ == "__main__":
    main()
