"""Cheapest routes from depots over toll roads, with each town's predecessor."""

from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from random import Random

from plain import Data, Row, Triple, layered, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    width = scaled(130, scale)
    for i in range(0, width, 13):
        yield f"town0_{i}", "a", "Depot"
    roads = list(layered(r, "town", 25, width, 2))
    roads += [(b, a) for a, b in roads if r.random() < 0.5]
    for i, (a, b) in enumerate(roads):
        yield f"road{i}", "from", a
        yield f"road{i}", "to", b
        yield f"road{i}", "toll", r.randint(1, 20)


def answer(g: Data) -> Iterable[Row]:
    roads, end, toll = g.inverse("from"), g.one("to"), g.ints("toll")
    heap = sorted((0, depot, depot) for depot in g.instances("Depot"))
    done = set()
    while heap:
        cost, via, town = heappop(heap)
        if town not in done:
            done.add(town)
            yield town, cost, via
            for road in roads[town]:
                if end[road] not in done:
                    heappush(heap, (cost + toll[road], town, end[road]))
