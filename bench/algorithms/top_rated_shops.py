"""Shops with a product whose reviews beat the shop's target."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    products = scaled(2000, scale)
    for i in range(scaled(10000, scale)):
        yield f"review{i}", "about", f"product{r.randrange(products)}"
        yield f"review{i}", "stars", r.randint(1, 5)
    for i in range(scaled(1500, scale)):
        yield f"shop{i}", "target", r.randint(3, 4)
        for _ in range(6):
            yield f"shop{i}", "stocks", f"product{r.randrange(products)}"


def answer(g: Data) -> Iterable[Row]:
    stars, stocks = g.ints("stars"), g.many("stocks")
    mean = {
        product: sum(stars[review] for review in reviews) / len(reviews)
        for product, reviews in g.inverse("about").items()
        if len(reviews) >= 4
    }
    for shop, target in g.ints("target").items():
        if any(mean.get(product, 0) > target for product in stocks[shop]):
            yield shop, target
