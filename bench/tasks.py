"""What is computed, and NetworkX's answer to each."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import networkx
import numpy

import graphs
from graphs import Graph
from measure import ROOT

Answer = dict[int, float]
"""A value for each vertex. A set has the value 0."""

ROUNDS = 10


def pagerank_of(edges: networkx.DiGraph) -> Answer:
    matrix = networkx.to_scipy_sparse_array(edges, dtype=float)
    degrees = numpy.maximum(matrix.sum(axis=1), 1)
    ranks = numpy.full(len(edges), 1 / len(edges))
    for _ in range(ROUNDS):
        passed = 0.85 * ranks / degrees @ matrix
        ranks = passed + (1 - passed.sum()) / len(edges)
    return dict(zip(edges, ranks, strict=True))


def pagerank(graph: Graph) -> Answer:
    return pagerank_of(graph.edges)


def topic_pagerank(graph: Graph) -> Answer:
    edges = [edge for edge in graph.edges.edges if all(map(graphs.is_on_topic, edge))]
    return pagerank_of(networkx.DiGraph(edges))


def reach(graph: Graph) -> Answer:
    still_open = graph.edges.subgraph(v for v in graph.edges if not graphs.is_closed(v))
    return dict.fromkeys(networkx.descendants(still_open, graph.source) | {graph.source}, 0)


def reach_all(graph: Graph) -> Answer:
    return dict.fromkeys(networkx.descendants(graph.edges, graph.source) | {graph.source}, 0)


def wcc(graph: Graph) -> Answer:
    parts = networkx.weakly_connected_components(graph.edges)
    return {vertex: least for part in parts for least in [min(part)] for vertex in part}


def bfs(graph: Graph) -> Answer:
    return dict(networkx.shortest_path_length(graph.edges, graph.source))


def sssp(graph: Graph) -> Answer:
    def cost(start: int, end: int, _: object) -> float:
        return graphs.weight(start, end)

    return dict(networkx.shortest_path_length(graph.edges, graph.source, weight=cost))


def lcc(graph: Graph) -> Answer:
    edges = graph.edges

    def coefficient(vertex: int) -> float:
        near = set(networkx.all_neighbors(edges, vertex)) - {vertex}
        closed = sum(len(near & edges[other].keys() - {other}) for other in near)
        return closed / (len(near) * (len(near) - 1)) if closed else 0

    return {vertex: coefficient(vertex) for vertex in edges}


def cdlp(graph: Graph) -> Answer:
    def winner(vertex: int, labels: Answer) -> float:
        votes = Counter(labels[other] for other in networkx.all_neighbors(graph.edges, vertex))
        return min(votes, key=lambda label: (-votes[label], label), default=labels[vertex])

    labels: Answer = {vertex: vertex for vertex in graph.edges}
    for _ in range(ROUNDS):
        labels = {vertex: winner(vertex, labels) for vertex in labels}
    return labels


@dataclass(frozen=True)
class Task:
    name: str
    path: str
    solve: Callable[[Graph], Answer]
    start: str = ""
    """The parameter that takes the graph's source."""

    @property
    def source(self) -> str:
        """The metro example gets the vocabulary of the others."""
        text = (ROOT / self.path).read_text()
        return text.replace("example.org/metro/", "example.org/").replace(" :next ", " :edge ")

    def parameters(self, graph: Graph) -> list[str]:
        return ["--param", f"{self.start}={graphs.iri(graph.source)}"] if self.start else []


MAIN = [
    Task("pagerank", "examples/graphalytics/pr.rq", pagerank),
    Task("reach", "examples/metro.rq", reach, "from"),
    Task("wcc", "examples/graphalytics/wcc.rq", wcc),
]
WORDINGS = [
    Task(
        f"{task.name}-{number}", f"bench/procedures/{task.name}-{number}.rq", task.solve, task.start
    )
    for task in MAIN
    for number in (2, 3)
]
OTHERS = [
    Task("topic-pagerank", "bench/procedures/topic-pagerank.rq", topic_pagerank),
    Task("reach-all", "bench/procedures/reach-all.rq", reach_all, "from"),
    Task("bfs", "examples/graphalytics/bfs.rq", bfs, "source"),
    Task("lcc", "examples/graphalytics/lcc.rq", lcc),
    Task("cdlp", "examples/graphalytics/cdlp.rq", cdlp),
    Task("sssp", "examples/graphalytics/sssp.rq", sssp, "source"),
]


@cache
def _expected(solve: Callable[[Graph], Answer], graph: Graph) -> Answer:
    return solve(graph)


def is_right(output: str, task: Task, graph: Graph, tolerance: float = 1e-6) -> bool:
    """`output` has a heading, then lines of an IRI and perhaps a number, with a tab between."""
    expected = _expected(task.solve, graph)
    found: Answer = {}
    lines = output.splitlines()[1:]
    for line in lines:
        vertex, _, value = line.partition("\t")
        number = value.split("^^")[0].strip('"') or 0
        found[int(vertex.rstrip(">").rsplit("/", 1)[1])] = float(number)
    return (
        len(lines) == len(expected)
        and found.keys() == expected.keys()
        and all(math.isclose(found[v], expected[v], rel_tol=tolerance) for v in found)
    )
