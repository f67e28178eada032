"""The lowest freight cost to each depot, and the port that it starts from."""

from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from random import Random

from plain import Data, Row, Triple, layered, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    depth, width = 24, scaled(120, scale)
    for i in range(width):
        yield f"place0_{i}", "portCode", 1000 + i
        yield f"place0_{i}", "handlingFee", r.randint(20, 60)
    lanes = [(a, b, r.randint(5, 50)) for a, b in layered(r, "place", depth, width, 3)]
    for zone in range(depth - 4):
        for i in range(0, width, 2):
            far = f"place{zone + 4}_{r.randrange(width)}"
            lanes.append((f"place{zone}_{i}", far, r.randint(80, 200)))
    for n, (start, end, rate) in enumerate(lanes):
        yield f"lane{n}", "from", start
        yield f"lane{n}", "to", end
        yield f"lane{n}", "rate", rate


def answer(g: Data) -> Iterable[Row]:
    lanes, to, rate = g.inverse("from"), g.one("to"), g.ints("rate")
    fee = g.ints("handlingFee")
    heap = sorted((fee[port], code, port, port) for port, code in g.ints("portCode").items())
    done: set[str] = set()
    while heap:
        cost, code, port, place = heappop(heap)
        if place not in done:
            done.add(place)
            yield place, cost, port
            for lane in lanes[place]:
                if to[lane] not in done:
                    heappush(heap, (cost + rate[lane], code, port, to[lane]))
