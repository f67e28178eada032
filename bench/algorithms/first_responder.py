"""For each place the fire station that gets there first and its minutes; ties go by name."""

import heapq
from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    length, across = scaled(300, scale), 10
    for x in range(0, length, 15):
        yield f"place{x}_{r.randrange(across)}", "a", "FireStation"
    for x in range(length):
        for y in range(across):
            for k, (u, v) in enumerate(((x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1))):
                if 0 <= u < length and 0 <= v < across and r.random() < 0.9:
                    road = f"road{x}_{y}_{k}"
                    yield road, "start", f"place{x}_{y}"
                    yield road, "end", f"place{u}_{v}"
                    yield road, "drive", r.randint(1, 6)


def answer(g: Data) -> Iterable[Row]:
    roads, end, drive = g.inverse("start"), g.one("end"), g.ints("drive")
    heap = sorted((0, s, s) for s in g.instances("FireStation"))
    covered: set[str] = set()
    while heap:
        minutes, station, place = heapq.heappop(heap)
        if place in covered:
            continue
        covered.add(place)
        yield place, station, minutes
        for road in roads[place]:
            if end[road] not in covered:
                heapq.heappush(heap, (minutes + drive[road], station, end[road]))
