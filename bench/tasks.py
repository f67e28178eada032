"""What is computed: each task's procedure, and the solver that knows its answer."""

from dataclasses import dataclass

import answers
import graphs
from answers import Solver
from graphs import Graph
from measure import ROOT


@dataclass(frozen=True)
class Task:
    name: str
    path: str
    solve: Solver
    start: str = ""
    """The parameter that takes the graph's source."""

    @property
    def source(self) -> str:
        """The metro example gets the vocabulary of the others."""
        text = (ROOT / self.path).read_text()
        return text.replace("example.org/metro/", "example.org/").replace(" :next ", " :edge ")

    @property
    def needs_weights(self) -> bool:
        return self.solve is answers.sssp

    def parameters(self, graph: Graph) -> list[str]:
        return ["--param", f"{self.start}={graphs.iri(graph.source)}"] if self.start else []


MAIN = [
    Task("pagerank", "examples/graphalytics/pr.rq", answers.pagerank),
    Task("reach", "examples/metro.rq", answers.reach, "from"),
    Task("wcc", "examples/graphalytics/wcc.rq", answers.wcc),
]
WORDINGS = [
    Task(
        f"{task.name}-{number}", f"bench/procedures/{task.name}-{number}.rq", task.solve, task.start
    )
    for task in MAIN
    for number in (2, 3)
]
VARIATIONS = [
    Task("topic-pagerank", "bench/procedures/topic-pagerank.rq", answers.topic_pagerank),
    Task("reach-all", "bench/procedures/reach-all.rq", answers.reach_all, "from"),
]
GRAPHALYTICS = [
    Task("bfs", "examples/graphalytics/bfs.rq", answers.bfs, "source"),
    Task("lcc", "examples/graphalytics/lcc.rq", answers.lcc),
    Task("cdlp", "examples/graphalytics/cdlp.rq", answers.cdlp),
    Task("sssp", "examples/graphalytics/sssp.rq", answers.sssp, "source"),
]
NINE = [*MAIN, *WORDINGS]
OTHERS = [*VARIATIONS, *GRAPHALYTICS]
