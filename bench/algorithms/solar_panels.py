"""The houses that get solar panels, and in which year: each follows two of its neighbours."""

from collections import Counter
from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, group, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    for street in range(scaled(200, scale)):
        for i in range(50):
            house = f"house{street}_{i}"
            if r.random() < (0.7 if i < 3 else 0.01):
                yield house, "a", "Pioneer"
            for j in range(max(0, i - 4), i):
                if r.random() < 0.8:
                    yield house, "nextTo", f"house{street}_{j}"


def answer(g: Data) -> Iterable[Row]:
    pairs = g.pairs("nextTo")
    neighbours = group({*pairs, *((b, a) for a, b in pairs)})
    queue = g.instances("Pioneer")
    year = dict.fromkeys(queue, 0)
    examples: Counter[str] = Counter()
    for house in queue:
        for other in neighbours[house]:
            examples[other] += 1
            if examples[other] == 2 and other not in year:
                year[other] = year[house] + 1
                queue.append(other)
    return year.items()
