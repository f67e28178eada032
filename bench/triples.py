"""A graph as N-Triples: the vertices, then the edges, grouped by where they start."""

from collections.abc import Iterator
from pathlib import Path

from graphs import EX, Graph, iri, is_closed, is_on_topic, weight
from kept import kept

TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
XSD = "http://www.w3.org/2001/XMLSchema#"
BLOCK = 10_000


def of_vertex(vertex: int) -> str:
    name = iri(vertex)
    return (
        f'{name} {TYPE} <{EX}Vertex> .\n{name} <{EX}id> "{vertex}"^^<{XSD}integer> .\n'
        + (f"{name} <{EX}line> <{EX}Red> .\n" if is_closed(vertex) else "")
        + (f"{name} <{EX}topic> <{EX}Virus> .\n" if is_on_topic(vertex) else "")
    )


def of_edge(start: int, end: int) -> str:
    return f"{iri(start)} <{EX}edge> {iri(end)} .\n"


def of_weighted_edge(start: int, end: int) -> str:
    edge = f"<{EX}e/{start}-{end}>"
    return (
        f"{edge} <{EX}from> {iri(start)} .\n"
        f"{edge} <{EX}to> {iri(end)} .\n"
        f'{edge} <{EX}weight> "{weight(start, end)}"^^<{XSD}double> .\n'
    )


def blocks(graph: Graph, with_weights: bool) -> Iterator[bytes]:
    for at in range(0, graph.size, BLOCK):
        yield "".join(map(of_vertex, range(graph.size)[at : at + BLOCK])).encode()
    for at in range(0, len(graph.starts), BLOCK):
        starts, ends = (side[at : at + BLOCK].tolist() for side in (graph.starts, graph.ends))
        yield "".join(map(of_weighted_edge if with_weights else of_edge, starts, ends)).encode()


def file_of(graph: Graph, with_weights: bool = False) -> Path:
    name = f"{graph.name}{'-weighted' if with_weights else ''}.nt"
    # The sample shows a change in the rules for lines, topics, weights and names.
    sample = [of_vertex(v) + of_weighted_edge(v, v * v) for v in range(100)]
    key = f"{graph.digest} {sample}"
    return kept(name, key, lambda file: file.writelines(blocks(graph, with_weights)))
