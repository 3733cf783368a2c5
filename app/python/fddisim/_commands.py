"""The commands of the program, as functions."""

import sys
from collections.abc import Callable, Mapping
from typing import Any, SupportsIndex

from . import _core
from ._errors import InputError, Interrupted
from ._progress import Bar, Progress
from ._results import Result, Review, Trace
from ._settings import FilePath, Study, file_path, load, plain, refuse, whole_number
from ._waiting import wait_for

OnProgress = bool | Callable[[Progress], object]


def _sweep(study: _core.Study, compares: bool, threads: SupportsIndex | None, checkpoint: FilePath | None,
           progress: OnProgress) -> Result:
    count = 0 if threads is None else whole_number("threads", threads, _core.most_threads)
    path = b"" if checkpoint is None else file_path("checkpoint", checkpoint)
    bar = Bar()
    on_progress = progress if callable(progress) else bar if progress else None
    try:
        sweep, stopped = wait_for(lambda watch: study.run(compares, count, path, watch), on_progress)
    finally:
        bar.erase()
    if stopped:
        raise Interrupted(Result(sweep))
    return Result(sweep)


def run(study: Study, *, set: Mapping[str, Any] | None = None, seed: SupportsIndex | None = None,
        threads: SupportsIndex | None = None, checkpoint: FilePath | None = None,
        progress: OnProgress = False) -> Result:
    """Runs every point of a study, as `fddisim run` does. Other Python threads go on meanwhile.

    A point that misses its precision raises nothing, so look at the result's `satisfactory`.

    Args:
        study: The path of an experiment file, or a dict with the same keys. Files that a dict names
            are relative to the working directory.
        set: Settings to change, by dotted key, such as {"traffic.load": 0.6}. None removes a key.
        seed: The seed of the random numbers, in place of the study's.
        threads: By default all processors are used. The number changes no result.
        checkpoint: A file to save the work in as it goes. If it is there, the run goes on from it.
        progress: True draws a bar on standard error. A function is called with a `Progress` ten times
            a second, on the caller's thread; if it raises, the run stops.

    Raises:
        InputError: The study or an argument is bad, or the checkpoint is that of another study.
        Interrupted: Ctrl-C was pressed. Its `result` has what is known so far.
        OSError: The checkpoint cannot be created.
    """
    return _sweep(load(_core.Purpose.run, study, set, seed), False, threads, checkpoint, progress)


def compare(study: Study, *, set: Mapping[str, Any] | None = None, seed: SupportsIndex | None = None,
            threads: SupportsIndex | None = None, checkpoint: FilePath | None = None,
            progress: OnProgress = False) -> Result:
    """Runs each point of a ring directly and by the fast methods, as `fddisim compare` does.

    It takes and raises the same as `run`.
    """
    return _sweep(load(_core.Purpose.compare, study, set, seed), True, threads, checkpoint, progress)


def check(study: Study, *, set: Mapping[str, Any] | None = None, seed: SupportsIndex | None = None) -> Review:
    """Validates a study without running it, as `fddisim check` does. The arguments are those of `run`.

    Raises:
        InputError: The study is bad, or all its points are overloaded.
    """
    return Review(*load(_core.Purpose.check, study, set, seed).check())


def _time(place: str, time: str | None) -> str:
    if time is not None and not (isinstance(time, str) and time):
        refuse(place, "a time with its unit, such as '40 ms'", time)
    return str(plain(time or "", place))


def trace(study: Study, *, set: Mapping[str, Any] | None = None, seed: SupportsIndex | None = None,
          start: str | None = None, until: str | None = None, first_miss: bool = False,
          point: SupportsIndex = 1) -> Trace:
    """Shows one ring event by event, as `fddisim trace` does.

    Args:
        study, set, seed: As for `run`.
        start, until: The span to show, such as "40 ms", as with `--from` and `--until`. By default
            it is chosen to suit the ring.
        first_miss: Show what led up to the first frame that misses its deadline, in place of a span.
        point: The point of the sweep, counted from 1.

    Raises:
        InputError: The study or an argument is bad.
        Interrupted: Ctrl-C was pressed. Its `result` has the trace so far.
    """
    span = _time("start", start), _time("until", until)
    if first_miss and any(span):
        raise InputError("first_miss: it chooses its own span, so leave out start and until")
    number = whole_number("point", point, sys.maxsize)
    loaded = load(_core.Purpose.trace, study, set, seed)
    traced, stopped = wait_for(lambda watch: loaded.trace(*span, bool(first_miss), number, watch))
    if stopped:
        raise Interrupted(Trace(traced))
    return Trace(traced)
