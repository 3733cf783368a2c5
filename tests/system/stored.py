"""Opens the experiments and checkpoints of tests/stored, which stand for the files that users keep.

Usage: stored.py PROGRAM [--store FOLDER]

A folder is named format-N, and has experiments named COMMAND-NAME.yaml. --store gives each that has
none yet its result, its finished checkpoint and, if it is a sweep of rings, the checkpoint that a
kill in its last point would leave. A folder without experiments gets those of the newest other one.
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


def finished_points(checkpoint):
    """If a point is under way; and otherwise None. It looks for the keys in the CBOR."""
    return None if checkpoint.endswith(b"\x69under_way\x40") else checkpoint.count(b"\x66result")


def store(study):
    finished = study.with_suffix(".finished")
    saves = []
    with tempfile.TemporaryFile() as output:
        with subprocess.Popen(command(study, finished), stdout=output) as process:
            while process.poll() is None:
                if finished.exists() and (save := finished.read_bytes()) not in saves:
                    saves.append(save)
                time.sleep(0.005)
        if process.returncode != 0:
            sys.exit(f"{study}: status {process.returncode}")
        output.seek(0)
        result = json.load(output)
    for key in ("version", "boost", "timing"):
        del result[key]
    points = result["points"]
    if len(points) > 1 and "misses" in points[-1]:
        in_last = [save for save in saves if finished_points(save) == len(points) - 1]
        if not in_last:
            sys.exit(f"{study}: the last point ended before it was saved; make it longer")
        study.with_suffix(".killed").write_bytes(in_last[len(in_last) // 2])
    study.with_suffix(".json").write_text(json.dumps(result) + "\n")


def store_all(folder):
    folder.mkdir(exist_ok=True)
    if not any(folder.glob("*.yaml")):
        newest = max((own for own in STORED.iterdir() if own != folder), key=format_of)
        for study in newest.glob("*.yaml"):
            shutil.copy(study, folder)
    for study in folder.glob("*.yaml"):
        if not study.with_suffix(".json").exists():
            study.with_suffix(".finished").unlink(missing_ok=True)
            store(study)


def format_of(folder):
    return int(folder.name.removeprefix("format-"))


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
    stored_format = format_of(checkpoint.parent)
    if not checkpoint.read_bytes().startswith(b"fddisim checkpoint %d " % stored_format):
        yield "it does not have the format of its folder"
    with tempfile.TemporaryDirectory() as folder:
        arguments = command(checkpoint.with_suffix(".yaml"), shutil.copy(checkpoint, folder))
        # The first run writes the file anew, in the program's own format.
        run, again = (subprocess.run(arguments, capture_output=True, text=True, check=False)
                      for _ in range(2))
    if run.returncode != 0 or "going on from" not in run.stderr:
        yield f"status {run.returncode}: {run.stderr}"
        return
    old = json.loads(checkpoint.with_suffix(".json").read_text())
    new = json.loads(run.stdout)
    if again.stdout != run.stdout:
        yield f"it gives other results the second time: {again.stderr}"
    restarted = "starts again" in run.stderr
    if checkpoint.suffix == ".killed":
        if stored_format == 1 and not restarted:
            yield "nothing says that the last point starts again"
        # A later version may draw other random numbers for this point.
        before, now = (result["points"].pop()["misses"][0] for result in (old, new))
        error = math.hypot(before["standard_error"], now["standard_error"])
        if abs(now["estimate"] - before["estimate"]) > 4 * error:
            yield f"the last point was {before}, and is {now}"
    elif restarted:
        yield "a finished point starts again"
    yield from differences(old, new)


def main():
    folders = set(STORED.iterdir())
    if "--store" in sys.argv:
        folder = Path(sys.argv[-1]).resolve()
        store_all(folder)
        folders.add(folder)
    faults = []
    for folder in sorted(folders):
        checkpoints = [study.with_suffix(".finished") for study in folder.glob("*.yaml")]
        checkpoints += folder.glob("*.killed")
        faults += [f"{path}: {fault}" for path in checkpoints for fault in faults_of(path)]
        faults += [] if checkpoints else [f"{folder} is empty"]
        print(f"{folder.name}: {len(checkpoints)} checkpoints")
    print(*faults, f"{len(faults)} faults", sep="\n")
    return 1 if faults or not folders else 0


if __name__ == "__main__":
    sys.exit(main())
