"""RDFS-like entailment, with value restrictions, over a catalogue with a fixed schema."""

from collections import Counter
from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    schema = Random(1)
    for c in range(1, 120):
        yield f"Class{c}", "subClassOf", f"Class{(c - 1) // 2}"
    for p in range(30):
        yield f"prop{p}", "a", "Property"
        if p >= 3:
            yield f"prop{p}", "subPropertyOf", f"prop{p - 3 if p < 15 else p // 2}"
        if p % 3 == 0:
            yield f"prop{p}", "domain", f"Class{schema.randrange(30)}"
        if p % 4 == 1:
            yield f"prop{p}", "range", f"Class{schema.randrange(30)}"
    for c in range(20, 120, 9):
        yield f"Class{c}", "onProperty", f"prop{schema.randrange(30)}"
        yield f"Class{c}", "hasValue", f"brand{c}"
    items = scaled(7000, scale)
    for i in range(items):
        yield f"item{i}", "instanceOf", f"Class{r.randrange(120)}"
        for _ in range(2):
            yield f"item{i}", f"prop{r.randrange(30)}", f"item{r.randrange(items)}"


def answer(g: Data) -> Iterable[Row]:
    superclasses, superproperties = g.many("subClassOf"), g.many("subPropertyOf")
    domains, ranges = g.many("domain"), g.many("range")
    on, value = g.one("onProperty"), g.one("hasValue")
    todo = [(s, p, o) for p in g.instances("Property") for s, o in g.pairs(p)]
    todo += [(s, "a", c) for s, c in g.pairs("instanceOf")]
    known = set()
    while todo:
        fact = todo.pop()
        if fact in known:
            continue
        known.add(fact)
        s, p, o = fact
        if p == "a":
            todo += [(s, "a", c) for c in superclasses[o]]
            if o in on:
                todo.append((s, on[o], value[o]))
        else:
            todo += [(s, q, o) for q in superproperties[p]]
            todo += [(s, "a", c) for c in domains[p]]
            todo += [(o, "a", c) for c in ranges[p]]
    return Counter(o for _, p, o in known if p == "a").items()
