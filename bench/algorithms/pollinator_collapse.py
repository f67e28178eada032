"""Survivors per habitat, when each plant and insect needs two living partners."""

from collections import Counter
from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    for h in range(scaled(100, scale)):
        size = r.randint(35, 55)
        for i in range(size):
            plant, insect = f"plant{h}_{i}", f"insect{h}_{i}"
            yield plant, "a", "Plant"
            yield insect, "a", "Insect"
            yield plant, "livesIn", f"habitat{h}"
            yield insect, "livesIn", f"habitat{h}"
            yield insect, "visits", plant
            yield insect, "visits", f"plant{h}_{(i + 1) % size}"
            if i < 12:
                for j in r.sample(range(12), 3):
                    yield insect, "visits", f"plant{h}_{j}"
            if r.random() < 0.03:
                yield insect, "sensitiveTo", "pesticide"


def answer(g: Data) -> Iterable[Row]:
    partners = g.many("visits") | g.inverse("visits")
    habitat = g.one("livesIn")
    left = {species: len(partners[species]) for species in habitat}
    dead = {s for s, n in left.items() if n < 2} | set(g.inverse("sensitiveTo")["pesticide"])
    todo = list(dead)
    while todo:
        for other in partners[todo.pop()]:
            left[other] -= 1
            if left[other] < 2 and other not in dead:
                dead.add(other)
                todo.append(other)
    return Counter(h for species, h in habitat.items() if species not in dead).items()
