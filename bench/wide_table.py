"""A Markdown table that is printed row by row, and ends with its mean and worst ratios."""

import statistics
from collections.abc import Callable
from dataclasses import dataclass

import report
from contest import Result


@dataclass(frozen=True, order=True)
class Ratio:
    value: float
    bound: str = ""
    """`>` or `<` if one of the two runs reached the cap."""

    def __str__(self) -> str:
        return self.bound + report.figure(self.value)


Cell = Ratio | str


@dataclass(frozen=True)
class Column:
    title: str
    worst: Callable[[list[Ratio]], Ratio] | None = None
    """`min` or `max`, for a column of ratios."""


def fault(result: Result) -> str:
    has_failed = result.measurement.failure not in ("", "capped")
    return "**wrong**" if result.is_wrong else "fails" if has_failed else ""


def seconds(result: Result) -> str:
    return fault(result) or report.duration(result.measurement, f"{result.seconds:.3g}")


def megabytes(result: Result) -> str:
    return f"{result.measurement.megabytes:.0f}" if result.is_right else ""


def time_ratio(result: Result, base: Result) -> Cell:
    if fault(result) or fault(base) or not (result.is_right or base.is_right):
        return fault(result) or "-"
    bound = "<" if not base.is_right else ">" if not result.is_right else ""
    return Ratio(result.seconds / base.seconds, bound)


def memory_ratio(result: Result, base: Result) -> Cell:
    if not (result.is_right and base.is_right):
        return "-"
    return Ratio(result.measurement.megabytes / base.measurement.megabytes)


class Table:
    def __init__(self, title: str, columns: list[Column]) -> None:
        self.columns = columns
        self.rows: dict[str, list[Cell]] = {}
        heading = ["procedure", *(column.title for column in columns)]
        print(f"### {title}\n\n{report.table(heading, [])}", end="", flush=True)

    def add(self, name: str, *cells: Cell) -> None:
        self.rows[name] = list(cells)
        self._print(name, *cells)

    def finish(self) -> None:
        means, worsts = zip(*map(self._summary, range(len(self.columns))), strict=True)
        self._print("**mean**", *means)
        self._print("**worst**", *worsts)
        print(flush=True)

    def _summary(self, index: int) -> tuple[str, str]:
        names = {
            cell: name for name, row in self.rows.items() if isinstance(cell := row[index], Ratio)
        }
        ratios = [cell for row in self.rows.values() if isinstance(cell := row[index], Ratio)]
        choose_worst = self.columns[index].worst
        if not ratios or not choose_worst:
            return "", ""
        bounds = "".join(sorted({ratio.bound for ratio in ratios}))
        mean = Ratio(statistics.geometric_mean(ratio.value for ratio in ratios), bounds)
        share = f" ({len(ratios)} of {len(self.rows)})" if len(ratios) < len(self.rows) else ""
        worst = choose_worst(ratios)
        return f"**{mean}**{share}", f"**{worst}** ({names[worst]})"

    @staticmethod
    def _print(*cells: Cell) -> None:
        print(f"| {' | '.join(map(str, cells))} |", flush=True)
