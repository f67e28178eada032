"""Graphs to and from rdflib."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import rdflib

from sparqal.errors import UsageError

_TRIPLE_TERM = "urn:sparqal:triple"
_IN_IRI = {code: f"\\u{code:04X}" for code in [*range(33), *b'<>"{}|^`\\']}
_IN_STRING = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r"})


class RdflibTerms:
    """Makes the cells of one answer. Its blank nodes are those of no other graph."""

    iri = rdflib.URIRef

    def __init__(self) -> None:
        self._nodes: dict[str, rdflib.BNode] = defaultdict(rdflib.BNode)

    def blank(self, label: str) -> rdflib.BNode:
        return self._nodes[label]

    @staticmethod
    def literal(text: str, datatype: str, language: str) -> rdflib.Literal:
        if datatype == _TRIPLE_TERM or "--" in language:
            raise UsageError("the graph has a term of RDF 1.2, which rdflib cannot hold")
        return rdflib.Literal(text, language or None, datatype or None, normalize=False)


def graph_of(triples: Iterable[Any]) -> rdflib.Graph:
    graph = rdflib.Graph()
    for triple in triples:
        graph.add(triple)
    return graph


def n_quads_of(graph: rdflib.Graph) -> bytes:
    """rdflib's own writer stops at an odd IRI, and gives a default graph a name."""
    labels: dict[rdflib.term.Node, int] = {}

    def spelt(term: rdflib.term.Node) -> str:
        if isinstance(term, rdflib.URIRef):
            return f"<{term.translate(_IN_IRI)}>"
        if isinstance(term, rdflib.Literal):
            text = f'"{term.translate(_IN_STRING)}"'
            if term.datatype:
                return f"{text}^^{spelt(term.datatype)}"
            return f"{text}@{term.language}" if term.language else text
        return f"_:b{labels.setdefault(term, len(labels))}"

    def lines_of(part: rdflib.Graph, name: str) -> Iterable[str]:
        return (
            f"{' '.join(map(spelt, triple))} {name} .\n"
            for triple in part.triples((None, None, None))
        )

    lines: list[str] = []
    if not isinstance(graph, rdflib.ConjunctiveGraph):
        lines += lines_of(graph, "")
    else:
        default = getattr(graph, "default_graph", None)
        default_name = (graph.default_context if default is None else default).identifier
        for part in graph.store.contexts():
            if part.identifier != default_name:
                lines += lines_of(part, spelt(part.identifier))
            if part.identifier == default_name or graph.default_union:
                lines += lines_of(part, "")
    return "".join(lines).encode(errors="surrogatepass")
