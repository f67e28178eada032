"""Earliest arrivals by a timetable, with the last train taken."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    width = scaled(100, scale)
    for i in range(0, width, 5):
        yield f"station0_{i}", "readyAt", r.randrange(10)
    for layer in range(20):
        for i in range(width):
            for k in range(4):
                train = f"train{layer}_{i}_{k}"
                hop = r.choice([1, 1, 2])
                departs = 30 * layer + r.randrange(40)
                yield train, "leaves", f"station{layer}_{i}"
                yield train, "reaches", f"station{layer + hop}_{r.randrange(width)}"
                yield train, "departs", departs
                yield train, "arrives", departs + hop * r.randint(10, 35)


def answer(g: Data) -> Iterable[Row]:
    start, end = g.one("leaves"), g.one("reaches")
    departs, arrives = g.ints("departs"), g.ints("arrives")
    best = {station: (time, "noTrain") for station, time in g.ints("readyAt").items()}
    for train in sorted(departs, key=departs.__getitem__):
        if start[train] in best and best[start[train]][0] <= departs[train]:
            option = arrives[train], train
            best[end[train]] = min(option, best.get(end[train], option))
    return ((station, time, train) for station, (time, train) in best.items())
