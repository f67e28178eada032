"""Shares bought by a director's relatives in the ten days before a takeover was announced."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, group, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    firms, people = scaled(200, scale), scaled(1500, scale)
    tips: list[tuple[int, int, int]] = []
    for p in range(people):
        yield f"account{p}", "holder", f"person{p}"
    for f in range(firms):
        days = r.sample(range(20, 250), 3)
        for day in days:
            news = f"news{f}_{day}"
            yield news, "about", f"firm{f}"
            yield news, "topic", r.choice(["takeover", "earnings", "dividend"])
            yield news, "announcedOn", day
        for d in range(3):
            yield f"director{f}_{d}", "sitsOn", f"firm{f}"
            for p in r.sample(range(people), 3):
                yield f"director{f}_{d}", "relative", f"person{p}"
                tips.append((p, f, r.choice(days)))
    for t in range(scaled(5000, scale)):
        if r.random() < 0.2:
            p, f, day = r.choice(tips)
        else:
            p, f, day = r.randrange(people), r.randrange(firms), r.randrange(20, 250)
        trade = f"trade{t}"
        yield trade, "account", f"account{p}"
        yield trade, "stock", f"firm{f}"
        yield trade, "side", r.choice(["buy", "sell"])
        yield trade, "tradedOn", day - r.randrange(15)
        yield trade, "shares", 10 * r.randint(1, 500)


def answer(g: Data) -> Iterable[Row]:
    about, announced = g.one("about"), g.ints("announcedOn")
    takeovers = group((about[n], announced[n]) for n in g.inverse("topic")["takeover"])
    stock, account, holder = g.one("stock"), g.one("account"), g.one("holder")
    day, shares = g.ints("tradedOn"), g.ints("shares")
    related, boards = g.inverse("relative"), set(g.pairs("sitsOn"))
    found = group(
        ((director, stock[t]), shares[t])
        for t in g.inverse("side")["buy"]
        for when in takeovers[stock[t]]
        if when - 10 <= day[t] < when
        for director in related[holder[account[t]]]
        if (director, stock[t]) in boards
    )
    return [(director, firm, len(lots), sum(lots)) for (director, firm), lots in found.items()]
