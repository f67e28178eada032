"""Each way of doing a task, on one graph and store."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

import answers
import graphs
import tasks
from answers import Solver
from graphs import Graph
from measure import (
    BIN,
    PYTHON,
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
PEERS = ["NetworkX", "DuckDB", "igraph"]
# The ways that may be capped come last, since a server then starts anew.
WAYS = ["-O2", "tuned", *PEERS, "path", "-O0", "values"]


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


def judged(run: Measurement, solve: Solver | None, graph: Graph) -> Result:
    """The output is not kept, since it may have hundreds of megabytes."""
    is_right = not run.failure and (solve is None or answers.is_right(run.output, solve, graph))
    return Result(replace(run, output=""), is_right, run.triples)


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
            ways |= {peer: partial(self._peer, peer) for peer in PEERS}
        if self.task.solve is answers.reach_all:
            ways["path"] = self._property_path
        return ways

    def _compiled(self, flags: list[str]) -> Result:
        # The table of rounds alone reads the trace.
        trace = ["--trace"] if "-O2" in flags and not self.store.url else []
        flags = [*flags, *self.task.parameters(self.graph), *self.store.shaping]
        result = self._run(compile_plan(self.task.source, *flags), *trace)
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
        run = measure([*PYTHON, script, *arguments], self.cap)
        if self.task.solve is not answers.pagerank or name == "DuckDB":
            return judged(run, self.task.solve, self.graph)
        # The libraries' own PageRank does not stop after ten rounds. igraph's converges, while
        # NetworkX's stops by a tolerance so wide that there is nothing to compare it with.
        return judged(run, answers.converged_pagerank if name == "igraph" else None, self.graph)

    def _run(self, plan: Path, *flags: str) -> Result:
        return judged(self.store.measure([plan, *flags], self.cap), self.task.solve, self.graph)

    def _triples_written(self, plan: str) -> int | None:
        """Servers do not tell, so the embedded store runs the same steps."""
        (WORK / "counted.ru").write_text(plan)
        data = ["--data", str(self.store.data)]
        return run_once([BIN / "sparqal", WORK / "counted.ru", "--stats", *data], self.cap).triples
