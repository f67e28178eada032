"""Each player's distance from a hall-of-famer, by shared club and season."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, group, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    clubs = scaled(20, scale)
    for debut in range(1965, 2025):
        for i in range(clubs * 3):
            player, club = f"player{debut}_{i}", i % clubs
            if debut == 1965 and i % 5 == 0:
                yield player, "a", "HallOfFamer"
            for season in range(debut, debut + r.randint(2, 4)):
                contract = f"contract{debut}_{i}_{season}"
                yield contract, "player", player
                yield contract, "club", f"club{club}"
                yield contract, "season", season
                if r.random() < 0.3:
                    club = r.randrange(clubs)


def answer(g: Data) -> Iterable[Row]:
    club, season = g.one("club"), g.ints("season")
    spells = [(player, (club[c], season[c])) for c, player in g.pairs("player")]
    squads, members = group(spells), group((squad, player) for player, squad in spells)
    latest = set(g.instances("HallOfFamer"))
    known: dict[str, int] = {}
    degree = 0
    while latest:
        known.update(dict.fromkeys(latest, degree))
        met = {squad for player in latest for squad in squads[player]}
        latest = {mate for squad in met for mate in members[squad] if mate not in known}
        degree += 1
    return known.items()
