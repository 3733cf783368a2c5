"""How a run stands, and the bar that shows it."""

import sys
from dataclasses import dataclass


@dataclass(frozen=True)
class Progress:
    """How a run stands. As a text, it is the line that the command shows."""

    point: int
    """The point under way, counted from 1."""
    points: int
    estimate: tuple[float, float, float] | None
    """The value, low and high of the point's least precise figure; None before its first round has ended."""
    seconds_left: float | None
    """What the point is likely to need still; None before its first round has ended."""
    text: str

    def __str__(self) -> str:
        return self.text


class Bar:
    """Redraws one line of standard error. It uses no escape codes, which notebooks do not obey."""

    def __init__(self) -> None:
        self._width = 0

    def __call__(self, progress: Progress) -> None:
        self._width = max(self._width, len(progress.text))
        print("\r" + progress.text.ljust(self._width), end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        """Leaves the line empty, if anything was drawn."""
        if self._width > 0:
            print("\r" + " " * self._width, end="\r", file=sys.stderr, flush=True)
