"""Results as pandas tables. pandas is imported only when a table is asked for."""

from __future__ import annotations

import io
import re
from types import ModuleType
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas

# The CSV's columns that hold a user's text, which may look like a number.
_TEXT_COLUMNS = ("flow", "network", "best_spare", "warnings")
# What keeps a spreadsheet from taking a text for a formula.
_FORMULA_GUARD = re.compile(r"^'(?=[=+\-@\t\r])")


def _pandas() -> ModuleType:
    try:
        import pandas
    except ImportError as error:
        raise ImportError("to_pandas() needs pandas; install it, or use the result's json") from error
    module: ModuleType = pandas
    return module


def of_sweep(csv: str, points: list[dict[str, Any]]) -> pandas.DataFrame:
    """The CSV's table, with each swept key as numbers in base units if all its values have one."""
    table = _pandas().read_csv(io.StringIO(csv), dtype=dict.fromkeys(_TEXT_COLUMNS, str), keep_default_na=False,
                               na_values=[""], float_precision="round_trip")
    for name in table.columns.intersection(_TEXT_COLUMNS):
        table[name] = table[name].map(lambda text: _FORMULA_GUARD.sub("", text), na_action="ignore")
    # By position, because the swept key `network` shares its name with a column.
    for position, key in enumerate(points[0]["parameters"], 1):
        numbers = table.filter(regex=rf"^{re.escape(key)}_(in_\w+|per_s|as_number)$")
        if numbers.shape[1] == 1 and numbers.iloc[:, 0].notna().all():
            table[table.columns[position]] = numbers.iloc[:, 0].astype(float)
        else:
            values = [points[number - 1]["parameters"][key] for number in table["point"]]
            if not any(isinstance(value, (list, dict)) for value in values):
                table[table.columns[position]] = values
    return table


def of_records(records: list[dict[str, Any]]) -> pandas.DataFrame:
    """A row for each record, with dotted names for the fields of nested ones."""
    return _pandas().json_normalize(records)
