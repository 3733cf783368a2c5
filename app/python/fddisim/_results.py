"""What the commands return."""

from __future__ import annotations

import json
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _core, _notebook, _tables
from ._waiting import decoded, wait_for

if TYPE_CHECKING:
    import pandas


def _parsed(text: bytes) -> dict[str, Any]:
    document: dict[str, Any] = json.loads(decoded(text))
    return document


class Result:
    """The results of `run` or `compare`. A notebook shows the answer and its plots.

    Attributes:
        json: What `--json` writes.
        csv: What `--csv` writes.
        text: What the command prints with `--verbose`.
        satisfactory: Every point is answered and no cross-check disagrees, as with exit status 0.
        checkpoint_error: Why the last save of the checkpoint failed, or None.
    """

    def __init__(self, sweep: _core.Sweep) -> None:
        self._sweep = sweep
        self.json: dict[str, Any] = _parsed(sweep.json())
        self.csv: str = decoded(sweep.csv())
        self.text: str = decoded(sweep.text())
        self.satisfactory: bool = sweep.satisfactory()
        self.checkpoint_error: str | None = decoded(sweep.checkpoint_error()) or None

    @property
    def interrupted(self) -> bool:
        """The run was stopped. Its last point is unfinished, and any later ones are missing."""
        return "interrupted" in self.json

    @cached_property
    def html(self) -> str:
        """The page that `--html` writes. Its picture of a typical miss takes a second or two, once."""
        page, stopped = wait_for(lambda watch: self._sweep.page(True, watch))
        if stopped:
            raise KeyboardInterrupt
        return decoded(page)

    def to_pandas(self) -> pandas.DataFrame:
        """The rows of the CSV, with swept values as numbers in base units. It needs pandas."""
        return _tables.of_sweep(self.csv, self.json["points"])

    @cached_property
    def _quick_page(self) -> str:
        """The page without the search for a typical miss."""
        return decoded(self._sweep.page(False, _core.Watch()))

    def _repr_html_(self) -> str:
        return _notebook.answer_and_plots(self._quick_page, self.text)

    def __repr__(self) -> str:
        return self.text.rstrip()

    def __getstate__(self) -> dict[str, Any]:
        # The compiled result cannot be pickled, so the pages are drawn now.
        return {"html": self._quick_page, **vars(self), "_sweep": None}


class Review:
    """What `check` says of a study.

    Attributes:
        json: What `--json` writes: the settings with their defaults, and each point's stability.
        text: What the command prints.
    """

    def __init__(self, text: bytes, document: bytes) -> None:
        self.json: dict[str, Any] = _parsed(document)
        self.text: str = decoded(text)

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each point, with the JSON's fields as dotted columns. It needs pandas."""
        return _tables.of_records(self.json["points"])

    def _repr_html_(self) -> str:
        return _notebook.preformatted(self.text)

    def __repr__(self) -> str:
        return self.text.rstrip()


class Trace:
    """One ring, event by event. A notebook shows a timeline to step through.

    A trace may have a million events, so each format is written when it is first used.

    Attributes:
        complete: False if the trace stops short of what was asked for. Its warnings say why.
    """

    def __init__(self, trace: _core.Trace) -> None:
        self._trace = trace
        self.complete: bool = trace.complete()

    @cached_property
    def json(self) -> dict[str, Any]:
        """What `--json` writes."""
        return _parsed(self._trace.json())

    @cached_property
    def text(self) -> str:
        """What the command prints."""
        return decoded(self._trace.text())

    @cached_property
    def html(self) -> str:
        """The page that `--html` writes."""
        return decoded(self._trace.page())

    @cached_property
    def pcap(self) -> bytes:
        """The capture that `--pcap` writes, for Wireshark."""
        return self._trace.pcap()

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each event. It needs pandas."""
        return _tables.of_records(self.json["events"])

    def _repr_html_(self) -> str:
        return _notebook.framed(self.html)

    def __repr__(self) -> str:
        return self.text.rstrip()

    def __getstate__(self) -> dict[str, Any]:
        # The compiled trace cannot be pickled, so every format is written now.
        return {name: getattr(self, name) for name in ("complete", "json", "text", "html", "pcap")}
