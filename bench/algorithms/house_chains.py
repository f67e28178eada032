"""The house sales that still go through, when a sale fails with any sale it depends on."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, reachable, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    width = scaled(500, scale)
    for step in range(24):
        for i in range(width):
            sale = f"sale{step}_{i}"
            yield sale, "price", 1000 * r.randint(90, 900)
            if r.random() < (0.002 if step else 0.15):
                yield sale, "a", "Withdrawn"
            if step:
                yield sale, "dependsOn", f"sale{step - 1}_{i}"
                if r.random() < 0.08:
                    yield sale, "dependsOn", f"sale{step - 1}_{r.randrange(width)}"


def answer(g: Data) -> Iterable[Row]:
    failed = reachable(g.instances("Withdrawn"), g.inverse("dependsOn"))
    return [(sale, price) for sale, price in g.ints("price").items() if sale not in failed]
