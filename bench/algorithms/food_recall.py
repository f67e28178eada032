"""For each of a few recalled batches of food, all the batches that it went into."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, layered, reachable, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    for plant in range(scaled(250, scale)):
        for batch, product in layered(r, f"batch{plant}_", 14, 4, 2):
            yield batch, "wentInto", product
        if plant % 25 == 0:
            yield f"batch{plant}_0_{r.randrange(4)}", "a", "Recalled"


def answer(g: Data) -> Iterable[Row]:
    into = g.many("wentInto")
    return [(b, product) for b in g.instances("Recalled") for product in reachable(into[b], into)]
