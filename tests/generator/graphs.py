"""Small random graphs, in which nearly every node has each predicate."""

from generator.vocabulary import LITERALS, LONG_NUMBERS, NODES, NUMBERS


def graph(c, blank_nodes):
    nodes = NODES + (["_:u", "_:v"] if blank_nodes else [])
    objects = nodes * 3 + LITERALS if c.one_in(3) else nodes
    weights = NUMBERS + c.pick([[], [], [], LONG_NUMBERS, ["2.5", "1e0"], ['"x"']])

    def triple(subjects, objects):
        subject, predicate = c.pick(subjects), c.pick([":p", ":q", ":w", ":p"])
        return f"{subject} {predicate} {c.pick(weights if predicate == ':w' else objects)} ."

    def ring(odds):
        """Edges to the next node keep a loop going for some rounds."""
        for node, following in zip(NODES, NODES[1:] + NODES[:1], strict=True):
            for edge in (f":p {following}", f":q {c.pick(NODES)}", f":w {c.pick(weights)}"):
                if c.below(odds):
                    yield f"{node} {edge} ."

    lines = [*ring(12), *c.several(0, 7, lambda: triple(nodes, objects))]
    for name in (":g1", ":g2"):
        with c.part("named graph"):
            triples = [*ring(4), *c.several(0, 2, lambda: triple(NODES, NODES))]
        lines += [f"GRAPH {name} {{ {' '.join(triples)} }}"] if triples else []
    return "\n".join(lines)
