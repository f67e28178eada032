"""Data frames and the like, as the rows that a solution variable starts with."""

import math
import os
import re
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from sparqal import _native
from sparqal.answer import Answer
from sparqal.calls import call
from sparqal.errors import UsageError, warn
from sparqal.spelling import is_missing, is_of, is_plain_text, spelt
from sparqal.terms import IRI, URL_OR_URN, reads_as_iri

if TYPE_CHECKING:
    import pandas

Table: TypeAlias = (
    "pandas.DataFrame | pandas.Series[Any] | Answer | Mapping[str, Iterable[object]]"
    " | Iterable[Mapping[str, object]] | str | os.PathLike[str]"
)
_Columns: TypeAlias = list[tuple[object, list[Any]]]

_MOST_CELLS = 1_000_000
_OTHER_IRI = re.compile(r"<\w+:\S+>|(\w+://|mailto:|tag:|file:|doi:|did:|tel:|info:)\S+")


def _cells_of(column: Any) -> list[Any]:
    """pandas hands out a `float32` as a `float`, with digits that it never had."""
    cells, dtype = list(column), getattr(column, "dtype", None)
    if getattr(dtype, "kind", "") == "f" and (size := getattr(dtype, "itemsize", 8)) < 8:
        import numpy

        narrow = numpy.dtype(f"f{size}").type
        return [narrow(cell) if isinstance(cell, float) else cell for cell in cells]
    return cells


def _columns_of_frame(frame: Any) -> _Columns:
    if is_of(frame, "pandas", "Series"):
        frame = frame.to_frame("value" if frame.name is None else frame.name)
    levels = {
        name: frame.index.get_level_values(name) for name in frame.index.names if name is not None
    }
    # `set_index(name, drop=False)` leaves the same cells in both places.
    columns = [
        (name, cells)
        for name, cells in levels.items()
        if name not in frame.columns or not cells.equals(frame.set_index(name).index)
    ]
    return [(name, _cells_of(cells)) for name, cells in [*columns, *frame.items()]]


def _columns_of_dict(table: Mapping[Any, Any]) -> _Columns:
    if table and all(isinstance(cells, Mapping) for cells in table.values()):
        keys = dict.fromkeys(key for cells in table.values() for key in cells)
        return [(name, [cells.get(key) for key in keys]) for name, cells in table.items()]
    for cells in table.values():
        if isinstance(cells, str | bytes | Mapping) or not isinstance(cells, Iterable):
            raise UsageError("each column must be a list of cells")
    return [(name, _cells_of(cells)) for name, cells in table.items()]


def _columns_of(table: Any) -> _Columns:
    if isinstance(table, Answer):
        rows = table.terms()
        return [(name, [row[i] for row in rows]) for i, name in enumerate(table.columns)]
    if is_of(table, "pandas", "DataFrame") or is_of(table, "pandas", "Series"):
        return _columns_of_frame(table)
    if isinstance(table, Mapping):
        return _columns_of_dict(table)
    records = list(table) if isinstance(table, Iterable) else [table]
    if not all(isinstance(record, Mapping) for record in records):
        raise UsageError(
            "it must be a data frame of pandas, an answer, a dict of columns, a list of dicts, or a"
            " path" + "\nhint: pass its `.to_pandas()`" * hasattr(table, "to_pandas")
        )
    names = dict.fromkeys(name for record in records for name in record)
    return [(name, [record.get(name) for record in records]) for name in names]


def _is_float(value: object) -> bool:
    return isinstance(value, float) or is_of(value, "numpy", "floating")


def _with_iris(cells: list[Any]) -> list[Any]:
    """pandas makes plain strings of IRIs, so a table has the rule of a CSV file."""
    return [
        IRI(str.__str__(cell)) if is_plain_text(cell) and reads_as_iri(cell) else cell
        for cell in cells
    ]


def _text_of(cell: Any) -> str:
    if type(cell) is int:  # A common cell, which needs none of the checks below.
        return str(cell)
    return "" if is_missing(cell) or (_is_float(cell) and math.isnan(cell)) else spelt(cell)


def _doubt_about(cells: list[Any]) -> str | None:
    texts = list(filter(is_plain_text, cells))
    if found := next(filter(URL_OR_URN.match, texts), None):
        return (
            f"has {found!r}, which is no valid IRI and so is a string\nhint: encode a space as"
            " `%20`, and likewise `%`, brackets and quotes"
        )
    if found := next(filter(_OTHER_IRI.fullmatch, texts), None):
        return (
            f"has {found!r}, which is a string and matches no IRI\nhint: a column of the type"
            " `object` can hold a `sparqal.IRI`, or a `sparqal.Literal` if this is meant"
        )
    if all(map(_is_float, cells)):
        numbers = [cell for cell in cells if not math.isnan(cell)]
        if 0 < len(numbers) < len(cells) and all(float(each).is_integer() for each in numbers):
            return (
                "has gaps and whole numbers, which are doubles and match no integer\nhint: pandas"
                " keeps integers with `.astype('Int64')`, and doubles with `.astype('Float64')`"
            )
    return None


def _rows_of(name: str, columns: _Columns) -> list[list[str]]:
    if not columns:
        raise UsageError("it has no column\nhint: an empty table is written as `{'name': []}`")
    if len({len(cells) for _, cells in columns}) > 1:
        raise UsageError("its columns differ in length")
    if len(columns) * len(columns[0][1]) > _MOST_CELLS:
        raise UsageError(f"it has more than {_MOST_CELLS:,} cells\nhint: load it as `data=`")
    texts = []
    for column, given in columns:
        cells = _with_iris(given)
        if doubt := _doubt_about(cells):
            warn(f"the column `{column}` of the table `{name}` {doubt}")
        try:
            texts.append(list(map(_text_of, cells)))
        except UsageError as error:
            raise UsageError(f"the column `{column}`: {error}") from None
    return list(map(list, zip(*texts, strict=True)))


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
