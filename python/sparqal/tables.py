"""Data frames and the like, as the rows that a solution variable starts with."""

import math
import os
import re
import sys
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from sparqal import _native
from sparqal.answer import Answer
from sparqal.calls import call
from sparqal.errors import UsageError, warn
from sparqal.spelling import is_of, spelt

if TYPE_CHECKING:
    import pandas

Table: TypeAlias = (
    "pandas.DataFrame | Answer | Mapping[str, Iterable[object]] | Iterable[Mapping[str, object]]"
    " | str | os.PathLike[str]"
)

_MOST_CELLS = 1_000_000
_URL = re.compile(r"<?https?://\S+$")


def _columns_of(table: Any) -> list[tuple[object, list[Any]]]:
    if isinstance(table, Answer):
        rows = list(table.terms())
        return [(name, [row[i] for row in rows]) for i, name in enumerate(table.columns)]
    if is_of(table, "pandas", "DataFrame") and any(table.index.names):
        table = table.reset_index()
    if isinstance(table, Mapping) or is_of(table, "pandas", "DataFrame"):
        if any(
            isinstance(cells, str) or not isinstance(cells, Iterable) for _, cells in table.items()
        ):
            raise UsageError("each column must be a list of cells")
        return [(name, list(cells)) for name, cells in table.items()]
    records = list(table) if isinstance(table, Iterable) else [table]
    if not all(isinstance(record, Mapping) for record in records):
        raise UsageError(
            "it must be a data frame, an answer, a dict of columns, a list of dicts, or a path"
        )
    names = dict.fromkeys(name for record in records for name in record)
    return [(name, [record.get(name) for record in records]) for name in names]


def _is_missing(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    if value is None or (pandas and (value is pandas.NA or value is pandas.NaT)):
        return True
    return (isinstance(value, float) or is_of(value, "numpy", "floating")) and math.isnan(value)  # type: ignore[arg-type]


def _rows_of(name: str, columns: list[tuple[object, list[Any]]]) -> list[list[str]]:
    if not columns:
        raise UsageError("it has no column\nhint: an empty table is written as `{'name': []}`")
    if len({len(cells) for _, cells in columns}) > 1:
        raise UsageError("its columns differ in length")
    if len(columns) * len(columns[0][1]) > _MOST_CELLS:
        raise UsageError(f"it has more than {_MOST_CELLS:,} cells\nhint: load it as `data=`")
    for column, cells in columns:
        if any(type(cell) is str and _URL.match(cell) for cell in cells):
            warn(
                f"the column `{column}` of the table `{name}` has URLs, which are strings and match"
                f" no IRI\nhint: wrap them in `sparqal.IRI`, or in `sparqal.Literal` to keep them"
            )
    texts = (["" if _is_missing(cell) else spelt(cell) for cell in cells] for _, cells in columns)
    return [list(row) for row in zip(*texts, strict=True)]


def add_table(settings: _native.PlanSettings, name: str, table: Table) -> None:
    if isinstance(table, str | os.PathLike):
        path = os.fsencode(table)
        return call(lambda control: settings.add_table_file(name, path, control))
    try:
        columns = _columns_of(table)
        rows = _rows_of(name, columns)
    except UsageError as error:
        raise UsageError(f"the table `{name}`: {error}") from None
    call(lambda _: settings.add_table(name, [str(column) for column, _ in columns], rows))
