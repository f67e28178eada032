"""The parts to buy for an order book, through twelve levels of assemblies."""

from collections.abc import Iterable, Iterator
from functools import cache
from random import Random

from plain import Data, Row, Triple, layered, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    width = scaled(280, scale)
    for i in range(width):
        yield f"part0_{i}", "ordered", r.randint(1, 5)
        yield f"part11_{i}", "price", r.randint(1, 50)
    for i, (assembly, component) in enumerate(layered(r, "part", 12, width, 3)):
        yield f"line{i}", "assembly", assembly
        yield f"line{i}", "component", component if i % 3 else f"part11_{r.randrange(width)}"
        yield f"line{i}", "quantity", r.randint(1, 3)


def answer(g: Data) -> Iterable[Row]:
    ordered, quantity = g.ints("ordered"), g.ints("quantity")
    assembly, used_in = g.one("assembly"), g.inverse("component")

    @cache
    def units(part: str) -> int:
        inside = sum(quantity[line] * units(assembly[line]) for line in used_in[part])
        return ordered.get(part, 0) + inside

    for part, price in g.ints("price").items():
        if units(part):
            yield part, units(part), units(part) * price
