"""What a run gives."""

import html
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, overload

from sparqal import _native
from sparqal.errors import UsageError
from sparqal.values import Terms, Values

if TYPE_CHECKING:
    import pandas
    import rdflib

_ROWS_AT_ONCE = 4096
_ROWS_SHOWN = 20


class Answer:
    """A sequence of rows, each a tuple with a value for each of the `columns`.

    A graph has the columns `subject`, `predicate` and `object`. `bool(answer)` is the answer to an
    `ASK`, and otherwise whether there is a row.
    """

    def __init__(self, outcome: _native.Outcome) -> None:
        self._outcome = outcome
        self._has_rows = outcome.form in ("rows", "graph")
        self.form = outcome.form
        """`nothing` if the source only keeps graphs."""
        self.columns: list[str] = (
            outcome.columns()
            if self.form == "rows"
            else {"graph": ["subject", "predicate", "object"], "boolean": ["answer"]}.get(
                self.form, []
            )
        )

    @property
    def page(self) -> str:
        """The HTML of `sparqal --report`."""
        if self._outcome.page is None:
            raise UsageError("only a run with `report=True` has a page")
        return self._outcome.page

    def __len__(self) -> int:
        return self._outcome.size() if self._has_rows else len(self.columns)

    def __bool__(self) -> bool:
        return self._outcome.truth if self.form == "boolean" else len(self) > 0

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        return self._rows(Values(), is_exact=False)

    @overload
    def __getitem__(self, key: int) -> tuple[Any, ...]: ...
    @overload
    def __getitem__(self, key: slice) -> list[tuple[Any, ...]]: ...
    @overload
    def __getitem__(self, key: str) -> list[Any]: ...
    def __getitem__(self, key: int | slice | str) -> Any:
        """A row, some rows, or the column of this name."""
        if isinstance(key, slice):
            return [self[number] for number in range(len(self))[key]]
        if isinstance(key, str):
            place = {name: i for i, name in enumerate(self.columns)}[key]
            return [row[place] for row in self]
        start = range(len(self))[key]
        return self._some(start, start + 1, Values(), is_exact=False)[0]

    def terms(self) -> list[tuple[Any, ...]]:
        """The rows, with each literal as a `Literal` that has its text as the store spells it."""
        return list(self._rows(Terms(), is_exact=True))

    def to_pandas(self, *, terms: bool = False) -> "pandas.DataFrame":
        """With `terms`, the cells are those of `terms()`, which match the data if they go back."""
        from sparqal.frames import frame_of

        return frame_of(self.columns, self.terms() if terms else list(self))

    def to_rdflib(self) -> "rdflib.Graph":
        """Of a `CONSTRUCT` or `DESCRIBE`."""
        if self.form != "graph":
            raise UsageError("only the answer to a `CONSTRUCT` or `DESCRIBE` is a graph")
        from sparqal.graphs import RdflibTerms, graph_of

        return graph_of(self._rows(RdflibTerms(), is_exact=True))

    def _some(
        self, start: int, stop: int, maker: "_native.Maker", is_exact: bool
    ) -> list[tuple[Any, ...]]:
        return (
            self._outcome.values(start, stop, maker, is_exact)
            if self._has_rows
            else [(bool(self),)]
        )

    def _rows(self, maker: "_native.Maker", is_exact: bool) -> Iterator[tuple[Any, ...]]:
        for start in range(0, len(self), _ROWS_AT_ONCE):
            yield from self._some(start, start + _ROWS_AT_ONCE, maker, is_exact)

    def _shown(self) -> tuple[list[list[str]], str]:
        """The head and the first rows, and a line to go below them."""
        if not self._has_rows:
            return [], str(bool(self)).lower() if self.form == "boolean" else "done"
        rows = self._outcome.first_rows_as_text(_ROWS_SHOWN)
        noun = "triple" if self.form == "graph" else "row"
        size = f"{len(self):,} {noun}{'s' * (len(self) != 1)}"
        head = [f"?{name}" for name in self.columns]
        return [head, *rows], size if len(rows) == len(self) else f"the first {len(rows)} of {size}"

    def __repr__(self) -> str:
        rows, summary = self._shown()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join([*lines, f"({summary})" if rows else summary])

    def _repr_html_(self) -> str:
        def line(tag: str, cells: list[str]) -> str:
            marked = (f'<{tag} style="text-align: left">{html.escape(c)}</{tag}>' for c in cells)
            return f"<tr>{''.join(marked)}</tr>"

        rows, summary = self._shown()
        body = "".join(line("td" if i else "th", row) for i, row in enumerate(rows))
        # Jupyter would take the text between two dollar signs for a formula.
        table = f'<table class="tex2jax_ignore mathjax_ignore">{body}</table>'
        return f"{table if rows else ''}<p>{summary}</p>"
