"""The compiled runner (module.cpp). Slow calls release the interpreter's lock. Texts are in UTF-8."""

from typing import ClassVar

version: str
most_nesting: int
most_values: int
most_threads: int

class Purpose:
    run: ClassVar[Purpose]
    check: ClassVar[Purpose]
    compare: ClassVar[Purpose]
    trace: ClassVar[Purpose]

class Watch:
    """Follows and stops one call, from another thread."""

    def stop(self) -> None: ...
    def progress(self) -> tuple[int, int, tuple[float, float, float] | None, float | None, str] | None:
        """The fields of a Progress; None until the first point starts."""
    def take_log(self) -> list[tuple[str, bytes]]:
        """The level and the text of each line since the last call."""

class Sweep:
    def text(self) -> bytes: ...
    def json(self) -> bytes: ...
    def csv(self) -> bytes: ...
    def page(self, typical_miss: bool, watch: Watch, /) -> bytes: ...
    def satisfactory(self) -> bool: ...
    def checkpoint_error(self) -> bytes: ...

class Trace:
    def text(self) -> bytes: ...
    def json(self) -> bytes: ...
    def page(self) -> bytes: ...
    def pcap(self) -> bytes: ...
    def complete(self) -> bool: ...

class Study:
    def __init__(self, purpose: Purpose, source: object, overrides: list[tuple[str, object]], /) -> None:
        """`source` is a path as bytes, or a dict. All values come from _settings.plain."""
    def run(self, compare: bool, threads: int, checkpoint: bytes, watch: Watch, /) -> Sweep:
        """0 threads stands for all processors, and an empty checkpoint for none."""
    def check(self) -> tuple[bytes, bytes]:
        """The text and the JSON."""
    def trace(self, start: str, until: str, first_miss: bool, point: int, watch: Watch, /) -> Trace:
        """An empty time is chosen to suit the ring."""
