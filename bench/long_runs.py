"""What a checkpoint costs, and what sharing a run over MPI ranks costs and gains."""

import json
import os
import subprocess
import tempfile
from pathlib import Path
from statistics import median

from harness import BUILD, MIDDLE_CELL, Json, Scorecard

REPEATS = 15  # a run takes seconds, and its time varies by more than the margins of the targets
MPIRUN = ["mpirun", *(["--allow-run-as-root"] if os.geteuid() == 0 else []), "-n", "2"]
RUN = [str(BUILD / "fddisim"), "run", str(MIDDLE_CELL), "--quiet", "--json", "-",
       "--set", "estimator.method=direct", "--set", "estimator.passes=6e9", "--threads", "1"]


def output_of(command: list[str]) -> Json:
    return dict(json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout))


def seconds_of(command: list[str]) -> float:
    return float(output_of(command)["timing"]["seconds"])


def one_turn() -> Json:
    with tempfile.TemporaryDirectory() as folder:
        checkpoint = Path(folder) / "work"
        alone = seconds_of(RUN)
        return {"gain": alone / seconds_of([*MPIRUN, *RUN]),
                "saving": seconds_of([*RUN, "--checkpoint", str(checkpoint)]) / alone,
                "checkpoint_bytes": checkpoint.stat().st_size,
                **output_of([*MPIRUN, str(BUILD / "rounds")])}


if __name__ == "__main__":
    turns = [one_turn() for _ in range(REPEATS)]
    figures = {name: median(turn[name] for turn in turns) for name in turns[0]}
    card = Scorecard()
    card.judge("Two ranks against one thread", f"{figures['gain']:.2f}", "at least 1.8",
               figures["gain"] >= 1.8)
    card.judge("Time with a checkpoint over that without", f"{figures['saving']:.3f}",
               "under 1.05", figures["saving"] < 1.05)
    card.note("The finished checkpoint", f"{figures['checkpoint_bytes']} bytes")
    card.note(f"Rank 0's time for a unit of {figures['result_bytes']} bytes",
              f"{1e6 * figures['unit_s']:.1f} us")
    card.note("An empty round", f"{1e6 * figures['round_s']:.0f} us")
    card.exit()
