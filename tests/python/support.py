"""What the tests of the Python package share. CTest names the program and the package's folder."""

import copy
import json
import os
import subprocess
import sys
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
PROGRAM = os.environ["FDDISIM_PROGRAM"]

_RING = {"ring": {"stations": 5, "switchover": "4 us"}, "traffic": {"load": 0.5, "frame": "2560 bit"},
         "deadline": "0.1 ms", "estimator": {"method": "direct", "precision": 0.2}}
# With these, the ring runs until it is stopped.
ENDLESS = {"estimator.precision": 1e-9, "estimator.max_time": "10 min"}


def ring():
    """A study that takes some milliseconds."""
    return copy.deepcopy(_RING)


def saved(study, folder):
    """JSON is YAML too."""
    path = folder / "study.yaml"
    path.write_text(json.dumps(study, indent=1))
    return path


def command(*arguments):
    return subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, text=True, check=False)


def json_of_command(*arguments):
    done = command(*arguments, "--json", "-")
    assert done.returncode in (0, 3), done.stderr
    return json.loads(done.stdout)


def untimed(document):
    return {key: value for key, value in document.items() if key != "timing"}


def in_new_interpreter(script):
    """Runs a script that may import this module, and returns the finished process."""
    return subprocess.run([sys.executable, "-B", "-c", script], cwd=Path(__file__).parent, capture_output=True,
                          text=True, check=False, timeout=300)
