"""Districts of one-way streets (strongly connected), each named by its least junction number."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    for town in range(scaled(400, scale)):
        numbers = iter(r.sample(range(town * 100, town * 100 + 100), 100))
        for block in range(4):
            size = r.randint(5, 9)
            name = f"junction{town}_{block}_"
            for i in range(size):
                yield f"{name}{i}", "number", next(numbers)
                yield f"{name}{i}", "streetTo", f"{name}{(i + 1) % size}"
            for _ in range(3):
                a, b = r.sample(range(size), 2)
                yield f"{name}{a}", "streetTo", f"{name}{b}"
            if block < 3:
                exit_to = f"junction{town}_{block + 1}_{r.randrange(5)}"
                yield f"{name}{r.randrange(size)}", "streetTo", exit_to


def answer(g: Data) -> Iterable[Row]:
    number, ahead, behind = g.ints("number"), g.many("streetTo"), g.inverse("streetTo")
    order: list[str] = []
    seen: set[str] = set()

    def visit(junction: str) -> None:
        if junction not in seen:
            seen.add(junction)
            for other in ahead[junction]:
                visit(other)
            order.append(junction)

    for junction in number:
        visit(junction)
    for root in reversed(order):
        if root not in seen:
            continue
        seen.remove(root)
        district = [root]
        for junction in district:
            for other in behind[junction]:
                if other in seen:
                    seen.remove(other)
                    district.append(other)
        least = min(number[j] for j in district)
        yield from ((j, least) for j in district)
