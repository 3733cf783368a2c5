"""Is a protocol really one folder? PROGRAM is built with tests/protocols/toy, and without the DRRN.

Usage: toy_protocol.py PROGRAM
"""

import csv
import io
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

PROGRAM = sys.argv[1]
# Each station is offered 2000 frames a second, and has one slot in 200 us.
STUDY = """
ring: {protocol: toy, stations: 4}
traffic: {load: 0.32, frame: 500 byte}
deadline: 1.2 ms
faults: {token_loss: 1.0e-5, pause: 1.5 ms}
estimator: {precision: 0.05}
"""
ROTATION, RATE = 200e-6, 2000


def fddisim(command, *flags, status=0, study=STUDY):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "toy.yaml"
        path.write_text(study)
        words = [word for flag in flags for word in (["--set", flag] if "=" in flag else [flag])]
        done = subprocess.run([PROGRAM, command, path, *words], capture_output=True, encoding="latin-1")
    assert done.returncode == status, (flags, done.stdout, done.stderr)
    return done.stdout if status == 0 else done.stderr


def point_of(*settings):
    return json.loads(fddisim("run", "--json", "-", *settings))["points"][0]


def exact_tail(deadline):
    """P(wait > deadline) without losses: an M/D/1 wait (Erlang's formula) plus a uniform part of a rotation."""
    def below(time):
        lags = (RATE * (count * ROTATION - time) for count in range(int(time / ROTATION) + 1))
        return (1 - RATE * ROTATION) * sum(lag ** count / math.factorial(count) * math.exp(-lag)
                                           for count, lag in enumerate(lags))
    steps = 400
    return sum(1 - below(deadline - (step + 0.5) / steps * ROTATION) for step in range(steps)) / steps


def check_estimators():
    direct = point_of("estimator.method=direct")["misses"][0]
    for method in ("auto", "injection", "strata", "splitting"):
        point = point_of(f"estimator.method={method}")
        miss = point["misses"][0]
        assert method in ("auto", point["method"]) and point["converged"], point
        spread = math.hypot(miss["standard_error"], direct["standard_error"])
        assert abs(miss["estimate"] - direct["estimate"]) < 4 * spread < 0.25 * direct["estimate"], (method, miss)
    rare = point_of("faults.token_loss=0", "deadline=2.6 ms", "estimator.precision=0.1")
    miss, truth = rare["misses"][0], exact_tail(2.6e-3)
    assert rare["method"] == "splitting" and truth < 1e-8, (rare, truth)
    assert abs(miss["estimate"] - truth) < 4 * miss["standard_error"] < 0.3 * truth, (miss, truth)


def check_metrics():
    calm = ("faults.token_loss=0", "deadline=null", "estimator.precision=0.005")
    point = point_of(*calm)
    assert any(check["name"] == "mean wait without losses" and check["agrees"] for check in point["checks"]), point
    unused = point["slots"]["unused_share"]["estimate"]
    assert abs(unused - (1 - RATE * ROTATION)) < 0.01, unused
    assert abs(point["slots_per_s"]["unused"]["estimate"] * ROTATION / 4 - unused) < 0.01, point
    row = next(csv.DictReader(io.StringIO(fddisim("run", "--csv", "-", *calm))))
    assert float(row["unused_slots"]) == unused
    assert "Slots\n  unused\n  60 %" in fddisim("run", "--verbose", *calm)
    assert "share of slots" in fddisim("run", "--html", "-", "sweep.traffic.load=[0.1, 0.2]", *calm)
    assert json.loads(fddisim("check", "--json", "-"))["points"][0]["idle_rotation_s"] == ROTATION


def check_trace():
    assert "A toy ring of 4 stations" in fddisim("trace")
    assert "MISS" in fddisim("trace", "--first-miss")
    assert "leaves its slot empty" in fddisim("trace")
    assert "slot_unused" in {event["event"] for event in json.loads(fddisim("trace", "--json", "-"))["events"]}
    assert 'class="token"' in fddisim("trace", "--html", "-")
    assert "flow1" in fddisim("trace", "--pcap", "-")


def check_keys():
    def generated(what):
        return subprocess.check_output([PROGRAM, "generate", what], text=True)
    ring = json.loads(generated("schema"))["properties"]["ring"]["properties"]
    names = ring["protocol"]["anyOf"][0]["enum"]
    assert "toy" in names and "drrn" not in names
    assert ring["slot"]["default"] == "50 us" and "stays at each station" in ring["slot"]["description"]
    assert "mfct" not in ring
    assert all("ring.slot" in generated(what) for what in ("keys", "man", "bash", "zsh"))
    for setting, message in {"ring.tvx=3 ms": "does not apply to toy", "network={topology: dual-ring}": "no hardware",
                             "faults.script={fault: claim, at: 1 ms}": "does not apply to toy",
                             "estimator.engine=vector": "vector engine", "ring.slot=5 us": "outlast",
                             "ring.protocol=drrn": "one of " + ", ".join(names),
                             "traffic.load=0.9": "overloaded"}.items():
        assert message in fddisim("check", setting, status=2), setting
    fddisim("run", study="{ring: {protocol: timed-token, stations: 4}, traffic: {load: 0.2, frame: 500 byte}}")


check_keys()
check_trace()
check_metrics()
check_estimators()
