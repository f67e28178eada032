"""Earliest finishing days of tasks that wait for each other."""

from collections.abc import Iterable, Iterator
from functools import cache
from random import Random

from plain import Data, Row, Triple, layered, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    width = scaled(300, scale)
    for layer in range(25):
        for i in range(width):
            yield f"task{layer}_{i}", "days", r.randint(1, 15)
    for earlier, later in layered(r, "task", 25, width, 3):
        yield earlier, "blocks", later


def answer(g: Data) -> Iterable[Row]:
    days, blockers = g.ints("days"), g.inverse("blocks")

    @cache
    def end(task: str) -> int:
        return days[task] + max(map(end, blockers[task]), default=0)

    return ((task, end(task)) for task in days)
