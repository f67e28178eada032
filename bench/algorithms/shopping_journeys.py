"""The pages of each visit to a web shop, in the order of the clicks."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    for v in range(scaled(1200, scale)):
        for i, time in enumerate(r.sample(range(3600), r.randint(1, 15))):
            click = f"click{v}_{i}"
            yield click, "visit", f"visit{v}"
            yield click, "page", "basket" if r.random() < 0.1 else f"page{r.randrange(200)}"
            yield click, "time", time


def answer(g: Data) -> Iterable[Row]:
    page, time = g.one("page"), g.ints("time")
    for visit, clicks in g.inverse("visit").items():
        pages = [page[click] for click in sorted(clicks, key=time.__getitem__)]
        if len(pages) >= 2 and "basket" in pages:
            yield visit, pages[0], pages[1], pages[-1], len(pages)
