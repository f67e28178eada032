"""The benchmark's graphs, in the vocabulary of the Graphalytics examples."""

import random
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import networkx

from measure import WORK

EX = "http://example.org/"
TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
XSD = "http://www.w3.org/2001/XMLSchema#"
WORDNET = Path("/usr/share/wordnet")


@dataclass(frozen=True)
class Graph:
    name: str
    edges: networkx.DiGraph
    source: int
    """Where searches start."""

    def file(self, with_weights: bool = False) -> Path:
        return _write(self, with_weights)


def is_closed(vertex: int) -> bool:
    return vertex % 20 == 7


def is_on_topic(vertex: int) -> bool:
    return vertex % 3 != 1


def weight(start: int, end: int) -> float:
    return 1 + (31 * start + 17 * end) % 9


def iri(vertex: int) -> str:
    return f"<{EX}v/{vertex}>"


@cache
def _write(graph: Graph, with_weights: bool) -> Path:
    path = WORK / f"{graph.name}{'-weighted' if with_weights else ''}.nt"
    with path.open("w") as file:
        for vertex in graph.edges:
            print(iri(vertex), TYPE, f"<{EX}Vertex> .", file=file)
            print(iri(vertex), f'<{EX}id> "{vertex}"^^<{XSD}integer> .', file=file)
            if is_closed(vertex):
                print(iri(vertex), f"<{EX}line> <{EX}Red> .", file=file)
            if is_on_topic(vertex):
                print(iri(vertex), f"<{EX}topic> <{EX}Virus> .", file=file)
        for start, end in graph.edges.edges:
            if not with_weights:
                print(iri(start), f"<{EX}edge>", iri(end), ".", file=file)
                continue
            edge = f"<{EX}e/{start}-{end}>"
            print(edge, f"<{EX}from>", iri(start), ".", file=file)
            print(edge, f"<{EX}to>", iri(end), ".", file=file)
            print(edge, f'<{EX}weight> "{weight(start, end)}"^^<{XSD}double> .', file=file)
    return path


@cache
def citations(scale: int = 1) -> Graph:
    """As large as the paper's graph, times `scale`. Papers cite older ones: half the time a recent
    one, else one that others cite."""
    draw = random.Random(1)
    size, count = 3057 * scale, 38738 * scale
    edges: set[tuple[int, int]] = set()
    cited = [0]
    while len(edges) < count:
        paper = draw.randrange(1, size)
        recent = draw.randrange(max(0, paper - 400 * scale), paper)
        older = draw.choice(cited) if draw.random() < 0.5 else recent
        if older < paper:
            edges.add((paper, older))
            cited.append(older)
    graph = networkx.empty_graph(size, networkx.DiGraph)
    graph.add_edges_from(sorted(edges))
    return Graph("citations" if scale == 1 else f"citations-x{scale}", graph, size - 1)


@cache
def wordnet() -> Graph:
    """Princeton's WordNet 3.0: synsets, and the pointers between them."""
    synsets = [
        (letter, line.split())
        for letter, name in {"n": "noun", "v": "verb", "a": "adj", "r": "adv"}.items()
        for line in (WORDNET / f"data.{name}").read_text().splitlines()
        if not line.startswith(" ")
    ]
    numbers = {(letter, words[0]): number for number, (letter, words) in enumerate(synsets)}
    graph = networkx.empty_graph(len(synsets), networkx.DiGraph)
    for number, (_, words) in enumerate(synsets):
        count, *pointers = words[4 + 2 * int(words[3], 16) :]
        for at in range(0, 4 * int(count), 4):
            graph.add_edge(number, numbers[pointers[at + 2].replace("s", "a"), pointers[at + 1]])
    return Graph("wordnet", graph, 0)


@cache
def chain(length: int) -> Graph:
    """A path that passes no closed vertex, so that a search takes `length` rounds."""
    vertices = [vertex for vertex in range(2 * length) if not is_closed(vertex)][:length]
    return Graph(f"chain-{length}", networkx.path_graph(vertices, networkx.DiGraph), 0)
