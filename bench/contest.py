"""Each way of doing a task, on one graph and store."""

import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import graphs
import tasks
from graphs import Graph
from measure import (
    BIN,
    ROOT,
    VIRTUOSO_GRAPH,
    WORK,
    Measurement,
    Store,
    compile_plan,
    measure,
    run_once,
)
from tasks import Task

COMPILED = {"-O2": ["-O2"], "-O0": ["-O0"], "values": ["--strategy", "values"]}
# The ways that may be capped come last, since a server then starts anew.
WAYS = ["-O2", "tuned", "NetworkX", "DuckDB", "path", "-O0", "values"]


@dataclass
class Result:
    measurement: Measurement
    is_right: bool
    triples: int | None = None

    @property
    def seconds(self) -> float:
        return self.measurement.seconds

    @property
    def is_wrong(self) -> bool:
        return not self.is_right and not self.measurement.failure


@dataclass
class Contest:
    task: Task
    graph: Graph
    store: Store
    cap: float
    results: dict[str, Result] = field(default_factory=dict)

    def run(self, ways: list[str]) -> None:
        """A way that has run before keeps its better time, or its failure."""
        attempts = self._ways()
        for way in WAYS:
            before = self.results.get(way)
            if way in ways and way in attempts and (before is None or before.is_right):
                now = attempts[way]()
                if before is None or not now.is_right or now.seconds < before.seconds:
                    self.results[way] = now

    @property
    def has_fault(self) -> bool:
        """A wrong answer, or an error at `-O2`. A store may refuse the other ways."""
        is_refused = self.results["-O2"].measurement.failure not in ("", "capped")
        return is_refused or any(result.is_wrong for result in self.results.values())

    def _ways(self) -> dict[str, Callable[[], Result]]:
        ways: dict[str, Callable[[], Result]] = {
            way: partial(self._compiled, flags) for way, flags in COMPILED.items()
        }
        if self.task in tasks.MAIN:
            ways["tuned"] = self._tuned
        if self.task in tasks.MAIN and self.store.kind == "embedded":
            ways |= {peer: partial(self._peer, peer) for peer in ("NetworkX", "DuckDB")}
        if self.task.solve is tasks.reach_all:
            ways["path"] = self._property_path
        return ways

    def _compiled(self, flags: list[str]) -> Result:
        flags = [*flags, *self.task.parameters(self.graph), *self.store.shaping]
        result = self._run(compile_plan(self.task.source, *flags))
        if self.store.url and "values" not in flags and not result.measurement.failure:
            plain = [flag for flag in flags if flag not in ("--default-graph", VIRTUOSO_GRAPH)]
            plan = compile_plan(self.task.source, *plain, "--no-pass", "work-arounds")
            result.triples = self._triples_written(plan.read_text())
        return result

    def _tuned(self) -> Result:
        folder = ROOT / "bench/tuned"
        own = folder / f"{self.task.name}.{self.store.kind}.ru"
        text = (own if own.exists() else folder / f"{self.task.name}.ru").read_text()
        text = text.replace("<urn:example:source>", graphs.iri(self.graph.source))
        (WORK / "plan.ru").write_text(text)
        result = self._run(WORK / "plan.ru")
        if self.store.url:
            result.triples = self._triples_written(text.replace("GRAPH data: ", ""))
        return result

    def _property_path(self) -> Result:
        query = f"SELECT DISTINCT ?v {{ {graphs.iri(self.graph.source)} <{graphs.EX}edge>* ?v }}"
        return self._run(compile_plan(query, *self.store.shaping))

    def _peer(self, name: str) -> Result:
        script = ROOT / f"bench/peers/with_{name.lower()}.py"
        arguments = [self.task.name, str(self.store.data), graphs.iri(self.graph.source)]
        run = measure([sys.executable, script, *arguments], self.cap)
        # NetworkX's own PageRank stops by a tolerance, and not after ten rounds.
        is_comparable = (name, self.task.name) != ("NetworkX", "pagerank")
        is_right = not is_comparable or tasks.is_right(run.output, self.task, self.graph)
        return Result(run, is_right and not run.failure)

    def _run(self, plan: Path) -> Result:
        run = self.store.measure([plan], self.cap)
        return Result(run, tasks.is_right(run.output, self.task, self.graph), run.triples)

    def _triples_written(self, plan: str) -> int | None:
        """Servers do not tell, so the embedded store runs the same steps."""
        (WORK / "counted.ru").write_text(plan)
        data = ["--data", str(self.store.data)]
        return run_once([BIN / "sparqal", WORK / "counted.ru", "--stats", *data], self.cap).triples
