"""with_igraph.py TASK FILE SOURCE: what a user of igraph would write.

igraph reads no RDF. Numbering the vertices in one pass over bytes is faster, and takes less memory,
than giving it their names.
"""

import itertools
import sys
from collections import defaultdict
from collections.abc import Iterable

import igraph


def main(task: str, path: str, source: str) -> None:
    numbers: dict[bytes, int] = defaultdict(itertools.count().__next__)
    starts: list[int] = []
    ends: list[int] = []
    ids: dict[int, int] = {}
    closed: list[int] = []
    with open(path, "rb") as file:
        for line in file:
            subject, predicate, target, _ = line.split(b" ")
            if predicate == b"<http://example.org/edge>":
                starts.append(numbers[subject])
                ends.append(numbers[target])
            elif predicate == b"<http://example.org/id>":
                ids[numbers[subject]] = int(target.split(b'"')[1])
            elif predicate == b"<http://example.org/line>":
                closed.append(numbers[subject])
    graph = igraph.Graph(len(numbers), zip(starts, ends, strict=True), directed=True)
    del starts, ends

    rows: Iterable[tuple[int, float]]
    if task == "pagerank":
        rows = enumerate(graph.pagerank())
    elif task == "reach":
        graph.delete_edges([edge for vertex in closed for edge in graph.incident(vertex, "in")])
        rows = ((vertex, 0) for vertex in graph.subcomponent(numbers[source.encode()], "out"))
    else:
        parts = graph.connected_components("weak")
        least = [min(map(ids.__getitem__, part)) for part in parts]
        rows = enumerate(least[part] for part in parts.membership)
    names = list(numbers)
    sys.stdout.buffer.write(b"?v\t?value\n")
    sys.stdout.buffer.writelines(b"%s\t%r\n" % (names[vertex], value) for vertex, value in rows)


main(*sys.argv[1:])
