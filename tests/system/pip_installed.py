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


def seconds_on_top():
    """All of a call but the simulation. The command, too, reads the file and writes the results."""
    start = time.perf_counter()
    result = fddisim.run(EXAMPLES / "office.yaml", set={"estimator.method": "direct", "estimator.passes": 1000})
    return time.perf_counter() - start - result.json["timing"]["seconds"]


on_top = statistics.median(seconds_on_top() for _ in range(200))
print(f"a call takes {1000 * on_top:.2f} ms beside its simulation")
assert on_top < MOST_SECONDS_ON_TOP
