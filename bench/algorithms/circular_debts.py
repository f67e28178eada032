"""The debts left after dropping, again and again, those of firms that only owe or are owed."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, layered, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    width = scaled(250, scale)
    for debtor, creditor in layered(r, "firm", 60, width, 2):
        yield debtor, "owes", creditor
    for _ in range(scaled(100, scale)):
        a, b, c = (f"firm{layer}_{r.randrange(width)}" for layer in r.sample(range(25, 35), 3))
        yield from ((a, "owes", b), (b, "owes", c), (c, "owes", a))


def answer(g: Data) -> Iterable[Row]:
    owes, owed = g.many("owes"), g.inverse("owes")
    firms = owes.keys() | owed.keys()
    outs = {f: len(owes[f]) for f in firms}
    ins = {f: len(owed[f]) for f in firms}
    todo = [f for f in firms if not outs[f] or not ins[f]]
    gone = set(todo)
    while todo:
        firm = todo.pop()
        for others, left in ((owes[firm], ins), (owed[firm], outs)):
            for other in others:
                left[other] -= 1
                if not left[other] and other not in gone:
                    gone.add(other)
                    todo.append(other)
    return [(a, b) for a, b in g.pairs("owes") if a not in gone and b not in gone]
