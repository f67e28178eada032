"""Instant-runoff elections in wards with twelve candidates each."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, group, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    for w in range(scaled(30, scale)):
        candidates = [f"candidate{w}_{i}" for i in range(12)]
        for candidate in candidates:
            yield candidate, "standsIn", f"ward{w}"
        for b in range(80):
            for rank, candidate in enumerate(r.sample(candidates, r.randint(2, 6)), 1):
                mark = f"mark{w}_{b}_{rank}"
                yield mark, "ballot", f"ballot{w}_{b}"
                yield mark, "rank", rank
                yield mark, "for", candidate


def answer(g: Data) -> Iterable[Row]:
    rank, choice, ward_of = g.ints("rank"), g.one("for"), g.one("standsIn")
    ballots = (
        [choice[mark] for mark in sorted(marks, key=rank.__getitem__)]
        for marks in g.inverse("ballot").values()
    )
    cast = group((ward_of[ballot[0]], ballot) for ballot in ballots)
    for ward, standing in g.inverse("standsIn").items():
        for _ in range(10):
            votes = dict.fromkeys(standing, 0)
            for ballot in cast[ward]:
                for candidate in ballot:
                    if candidate in votes:
                        votes[candidate] += 1
                        break
            standing.remove(min((n, candidate) for candidate, n in votes.items())[1])
        yield from ((ward, candidate, votes[candidate]) for candidate in standing)
