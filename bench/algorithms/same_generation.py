"""Relatives of the same generation, in family trees fourteen generations deep."""

from collections import Counter
from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    for family in range(scaled(400, scale)):
        parents = [f"founder{family}"]
        for generation in range(14):
            children = [f"person{family}_{generation}_{i}" for i in range(r.randint(3, 6))]
            for child in children:
                yield child, "parent", r.choice(parents)
            parents = children


def answer(g: Data) -> Iterable[Row]:
    children = g.inverse("parent")
    todo = [(x, y) for siblings in children.values() for x in siblings for y in siblings if x != y]
    peers = set(todo)
    while todo:
        px, py = todo.pop()
        for x in children[px]:
            for y in children[py]:
                if (x, y) not in peers:
                    peers.add((x, y))
                    todo.append((x, y))
    return Counter(x for x, _ in peers).items()
