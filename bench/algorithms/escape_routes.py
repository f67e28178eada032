"""Shortest routes from classrooms to exits, in many schools."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    for school in range(scaled(350, scale)):
        for i in range(4):
            yield f"room{school}_0_{i}", "a", "Classroom"
            yield f"room{school}_12_{i}", "a", "Exit"
            for layer in range(12):
                here = f"room{school}_{layer}_{i}"
                yield here, "leadsTo", f"room{school}_{layer + 1}_{r.randrange(4)}"
                if r.random() < 0.4:
                    there = max(0, layer + r.choice([-1, 1, 1]))
                    yield here, "leadsTo", f"room{school}_{there}_{r.randrange(4)}"


def answer(g: Data) -> Iterable[Row]:
    leads, exits = g.many("leadsTo"), set(g.instances("Exit"))
    for room in g.instances("Classroom"):
        seen, ways, doors = {room}, {room: 1}, 0
        while ways:
            further: defaultdict[str, int] = defaultdict(int)
            for here, count in ways.items():
                for there in leads[here]:
                    if there not in seen:
                        further[there] += count
            seen.update(further)
            ways, doors = further, doors + 1
            yield from ((room, end, count, doors) for end, count in ways.items() if end in exits)
