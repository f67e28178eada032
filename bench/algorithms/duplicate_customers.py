"""Connected components of customer records, labelled by their least name."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Text, Triple, reachable, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    for c in range(scaled(700, scale)):
        for i in range(r.randint(1, 40)):
            name = "".join(r.choices("abcdefghijklmnopqrstuvwxyz", k=7)).title()
            yield f"record{c}_{i}", "name", Text(name)
            if i:
                yield f"record{c}_{i}", "sameAs", f"record{c}_{r.randrange(max(0, i - 3), i)}"


def answer(g: Data) -> Iterable[Row]:
    name = g.one("name")
    twins = g.many("sameAs")
    for a, b in g.pairs("sameAs"):
        twins[b].append(a)
    done: set[str] = set()
    for record in name:
        if record not in done:
            members = reachable([record], twins)
            done |= members
            least = Text(min(name[member] for member in members))
            yield from ((member, least) for member in members)
