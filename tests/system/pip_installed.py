"""Uses what pip has installed into a clean environment, and measures what a call costs.

Usage: pip_installed.py EXAMPLES
"""

import importlib.util
import json
import shutil
import statistics
import subprocess
import sys
import time
from pathlib import Path

import fddisim

MOST_SECONDS_ON_TOP = 0.005
EXAMPLES = Path(sys.argv[1])

assert importlib.util.find_spec("pandas") is None, "the environment is not clean"
package = Path(fddisim.__file__).parent
for installed in (package / "py.typed", package / "_core.pyi", Path(shutil.which("fddisim"))):
    assert installed.is_relative_to(sys.prefix) and installed.exists(), installed

for name, points in (("paper.yaml", 9), ("office.yaml", 1)):
    # A slow machine must not change a result.
    result = fddisim.run(EXAMPLES / name, set={"estimator.max_time": "1 h"})
    expected = json.loads(subprocess.check_output(
        ["fddisim", "run", EXAMPLES / name, "--set", "estimator.max_time=1 h", "--quiet", "--json", "-"]))
    assert result.satisfactory and len(result.json["points"]) == points, name
    assert {**result.json, "timing": None} == {**expected, "timing": None}, name
    print(f"{name}: the package and the command agree")


def seconds_of_call():
    """The processor and wall-clock time of a call with next to nothing to simulate."""
    processor, wall = time.process_time(), time.perf_counter()
    fddisim.run(EXAMPLES / "office.yaml", set={"estimator.method": "direct", "estimator.passes": 1000}, threads=1)
    return time.process_time() - processor, time.perf_counter() - wall


# Other processes lengthen the wall-clock time, so only its least shows whether a call waits.
processor, wall = zip(*(seconds_of_call() for _ in range(200)))
print(f"a call takes {1000 * statistics.median(processor):.1f} ms of processor time, and {1000 * min(wall):.1f} ms")
assert max(statistics.median(processor), min(wall)) < MOST_SECONDS_ON_TOP
