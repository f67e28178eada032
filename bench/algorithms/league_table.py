"""Running totals and weekly ranks in football leagues."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    for t in range(16 * scaled(20, scale)):
        yield f"team{t}", "playsIn", f"league{t // 16}"
        for week in range(1, 31):
            yield f"result{t}_{week}", "team", f"team{t}"
            yield f"result{t}_{week}", "week", week
            yield f"result{t}_{week}", "points", r.choice([0, 0, 1, 3, 3])


def answer(g: Data) -> Iterable[Row]:
    league, week, points = g.one("playsIn"), g.ints("week"), g.ints("points")
    tables = defaultdict(list)
    for team, results in g.inverse("team").items():
        total = 0
        for result in sorted(results, key=week.__getitem__):
            total += points[result]
            tables[league[team], week[result]].append((total, team))
    for (_, number), table in tables.items():
        places: dict[int, int] = {}
        for position, (total, team) in enumerate(sorted(table, reverse=True), 1):
            yield team, number, total, places.setdefault(total, position)
