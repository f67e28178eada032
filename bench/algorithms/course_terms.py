"""Topological layers of courses and their prerequisites."""

from collections import Counter
from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, layered, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    for before, after in layered(r, "course", 20, scaled(450, scale), 2):
        yield before, "a", "Course"
        yield after, "a", "Course"
        yield before, "prerequisiteOf", after


def answer(g: Data) -> Iterable[Row]:
    unlocks = g.many("prerequisiteOf")
    waiting = Counter(after for _, after in g.pairs("prerequisiteOf"))
    ready = [course for course in g.instances("Course") if not waiting[course]]
    term = 1
    while ready:
        current, ready = ready, []
        for course in current:
            yield course, term
            for after in unlocks[course]:
                waiting[after] -= 1
                if not waiting[after]:
                    ready.append(after)
        term += 1
