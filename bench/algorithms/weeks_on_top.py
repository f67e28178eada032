"""Each team's weeks at the top of its league, and its best and worst place."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, group, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    for league in range(scaled(20, scale)):
        for week in range(1, 31):
            teams = r.sample(range(16), 16)
            for i in range(8):
                game = f"match{league}_{week}_{i}"
                yield game, "league", f"league{league}"
                yield game, "week", week
                yield game, "home", f"team{league}_{teams[i]}"
                yield game, "away", f"team{league}_{teams[i + 8]}"
                yield game, "homeGoals", r.randint(0, 4)
                yield game, "awayGoals", r.randint(0, 3)


def answer(g: Data) -> Iterable[Row]:
    week, home, away = g.ints("week"), g.one("home"), g.one("away")
    home_goals, away_goals = g.ints("homeGoals"), g.ints("awayGoals")
    weeks = group(((league, week[game]), game) for game, league in g.pairs("league"))
    total: dict[str, tuple[int, int]] = {}
    places: defaultdict[str, list[int]] = defaultdict(list)
    for _, games in sorted(weeks.items()):
        table: dict[str, tuple[int, int]] = {}
        for game in games:
            lead = home_goals[game] - away_goals[game]
            for team, margin in (home[game], lead), (away[game], -lead):
                points, difference = total.get(team, (0, 0))
                earned = 3 if margin > 0 else 1 if margin == 0 else 0
                table[team] = total[team] = points + earned, difference + margin
        scores = sorted(table.values())
        for team, score in table.items():
            places[team].append(1 + len(scores) - bisect_right(scores, score))
    return [(team, held.count(1), min(held), max(held)) for team, held in places.items()]
