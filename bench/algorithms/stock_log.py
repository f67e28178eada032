"""Thirty days of selling and reordering the products of a shop."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    for day in range(30):
        yield f"day{day}", "day", day
        yield f"day{day}", "rush", r.choice([1, 1, 1, 2, 3])
    for i in range(scaled(5500, scale)):
        yield f"product{i}", "openingStock", r.randint(10, 100)
        yield f"product{i}", "demand", r.randint(1, 12)
        yield f"product{i}", "reorderAt", r.randint(5, 20)
        yield f"product{i}", "batch", r.randint(20, 80)


def answer(g: Data) -> Iterable[Row]:
    demand, level, batch = g.ints("demand"), g.ints("reorderAt"), g.ints("batch")
    day, rush = g.ints("day"), g.ints("rush")
    rushes = [rush[d] for d in sorted(day, key=day.__getitem__)]
    for product, opening in g.ints("openingStock").items():
        stock, sales, missed, orders = opening, 0, 0, 0
        for factor in rushes:
            wanted = demand[product] * factor
            sold = min(wanted, stock)
            stock -= sold
            sales += sold
            missed += wanted - sold
            if stock <= level[product]:
                stock += batch[product]
                orders += 1
        yield product, sales, missed, orders
