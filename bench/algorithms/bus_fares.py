"""The cheapest bus fare from home to each stop, and the least line number it can arrive by."""

import heapq
from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    width = scaled(80, scale)
    for i in range(0, width, 4):
        yield f"stop0_{i}", "a", "HomeStop"
    for zone in range(30):
        for i in range(width):
            for k, step in enumerate((1, 1, r.choice((-1, 0, 2)))):
                ride = f"ride{zone}_{i}_{k}"
                yield ride, "from", f"stop{zone}_{i}"
                yield ride, "to", f"stop{max(0, zone + step)}_{r.randrange(width)}"
                yield ride, "price", r.randint(1, 12)
                yield ride, "line", r.randint(1, 99)


def answer(g: Data) -> Iterable[Row]:
    rides, to, price, line = g.inverse("from"), g.one("to"), g.ints("price"), g.ints("line")
    heap = sorted((0, 0, stop) for stop in g.instances("HomeStop"))
    done: set[str] = set()
    while heap:
        fare, by, stop = heapq.heappop(heap)
        if stop not in done:
            done.add(stop)
            yield stop, fare, by
            for ride in rides[stop]:
                heapq.heappush(heap, (fare + price[ride], line[ride], to[ride]))
