"""Points-to analysis of a program made of many small functions."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    for f in range(scaled(400, scale)):
        names = [f"var{f}_{i}" for i in range(30)]
        for i, var in enumerate(names):
            if i < 2 or r.random() < 0.15:
                yield var, "new", f"obj{f}_{i}"
            else:
                yield var, "copyOf", names[r.randrange(max(0, i - 3), i)]
        for i in range(6):
            yield f"store{f}_{i}", "storeBase", r.choice(names)
            yield f"store{f}_{i}", "field", f"field{r.randrange(3)}"
            yield f"store{f}_{i}", "storeValue", r.choice(names)
            yield f"load{f}_{i}", "loadBase", r.choice(names)
            yield f"load{f}_{i}", "field", f"field{r.randrange(3)}"
            yield f"load{f}_{i}", "loadInto", r.choice(names)


def answer(g: Data) -> Iterable[Row]:
    field, value, into = g.one("field"), g.one("storeValue"), g.one("loadInto")
    stores, loads, flows = g.inverse("storeBase"), g.inverse("loadBase"), g.inverse("copyOf")
    points: defaultdict[str, set[str]] = defaultdict(set)
    todo = list(g.pairs("new"))
    while todo:
        node, obj = todo.pop()
        if obj in points[node]:
            continue
        points[node].add(obj)
        edges = [(value[s], f"{obj}.{field[s]}") for s in stores[node]]
        edges += [(f"{obj}.{field[s]}", into[s]) for s in loads[node]]
        for source, target in edges:
            flows[source].append(target)
            todo.extend((target, o) for o in points[source])
        todo.extend((target, obj) for target in flows[node])
    return ((var, obj) for var, objs in points.items() if "." not in var for obj in objs)
