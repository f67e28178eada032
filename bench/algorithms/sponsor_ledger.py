"""Each seller's payments and their total, when a tenth less of a sale goes up 15 sponsors."""

from collections import Counter
from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, layered, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    width = scaled(400, scale)
    for seller, sponsor in layered(r, "seller", 30, width, 1):
        yield seller, "sponsor", sponsor
    for i in range(scaled(8000, scale)):
        yield f"sale{i}", "soldBy", f"seller{r.randrange(30)}_{r.randrange(width)}"
        yield f"sale{i}", "cents", r.choice((499, 999, 1999, 4999))


def answer(g: Data) -> Iterable[Row]:
    sponsor, price = g.one("sponsor"), g.ints("cents")
    payments: Counter[str] = Counter()
    total: Counter[str] = Counter()
    for sale, first in g.pairs("soldBy"):
        seller, cents = first, price[sale]
        for _ in range(16):
            payments[seller] += 1
            total[seller] += cents
            if seller not in sponsor:
                break
            seller, cents = sponsor[seller], cents * 9 // 10
    return [(s, n, total[s]) for s, n in payments.items()]
