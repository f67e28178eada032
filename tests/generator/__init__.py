"""Random deterministic sources, and small graphs to run them on."""

from typing import NamedTuple

from generator.patterns import LITERALS, NODES
from generator.procedures import Procedures
from generator.recursions import recursion
from generator.spreading import spreading


class Sample(NamedTuple):
    source: str
    reference: str  # The same source, or a plainer one that means the same.
    data: str  # In TriG.
    has_blank_nodes: bool


def graph(choices, blank_nodes):
    nodes = NODES + (["_:u", "_:v"] if blank_nodes else [])
    objects = nodes * 3 + LITERALS if choices.one_in(3) else nodes
    weights = ["1", "2", "3", "0"] + (['"x"'] if choices.one_in(6) else [])

    def triples(count, nodes, objects):
        for _ in range(count):
            predicate = choices.pick([":p", ":q", ":w", ":p"])
            yield f"{choices.pick(nodes)} {predicate} {choices.pick(weights if predicate == ':w' else objects)} ."

    lines = list(triples(choices.below(9) + choices.below(9) + choices.below(9), nodes, objects))
    for name in (":g1", ":g2"):
        lines.append(f"GRAPH {name} {{ {' '.join(triples(1 + choices.below(4), NODES, NODES))} }}")
    return "\n".join(lines)


def generate(choices):
    blank_nodes = choices.one_in(5)
    if choices.one_in(8):
        sources = recursion(choices)
    else:
        source = spreading(choices) if choices.one_in(10) else Procedures(choices).procedure()
        sources = [source] * 2
    return Sample(*sources, graph(choices, blank_nodes), blank_nodes)
