"""What a procedure calls.

A job that goes on from a saved state runs its procedure from the top. The steps that are done only
give their recorded results, so the procedure takes the same turns, up to where it stopped.
"""

import itertools
import re
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NoReturn

from pyspark.sql import DataFrame

from .answers import Answers, not_a_graph
from .data import Quads, Triples
from .failure import ExitStatus, Failure
from .loading import Loader
from .progress import LoopRound, Progress, round_text
from .statements import Statements
from .tables import Tables
from .watchdog import Watchdog
from .work import StoredTable, WorkFolder


@dataclass
class Job:
    _loader: Loader
    _tables: Tables
    _statements: Statements
    _answers: Answers
    _work: WorkFolder
    _watchdog: Watchdog
    _progress: Progress
    _max_rounds: int
    _rounds: list[LoopRound] = field(default_factory=list)
    _steps: int = 0

    def load(self, /, **views: Triples | Quads) -> None:
        state = self._work.state
        if state.position:
            self._progress.warn(f"going on from {state.position}, as `--work` has its state")
        quads = self._loader.load({view.predicate for view in views.values()})
        for name, view in views.items():
            self._tables.show(name, view.among(quads[view.predicate]))
        for name, table in state.tables.items():
            self._tables[name] = table
        self._work.save(state.position or "the loaded data")
        self._progress.rounds([])

    def bucket_by(self, columns: dict[str, list[str]]) -> None:
        """From now on, stores each of these tables in buckets by its columns."""
        self._tables.joined_on = columns

    def let(self, name: str, sql: str) -> None:
        """Stores the rows of the statement as the table `name`."""

        def store(frame: DataFrame) -> StoredTable:
            empty = self._tables.empty(name, frame)
            is_empty = re.search(r"\bLIMIT 0\s*\Z", sql)
            return empty if is_empty else self._tables.extended(empty, frame)

        self._assign(name, sql, lambda whole: whole, store)

    def append(self, name: str, sql: str) -> None:
        """Adds the rows of the statement to the table `name`."""
        self._assign(
            name,
            sql,
            lambda whole: self._tables.joined(self._tables[name], whole),
            lambda frame: self._tables.extended(self._tables[name], frame),
        )

    def has_rows(self, sql: str) -> bool:
        def test() -> int:
            if whole := self._tables.selected_by(sql):
                return whole.rows
            return self._statements.run(sql, lambda f: int(not f.isEmpty()), self._in("a test"))

        return self._step(test) > 0

    def rounds(self, place: str, times: int | None = None) -> Iterator[None]:
        """The rounds of the loop at LINE:COLUMN."""
        line, column = map(int, place.split(":"))
        current = LoopRound(line, column, 0, times)
        self._rounds.append(current)
        try:
            while current.number != times:
                current.number += 1
                if not self._is_replaying:
                    self._work.save(round_text(self._rounds))
                if times is None and current.number > self._max_rounds:
                    raise self._endless(place)
                self._watchdog.check(f"in {round_text(self._rounds)}")
                if not self._is_replaying:
                    self._progress.rounds(self._rounds, is_new=True)
                yield
        finally:
            self._rounds.pop()
            if not self._is_replaying:
                self._progress.rounds(self._rounds)

    def search(self) -> Iterator[None]:
        """The rounds of a property path, which always end."""
        for number in itertools.count(1):
            if not self._is_replaying:
                outer = f", in {round_text(self._rounds)}" if self._rounds else ""
                self._work.save(f"round {number} of a property path{outer}")
            yield

    def refuse(self, place: str, message: str) -> NoReturn:
        raise Failure(ExitStatus.REFUSED, message, f"{self._progress.source}:{place}")

    def select(self, names: list[str], sql: str, is_ordered: bool = False) -> None:
        if self._answers.format == "ntriples":
            raise not_a_graph()
        self._answer(names, sql, is_ordered)

    def ask(self, answer: bool) -> None:
        self.select(["boolean"], f"SELECT '{'true' if answer else 'false'}' AS `boolean`")

    def construct(self, sql: str) -> None:
        self._answer(["s", "p", "o"], sql, is_ordered=False)

    @property
    def _is_replaying(self) -> bool:
        return self._steps < len(self._work.state.results)

    def _step(self, work: Callable[[], int]) -> int:
        results = self._work.state.results
        if not self._is_replaying:
            results.append(work())
        self._steps += 1
        return results[self._steps - 1]

    def _assign(
        self,
        name: str,
        sql: str,
        share: Callable[[StoredTable], StoredTable],
        compute: Callable[[DataFrame], StoredTable],
    ) -> None:
        def assign() -> int:
            start = time.monotonic()
            whole, note = self._tables.selected_by(sql), self._in(f"the table `{name}`")
            table = share(whole) if whole else self._statements.run(sql, compute, note)
            self._tables[name] = table
            self._work.sweep()
            self._progress.step(name, table.rows, time.monotonic() - start)
            return table.rows

        self._step(assign)

    def _answer(self, names: list[str], sql: str, is_ordered: bool) -> None:
        note = self._in("the answer")
        self._statements.run(sql, lambda f: self._answers.write(f, names, is_ordered), note)

    def _in(self, what: str) -> str:
        return f"in {what}, in {round_text(self._rounds)}" if self._rounds else f"in {what}"

    def _endless(self, place: str) -> Failure:
        rounds = f"{self._max_rounds} round{'s' * (self._max_rounds != 1)}"
        return Failure(
            ExitStatus.ROUND_LIMIT,
            f"this loop has not ended after {rounds}",
            f"{self._progress.source}:{place}",
            hint="check its test, or raise `--max-rounds`",
        )
