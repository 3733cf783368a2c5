"""Runs a slow call on a thread of its own, while the caller's thread waits.

The waiting thread runs Python, so Ctrl-C reaches it without a signal handler of ours, and callbacks
and the log stay on the caller's thread.
"""

import logging
import threading
from collections.abc import Callable
from concurrent import futures
from typing import TypeVar

from . import _core
from ._progress import Progress

Outcome = TypeVar("Outcome")

_LOG = logging.getLogger("fddisim")
_LOG.addHandler(logging.NullHandler())
# Often enough for a bar to look alive, and seldom enough to cost nothing.
_SECONDS_BETWEEN_LOOKS = 0.1


def decoded(text: bytes) -> str:
    """A text of the compiled runner. The name of a file in it need not be UTF-8."""
    return text.decode(errors="replace")


def _pass_on_log(watch: _core.Watch) -> None:
    for level, text in watch.take_log():
        _LOG.log(getattr(logging, level), "%s", decoded(text))


def wait_for(work: Callable[[_core.Watch], Outcome],
             on_progress: Callable[[Progress], object] | None = None) -> tuple[Outcome, bool]:
    """Returns what `work` returns, and whether Ctrl-C has cut it short.

    Any other exception in this thread stops the work too, and is raised once that has ended. A second
    Ctrl-C does not wait.
    """
    watch = _core.Watch()
    future: futures.Future[Outcome] = futures.Future()

    def do_work() -> None:
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(work(watch))
            except BaseException as error:
                future.set_exception(error)

    try:
        # The interpreter must not be torn down under the work, so that is never a daemon. It is
        # stopped instead, if only a daemon waits for it.
        threading.Thread(target=do_work, name="fddisim", daemon=False).start()
        while not futures.wait([future], _SECONDS_BETWEEN_LOOKS).done:
            if threading.current_thread().daemon and not threading.main_thread().is_alive():
                watch.stop()
            _pass_on_log(watch)
            if on_progress is not None and (fields := watch.progress()) is not None:
                on_progress(Progress(*fields))
    except BaseException as error:
        watch.stop()
        if future.cancel():
            raise
        futures.wait([future])
        if not isinstance(error, KeyboardInterrupt):
            raise
        return future.result(), True
    finally:
        _pass_on_log(watch)
    return future.result(), False
