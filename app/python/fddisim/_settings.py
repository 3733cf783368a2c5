"""Turns a caller's arguments into the plain values that the compiled runner takes."""

import decimal
import numbers
import os
from collections.abc import Mapping, Sequence
from typing import Any, NoReturn

from . import _core
from ._errors import InputError

FilePath = str | os.PathLike[str]
Study = FilePath | Mapping[str, Any]


def refuse(place: str, expected: str, found: object) -> NoReturn:
    """Raises InputError. It names only the type of what may be long."""
    short = found is None or isinstance(found, float) or (isinstance(found, int) and found.bit_length() <= 64)
    shown = repr(found) if short else f"a value of type {type(found).__name__}"
    raise InputError(f"{place}: expected {expected}, but found {shown}")


def file_path(place: str, path: FilePath) -> bytes:
    """A path in the file system's encoding."""
    try:
        encoded = os.fsencode(path)
    except (TypeError, UnicodeError):
        refuse(place, "the path of a file", path)
    if not encoded or b"\0" in encoded:
        raise InputError(f"{place}: a path cannot be empty or have a null character")
    return encoded


def whole_number(place: str, value: object, most: int) -> int:
    """An argument from 1 to `most`."""
    number = plain(value, place)
    if type(number) is not int or not 1 <= number <= most:
        refuse(place, f"a whole number from 1 to {most}", value)
    return number


def _scalar(value: Any, place: str) -> object:
    # NumPy's types are known by their kind, so that NumPy need not be installed. It calls its
    # durations integers, and its truth values nothing at all.
    kind = getattr(getattr(value, "dtype", None), "kind", "")
    if value is None:
        return None
    if isinstance(value, bool) or kind == "b":
        return bool(value)
    if kind == "f":
        return float(str(value))  # float32(0.1) means 0.1, and not 0.10000000149
    try:
        if kind in ("i", "u") or (isinstance(value, numbers.Integral) and not kind):
            return int(value) if 0 <= value < 2**64 else float(value)
        if isinstance(value, (numbers.Real, decimal.Decimal)) and not kind:
            return float(value)
    except (OverflowError, ValueError):
        refuse(place, "a finite number", value)
    text = os.fspath(value) if isinstance(value, os.PathLike) else value
    if not isinstance(text, str):
        refuse(place, "a number, a text such as '5 ms', a list or a dict", value)
    try:
        return text.encode().decode()
    except UnicodeError:
        raise InputError(f"{place}: the text has a lone surrogate, which is no letter; remove it") from None


def _key(key: object, place: str) -> str:
    if key is None or isinstance(key, (tuple, frozenset, bytes)):
        refuse(place, "keys that are texts or numbers", key)
    return str(_scalar(key, place))


def _is_list(value: object) -> bool:
    if isinstance(value, (str, bytes, bytearray, memoryview)):
        return False
    return isinstance(value, Sequence) or getattr(value, "ndim", 0) == 1 or (
        hasattr(value, "dtype") and getattr(value, "ndim", 0) > 1)


def plain(tree: object, name: str, prefix: str = "") -> object:
    """A copy made of dicts, lists, texts, numbers, truth values and None, within a file's limits.

    Errors give `name` for the tree itself, and `prefix` and a dotted path for what is in it.
    """
    values = 0

    def copy(value: Any, place: str, inner: str, depth: int) -> object:
        nonlocal values
        values += 1
        if depth > _core.most_nesting:
            raise InputError(f"{place}: values are nested more than {_core.most_nesting} deep; "
                             "look for a list or a dict that contains itself")
        if values > _core.most_values:
            raise InputError(f"{place}: there are more than {_core.most_values} values; split the study")
        if isinstance(value, Mapping):
            entries: dict[str, object] = {}
            for given, item in value.items():
                if (key := _key(given, place)) in entries:
                    raise InputError(f"{place}: the key {key!r} is there twice; keep one of the two")
                entries[key] = copy(item, inner + key, f"{inner}{key}.", depth + 1)
            return entries
        if _is_list(value):
            return [copy(item, f"{inner}{number}", f"{inner}{number}.", depth + 1)
                    for number, item in enumerate(value, 1)]
        is_lone_array = getattr(value, "shape", None) == () and hasattr(value, "__len__")
        return _scalar(value[()] if is_lone_array and not isinstance(value, str) else value, place)

    return copy(tree, name, prefix, 0)


def load(purpose: _core.Purpose, study: Study, changes: Mapping[str, Any] | None, seed: object) -> _core.Study:
    """Reads and checks a study, with the changes and then the seed applied as by `--set`."""
    if not isinstance(study, (Mapping, str, os.PathLike)):
        refuse("study", "the path of a file, or a dict", study)
    source = plain(study, "study") if isinstance(study, Mapping) else file_path("study", study)
    if not (changes is None or isinstance(changes, Mapping)):
        refuse("set", "a dict such as {'traffic.load': 0.5}", changes)
    overrides = []
    for given, value in [*(changes or {}).items(), *([] if seed is None else [("seed", seed)])]:
        if "=" in (key := _key(given, "set")):
            raise InputError(f"set: the key {key!r} has an equals sign; write {{'traffic.load': 0.5}}")
        overrides.append((key, plain(value, key, key + ".")))
    return _core.Study(purpose, source, overrides)
