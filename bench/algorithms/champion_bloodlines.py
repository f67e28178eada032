"""The prize-winning ancestors of each horse that is entered in the derby."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, group, reachable, scaled

GENERATIONS = 16


def triples(r: Random, scale: float) -> Iterator[Triple]:
    for stud in range(scaled(100, scale)):
        for generation in range(GENERATIONS):
            for i in range(8):
                horse = f"horse{stud}_{generation}_{i}"
                if generation > 0:
                    yield horse, "sire", f"horse{stud}_{generation - 1}_{r.randrange(3)}"
                    yield horse, "dam", f"horse{stud}_{generation - 1}_{r.randrange(3, 8)}"
                if r.random() < 0.4:
                    yield horse, "prizeMoney", 500 * r.randint(1, 200)
        if stud % 4 == 0:
            yield f"horse{stud}_{GENERATIONS - 1}_{r.randrange(8)}", "enteredIn", "derby"


def answer(g: Data) -> Iterable[Row]:
    parents, prize = group(g.pairs("sire") + g.pairs("dam")), g.ints("prizeMoney")
    for horse in g.inverse("enteredIn")["derby"]:
        won = [prize[a] for a in reachable(parents[horse], parents) if a in prize]
        if won:
            yield horse, len(won), sum(won)
