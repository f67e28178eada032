"""Jacobi iteration for the heat in a long building of five floors."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    length = scaled(1200, scale)
    for floor in range(5):
        for i in range(length):
            room = f"room{floor}_{i}"
            yield room, "outside", round(r.uniform(2, 12), 1)
            if r.random() < 0.4:
                yield room, "heater", round(r.uniform(3, 9), 1)
            for f, j in (floor - 1, i), (floor + 1, i), (floor, i - 1), (floor, i + 1):
                if 0 <= f < 5 and 0 <= j < length:
                    yield room, "adjoins", f"room{f}_{j}"


def answer(g: Data) -> Iterable[Row]:
    outside, power, neighbours = g.floats("outside"), g.floats("heater"), g.inverse("adjoins")
    heat = outside
    for _ in range(20):
        heat = {
            room: 0.8 * sum(heat[other] for other in others) / len(others)
            + 0.2 * outside[room]
            + power.get(room, 0)
            for room, others in neighbours.items()
        }
    return heat.items()
