"""Forty days of stock under a reorder rule: the lowest level, the units bought, the days short."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    for i in range(scaled(500, scale)):
        item = f"item{i}"
        yield item, "opening", r.randint(30, 100)
        yield item, "reorderPoint", r.randint(10, 40)
        yield item, "batch", r.randint(20, 60)
        for day in r.sample(range(1, 41), 18):
            sale = f"sale{i}_{day}"
            yield sale, "item", item
            yield sale, "day", day
            yield sale, "quantity", r.randint(1, 30)


def answer(g: Data) -> Iterable[Row]:
    day_of, quantity = g.ints("day"), g.ints("quantity")
    point, batch = g.ints("reorderPoint"), g.ints("batch")
    sold = {(item, day_of[sale]): quantity[sale] for sale, item in g.pairs("item")}
    for item, opening in g.ints("opening").items():
        stock, ordered = [opening], [0]
        for day in range(1, 41):
            delivery = ordered[day - 3] if day >= 3 else 0
            closing = stock[-1] + delivery - sold.get((item, day), 0)
            stock.append(closing)
            ordered.append(batch[item] if closing < point[item] and ordered[-1] == 0 else 0)
        yield item, min(stock), sum(ordered), sum(level < 0 for level in stock)
