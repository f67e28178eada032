"""Calling the standard library, and graphs to call it on."""

import json
import random

import networkx

from support.programs import output
from support.rows import NUMERIC, PREFIXES, PROLOGUE

# A row of the table is a node of the data, so that it can be a duplicate or start with a literal.
ROWS = "(SELECT * { ?row a :Row OPTIONAL { ?row :from ?from } OPTIONAL { ?row :to ?to } OPTIONAL { ?row :weight ?weight } })"
TRIPLES = "(SELECT ?from ?to { ?from :edge ?to })"


def turtle(term):
    """A term is a number, None, or its own Turtle: `:a`, `_:b` or `"c"`."""
    return f"{term:e}" if isinstance(term, float) else str(term)


def naming(terms):
    """Triples by which `call` knows blank nodes again."""
    blanks = {term for term in terms if str(term).startswith("_:")}
    return "".join(f'{blank} :blankName "{blank}" .\n' for blank in sorted(blanks))


def load_rows(store, rows):
    """For `ROWS`. Each has two ends, and perhaps a weight."""
    cells = [zip(["from", "to", "weight"], row, strict=False) for row in rows]
    facts = ["".join(f"; :{p} {turtle(o)} " for p, o in row if o is not None) for row in cells]
    data = "".join(f"[] a :Row {row}.\n" for row in facts)
    store.load(data + naming(end for row in rows for end in row[:2]))


def load_triples(store, edges):
    """For `TRIPLES`."""
    data = "".join(f"{a} :edge {b} .\n" for a, b in edges)
    store.load(data + naming(end for edge in edges for end in edge))


def run(store, invocation, *flags, library="graph"):
    source = f"""{PROLOGUE} IMPORT {library};
        LET answer = CALL {invocation};
        SELECT * {{ {{ QVALUES(answer) }} UNION {{ ?blank :blankName ?blankName }} }}"""
    return store.run(*flags, source=source)


def call(store, invocation, *flags, library="graph"):
    """The rows that a procedure returns, with terms as `turtle` takes them."""
    rows = json.loads(output(run(store, invocation, *flags, library=library)))["results"][
        "bindings"
    ]
    names = {row["blank"]["value"]: row["blankName"]["value"] for row in rows if "blank" in row}

    def term(cell):
        text = cell["value"]
        if cell["type"] == "bnode":
            return names[text]
        if cell["type"] == "uri":
            return ":" + text.removeprefix(PREFIXES[""]) if PREFIXES[""] in text else f"<{text}>"
        if kind := NUMERIC.get(cell.get("datatype")):
            return int(text) if kind == "integer" else float(text)
        return f'"{text}"' + (f"@{cell['xml:lang']}" if "xml:lang" in cell else "")

    return [{name: term(cell) for name, cell in row.items()} for row in rows if "blank" not in row]


def by_node(rows, column="value"):
    found = {row["node"]: row.get(column) for row in rows}
    assert len(found) == len(rows), "a node has several rows"
    return found


def digraph(rows):
    """What NetworkX is given for the rows: the lightest of parallel edges, and every end."""
    graph = networkx.DiGraph()
    graph.add_nodes_from(end for row in rows for end in row[:2] if end is not None)
    for a, b, *weight in rows:
        if a is not None and b is not None:
            known = graph.get_edge_data(a, b, {}).values()
            graph.add_edge(a, b, cost=min([*weight, *known], default=1))
    return graph


def sparql_order(term):
    """A key that sorts as `ORDER BY`, but for the order among blank nodes, which is open."""
    if isinstance(term, int):
        return (4, term)
    kind = 0 if term.startswith("_:") else 1 if term.startswith(":") else 3 if "@" in term else 2
    return (kind, term.strip('"'))


def mixed_term(number):
    """IRIs, blank nodes, strings, tagged strings and numbers in turn. An IRI and a string share
    their text, and long strings their start."""
    return [
        f":n{number}",
        f"_:b{number}",
        f'"{PREFIXES[""]}n{number - 2}"',
        number,
        f"_:b{number}",
        f'"n{number}"@en',
    ][number % 6]


def resource(number):
    return f"_:b{number}" if number % 3 == 1 else f":n{number}"


def blank(number):
    return f"_:b{number}"


def awkward_edges(term, seed=1):
    """A random part, beside a clique, a cycle, a chain of cycles, a star and a lone self-loop. Some
    edges are there twice or both ways. `term` makes the nodes, and `term(0)` is in the first part."""
    draw = random.Random(seed)
    edges = [(0, 1), (0, 2), (3, 3), *((draw.randrange(18), draw.randrange(18)) for _ in range(40))]
    edges += [(a, b) for a in range(20, 24) for b in range(20, a)]
    edges += [(30 + i, 30 + (i + 1) % 7) for i in range(7)]
    edges += [(40, 41), (41, 40), (41, 44), (44, 45), (45, 44), (45, 42), (42, 43), (43, 42)]
    edges += [(a, 55) for a in range(50, 55)] + [(60, 60)]
    edges += draw.sample(edges, 5) + [(b, a) for a, b in edges[3:7]]
    return [(term(a), term(b)) for a, b in edges]


def with_weights(edges, weights, seed=1):
    draw = random.Random(seed)
    return [(*edge, draw.choice(weights)) for edge in edges]
