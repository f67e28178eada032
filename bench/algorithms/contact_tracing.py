"""Breadth-first search among people who were in one place on one day."""

from collections import deque
from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, group, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    for town in range(scaled(20, scale)):
        for i in range(160):
            person = f"person{town}_{i}"
            if i < 3:
                yield person, "a", "Case"
            for k in range(3):
                visit = f"visit{town}_{i}_{k}"
                yield visit, "visitor", person
                yield visit, "place", f"place{town}_{i // 5 + r.randrange(3)}"
                yield visit, "day", r.randrange(3)


def answer(g: Data) -> Iterable[Row]:
    place, day = g.one("place"), g.ints("day")
    visits = [(person, (place[visit], day[visit])) for visit, person in g.pairs("visitor")]
    went, present = group(visits), group((event, person) for person, event in visits)
    steps = dict.fromkeys(g.instances("Case"), 0)
    queue = deque(steps)
    while queue:
        person = queue.popleft()
        for event in went[person]:
            for other in present.pop(event, []):
                if other not in steps:
                    steps[other] = steps[person] + 1
                    queue.append(other)
    return steps.items()
