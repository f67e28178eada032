"""The first day from which each pallet is suspect, as mould spreads in trucks without cooling."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    trucks, width = scaled(130, scale), scaled(200, scale)
    for t in range(trucks):
        yield f"truck{t}", "cooling", "on" if t % 4 == 3 else "off"
    for day in range(31):
        for i in range(width):
            yield f"pallet{day}_{i}", "a", "Perishable" if r.random() < 0.85 else "Dry"
    for i in range(0, width, 5):
        yield f"pallet0_{i}", "spoiltOn", 0
    for day in range(30):
        for t in range(trucks):
            trip = f"trip{day}_{t}"
            yield trip, "truck", f"truck{t}"
            yield trip, "departs", day
            for packed in (day, day, day + 1, day + 1, day + 1):
                yield trip, "carries", f"pallet{packed}_{r.randrange(width)}"


def answer(g: Data) -> Iterable[Row]:
    cooling, truck, load = g.one("cooling"), g.one("truck"), g.many("carries")
    perishable, since = set(g.instances("Perishable")), g.ints("spoiltOn")
    for day, trip in sorted((day, trip) for trip, day in g.ints("departs").items()):
        if cooling[truck[trip]] == "off" and any(since.get(p, day + 1) <= day for p in load[trip]):
            for pallet in perishable.intersection(load[trip]):
                since[pallet] = min(since.get(pallet, day + 1), day + 1)
    return since.items()
