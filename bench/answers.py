"""The right answer to each task, from SciPy and NumPy, and the check of an output against it."""

import inspect
import io
import re
from collections.abc import Callable

import numpy
from numpy.typing import NDArray
from scipy.sparse import csgraph, csr_array

import graphs
from graphs import Graph, Vertices
from kept import kept

Answer = NDArray[numpy.float64]
"""A value for each vertex, or NaN if it has no row. The members of a set have the value 0."""
Solver = Callable[[Graph], Answer]

ROUNDS = 10
# 0.85 to this power is far below the tolerance divided by the number of vertices.
ROUNDS_TO_CONVERGE = 200
TOLERANCE = 1e-6


def _matrix(size: int, starts: Vertices, ends: Vertices) -> csr_array:
    return csr_array((numpy.ones(len(starts)), (starts, ends)), shape=(size, size))


def _adjacency(graph: Graph) -> csr_array:
    return _matrix(graph.size, graph.starts, graph.ends)


def _edges_among(graph: Graph, is_wanted: Callable[[int], bool]) -> csr_array:
    wanted = numpy.array([is_wanted(vertex) for vertex in range(graph.size)])
    among = wanted[graph.starts] & wanted[graph.ends]
    return _matrix(graph.size, graph.starts[among], graph.ends[among])


def _ranks(edges: csr_array, rounds: int) -> Answer:
    size = edges.shape[0]
    degrees = numpy.maximum(edges.sum(axis=1), 1)
    ranks = numpy.full(size, 1 / size)
    for _ in range(rounds):
        passed = 0.85 * ranks / degrees @ edges
        ranks = passed + (1 - passed.sum()) / size
    return ranks


def _distances(edges: csr_array, source: int) -> Answer:
    distances = csgraph.dijkstra(edges, indices=source)
    return numpy.where(numpy.isinf(distances), numpy.nan, distances)


def pagerank(graph: Graph) -> Answer:
    return _ranks(_adjacency(graph), ROUNDS)


def converged_pagerank(graph: Graph) -> Answer:
    return _ranks(_adjacency(graph), ROUNDS_TO_CONVERGE)


def topic_pagerank(graph: Graph) -> Answer:
    edges = _edges_among(graph, graphs.is_on_topic)
    linked = numpy.unique(edges.nonzero())
    ranks = numpy.full(graph.size, numpy.nan)
    ranks[linked] = _ranks(edges[linked][:, linked], ROUNDS)
    return ranks


def reach(graph: Graph) -> Answer:
    return 0 * _distances(_edges_among(graph, lambda v: not graphs.is_closed(v)), graph.source)


def reach_all(graph: Graph) -> Answer:
    return 0 * bfs(graph)


def wcc(graph: Graph) -> Answer:
    _, parts = csgraph.connected_components(_adjacency(graph), connection="weak")
    _, least = numpy.unique(parts, return_index=True)
    return numpy.asarray(least[parts], float)


def bfs(graph: Graph) -> Answer:
    return _distances(_adjacency(graph), graph.source)


def sssp(graph: Graph) -> Answer:
    weights = graphs.weight(graph.starts, graph.ends)
    edges = csr_array((weights, (graph.starts, graph.ends)), shape=(graph.size, graph.size))
    return _distances(edges, graph.source)


def lcc(graph: Graph) -> Answer:
    no_loop = graph.starts != graph.ends
    edges = _matrix(graph.size, graph.starts[no_loop], graph.ends[no_loop])
    near = (edges + edges.T).sign()
    # In blocks of rows, since the whole product would not fit in memory.
    blocks = (near[at : at + 50_000] for at in range(0, graph.size, 50_000))
    closed = numpy.concatenate([((block @ edges) * block).sum(axis=1) for block in blocks])
    degrees = near.sum(axis=1)
    return numpy.asarray(closed / numpy.maximum(degrees * (degrees - 1), 1))


def cdlp(graph: Graph) -> Answer:
    hearers = numpy.concatenate([graph.starts, graph.ends])
    voters = numpy.concatenate([graph.ends, graph.starts])
    labels = numpy.arange(graph.size)
    for _ in range(ROUNDS):
        pairs, votes = numpy.unique(hearers * graph.size + labels[voters], return_counts=True)
        vertices, choices = numpy.divmod(pairs, graph.size)
        firsts = numpy.flatnonzero(numpy.diff(vertices, prepend=-1))
        # The least score is that of the most votes and, among those, of the least label.
        scores = choices - votes * graph.size
        labels[vertices[firsts]] = numpy.minimum.reduceat(scores, firsts) % graph.size
    return labels.astype(float)


def expected(solve: Solver, graph: Graph) -> Answer:
    name = f"{graph.name}-{solve.__name__}.npy"
    key = graph.digest + inspect.getsource(graphs)
    return numpy.asarray(numpy.load(kept(name, key, lambda file: numpy.save(file, solve(graph)))))


def is_right(output: str, solve: Solver, graph: Graph) -> bool:
    """`output` has a heading, then lines of an IRI and perhaps a number, with a tab between."""
    lines = output.partition("\n")[2].replace(f"<{graphs.EX}v/", "")
    numbers = re.sub(r"\^\^<[^>]*>", "", lines).replace(">", "").replace('"', "")
    if not numbers.strip():
        return False
    try:
        rows = numpy.loadtxt(io.BytesIO(numbers.encode()), ndmin=2)
    except ValueError:
        return False
    rows = rows[rows[:, 0].argsort()]
    found = rows[:, 1] if rows.shape[1] > 1 else numpy.zeros(len(rows))
    values = expected(solve, graph)
    vertices = numpy.flatnonzero(~numpy.isnan(values))
    # A label of millions that is off by one would be within the tolerance.
    tolerance = 0 if (values[vertices] % 1 == 0).all() else TOLERANCE
    return numpy.array_equal(rows[:, 0], vertices) and numpy.allclose(
        found, values[vertices], rtol=tolerance, atol=0
    )
