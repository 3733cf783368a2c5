"""The exceptions of the package."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._results import Result, Trace


class InputError(ValueError):
    """Bad input. Its text has the place, the cause and, where there is one, the likely fix."""

    __module__ = "fddisim"


class Interrupted(KeyboardInterrupt):
    """Ctrl-C has stopped a run or a trace. `result` has what was known by then."""

    __module__ = "fddisim"

    def __init__(self, result: Result | Trace) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return "what is known so far is in this exception's `result`"
