"""The players who stay in a club, when all with fewer than three partners left keep leaving."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    for club in range(scaled(300, scale)):
        founders = r.randint(3, 10)
        for i in range(founders + r.randint(10, 40)):
            yield f"player{club}_{i}", "a", "Player"
            recent = range(max(0, i - (5 if i < founders else 3)), i)
            for j in r.sample(recent, min(i, 4 if i < founders else 2)):
                yield f"player{club}_{i}", "playsWith", f"player{club}_{j}"


def answer(g: Data) -> Iterable[Row]:
    partners: dict[str, set[str]] = {p: set() for p in g.instances("Player")}
    for a, b in g.pairs("playsWith"):
        partners[a].add(b)
        partners[b].add(a)
    todo = [p for p, others in partners.items() if len(others) < 3]
    while todo:
        player = todo.pop()
        for other in partners.pop(player):
            partners[other].remove(player)
            if len(partners[other]) == 2:
                todo.append(other)
    return [(p, len(others)) for p, others in partners.items()]
