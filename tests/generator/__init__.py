"""Random deterministic sources, and small graphs to run them on."""

from typing import NamedTuple

from generator.graphs import graph
from generator.guards import sizes
from generator.procedures import Procedures
from generator.recursions import recursion
from generator.spreading import spreading
from generator.structured import StructuredProcedures

# From this seed on, sources have IF, OR, `+=`, `-=` and calls.
STRUCTURED = 1_000_000


class Sample(NamedTuple):
    source: str
    reference: str  # The same source, or a plainer one that means the same.
    data: str  # In TriG.
    has_blank_nodes: bool
    is_ordered: bool

    @property
    def size(self):
        return len(self.source) + len(self.data)


def generate(choices, service):
    """`service` is the URL for SERVICE SILENT, at which nothing may answer."""
    blank_nodes, kind = choices.one_in(6), choices.below(14)
    is_structured = choices.seed_is_from(STRUCTURED)
    writer = StructuredProcedures if is_structured else Procedures
    procedures, is_ordered = writer(choices, blank_nodes, service), False
    with choices.part("source"):
        if is_structured:
            reference, is_ordered = procedures.procedure()
            source = procedures.called(reference)
        elif kind == 13:
            source, reference = recursion(procedures)
        elif kind == 12:
            source = reference = spreading(choices, blank_nodes)
        else:
            source, is_ordered = procedures.procedure()
            reference = source
    with choices.part("data"):
        data = graph(choices, blank_nodes)
        if ":size" in source:
            data += "\n" + sizes(choices)
    # Blank nodes have no order among themselves.
    return Sample(source, reference, data, blank_nodes, is_ordered and not blank_nodes)
