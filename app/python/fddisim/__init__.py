"""Deadline misses on token rings, and the reliability of networks.

    import fddisim

    result = fddisim.run("ring.yaml", set={"traffic.load": 0.6}, seed=2)
    result.json          # a dict, equal to what --json writes
    result.to_pandas()   # a table, with swept values as numbers

Nothing is printed unless it is asked for. The logger "fddisim" gets each decision of the method at
level DEBUG, and news of the checkpoint at INFO and WARNING.
"""

from . import _core
from ._commands import check, compare, run, trace
from ._errors import InputError, Interrupted
from ._progress import Progress
from ._results import Result, Review, Trace

__all__ = ["InputError", "Interrupted", "Progress", "Result", "Review", "Trace", "check", "compare", "run", "trace"]
__version__: str = _core.version
