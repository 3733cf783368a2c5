"""What the benchmarks share: running fddisim, and judging figures against their targets."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build" / "release"
MIDDLE_CELL = ROOT / "bench" / "middle-cell.yaml"

Json = dict[str, Any]
Settings = Mapping[str, object]


@dataclass(frozen=True)
class Run:
    """What a run of fddisim wrote, its peak memory, and its exit status."""

    result: Json
    megabytes: float
    status: int

    @property
    def points(self) -> list[Json]:
        return list(self.result["points"])

    @property
    def seconds(self) -> float:
        return float(self.result["timing"]["seconds"])

    @property
    def rate(self) -> float:
        """Token passes a second. Pilots and warm-ups count in the time, but not in the passes."""
        return float(sum(point["token_passes"] for point in self.points)) / self.seconds


def fddisim(settings: Settings, *flags: str, study: Path = MIDDLE_CELL) -> Run:
    command = [str(BUILD / "fddisim"), "run", str(study), "--quiet", "--json", "-", *flags]
    for key, value in settings.items():
        command += ["--set", f"{key}={value}"]
    process = subprocess.run(["/usr/bin/time", "--format", "%M", *command], capture_output=True,
                             text=True, check=False)
    if process.returncode not in (0, 3):
        sys.exit(f"this failed: {' '.join(command)}\n{process.stderr}")
    return Run(json.loads(process.stdout), int(process.stderr.split()[-1]) / 1024,
               process.returncode)


def run_study(study: Json, *flags: str) -> Run:
    """Runs an experiment that has no file. JSON is YAML too."""
    with tempfile.NamedTemporaryFile("w", suffix=".yaml") as file:
        json.dump(study, file)
        file.flush()
        return fddisim({}, *flags, study=Path(file.name))


def overloaded(study: Json) -> bool:
    """Whether `check` refuses an experiment for its load."""
    command = [str(BUILD / "fddisim"), "check", "/dev/stdin"]
    done = subprocess.run(command, input=json.dumps(study), capture_output=True, text=True, check=False)
    return done.returncode == 2 and "overloaded" in done.stderr


def processor() -> str:
    """With its family, since a virtual machine may give several generations one name."""
    lines = [line.partition(":") for line in Path("/proc/cpuinfo").read_text().splitlines()]
    fields = {key.strip(): value.strip() for key, _, value in lines}
    name = fields.get("model name", "an unknown processor")
    return f"{name} (family {fields.get('cpu family', 'unknown')}), {os.cpu_count()} threads"


class Scorecard:
    """Prints a line for each figure, and remembers whether all met their targets."""

    def __init__(self) -> None:
        self.all_met = True

    def note(self, name: str, figure: str) -> None:
        print(f"  {name:<52}{figure}", flush=True)

    def judge(self, name: str, figure: str, target: str, met: bool) -> None:
        self.note(name, f"{figure:<34}{target:<16}{'ok' if met else 'MISSED'}")
        self.all_met = self.all_met and met

    def exit(self) -> None:
        sys.exit(0 if self.all_met else 1)
