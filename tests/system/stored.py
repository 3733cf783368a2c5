"""Opens the experiments and checkpoints of tests/stored, which stand for the files that users keep.

Usage: stored.py PROGRAM [--store FOLDER]

A folder has experiments named COMMAND-NAME.yaml. --store gives each its result, its finished
checkpoint and, if it is a sweep, the checkpoint of a run that was killed in its last point.
"""

import json
import math
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PROGRAM = str(Path(sys.argv[1]).resolve())
STORED = Path(__file__).resolve().parents[1] / "stored"


def command(study, checkpoint):
    """Every processor has the plain instruction set."""
    return [PROGRAM, study.name.split("-")[0], str(study), "--instruction-set", "plain",
            "--checkpoint", str(checkpoint), "--json", "-"]


def store(study):
    finished = study.with_suffix(".finished")
    result = json.loads(subprocess.check_output(command(study, finished)))
    seconds = result["timing"]["seconds"]
    for key in ("version", "boost", "timing"):
        del result[key]
    study.with_suffix(".json").write_text(json.dumps(result) + "\n")
    if len(result["points"]) > 1:
        with subprocess.Popen(command(study, study.with_suffix(".killed"))) as process:
            time.sleep(0.8 * seconds)
            process.kill()


def differences(old, new, place=""):
    """New fields are no difference."""
    if isinstance(old, dict) and isinstance(new, dict) and old.keys() <= new.keys():
        for key in old:
            yield from differences(old[key], new[key], f"{place}/{key}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new)):
            yield from differences(*pair, f"{place}/{index}")
    elif old != new:
        yield f"{place} was {old}, and is {new}"


def faults_of(checkpoint):
    with tempfile.TemporaryDirectory() as folder:
        run = subprocess.run(command(checkpoint.with_suffix(".yaml"), shutil.copy(checkpoint, folder)),
                             capture_output=True, text=True, check=False)
    if run.returncode != 0 or "going on from" not in run.stderr:
        yield f"status {run.returncode}: {run.stderr}"
        return
    old = json.loads(checkpoint.with_suffix(".json").read_text())
    new = json.loads(run.stdout)
    if checkpoint.suffix == ".killed":
        # A later version may draw other random numbers for the rest of the point.
        before, now = (result["points"].pop()["misses"][0] for result in (old, new))
        error = math.hypot(before["standard_error"], now["standard_error"])
        if abs(now["estimate"] - before["estimate"]) > 4 * error:
            yield f"the last point was {before}, and is {now}"
    yield from differences(old, new)


def main():
    if "--store" in sys.argv:
        for study in Path(sys.argv[-1]).glob("*.yaml"):
            store(study)
    checkpoints = sorted([*STORED.rglob("*.finished"), *STORED.rglob("*.killed")])
    faults = [f"{path}: {fault}" for path in checkpoints for fault in faults_of(path)]
    print(*faults, f"{len(checkpoints)} checkpoints, {len(faults)} faults", sep="\n")
    return 1 if faults or not checkpoints else 0


if __name__ == "__main__":
    sys.exit(main())
