"""Answers as data frames."""

from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

import pandas

from sparqal.terms import Literal, reads_as_iri


def _series_of(cells: list[Any]) -> "pandas.Series[Any]":
    """A column gets a type of pandas only where that fits all of its values."""
    # So that it is still a string if the frame comes back as a table.
    cells = [Literal(cell) if type(cell) is str and reads_as_iri(cell) else cell for cell in cells]
    values = [cell for cell in cells if cell is not None]
    kinds, has_gaps = set(map(type, values)), len(values) < len(cells)
    if kinds == {int} and min(values) >= -(2**63) and max(values) < 2**63:
        return pandas.Series(cells, dtype="Int64" if has_gaps else "int64")
    if kinds == {bool}:
        return pandas.Series(cells, dtype="boolean" if has_gaps else "bool")
    fits_floats = all(abs(value) <= 2**53 for value in values if type(value) is int)
    if kinds and kinds <= {int, float, Decimal} and fits_floats:
        return pandas.Series(cells, dtype="float64")
    # Left to itself, pandas may make plain strings of IRIs.
    return pandas.Series(cells, dtype=None if kinds in ({str}, {datetime}, {timedelta}) else object)


def frame_of(columns: list[str], rows: list[tuple[Any, ...]]) -> pandas.DataFrame:
    series = {name: _series_of([row[i] for row in rows]) for i, name in enumerate(columns)}
    return pandas.DataFrame(series, index=pandas.RangeIndex(len(rows)))
