"""The mildest of five market shocks at which each bank fails, once defaults have spread."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, layered, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    depth, width = 12, scaled(250, scale)
    for tier in range(depth):
        for i in range(width):
            yield f"bank{tier}_{i}", "capital", r.randint(40, 160)
            yield f"bank{tier}_{i}", "holdings", r.randint(200, 4000 if tier == 0 else 600)
    for n, (borrower, lender) in enumerate(layered(r, "bank", depth, width, 3)):
        yield f"loan{n}", "borrower", borrower
        yield f"loan{n}", "lender", lender
        yield f"loan{n}", "amount", r.randint(10, 110)


def answer(g: Data) -> Iterable[Row]:
    capital, holdings, amount = g.ints("capital"), g.ints("holdings"), g.ints("amount")
    debts, lender = g.inverse("borrower"), g.one("lender")
    breaks_at: dict[str, int] = {}
    for percent in range(2, 11, 2):
        left = {bank: 100 * c - percent * holdings[bank] for bank, c in capital.items()}
        todo = [bank for bank, rest in left.items() if rest < 0]
        while todo:
            bank = todo.pop()
            breaks_at.setdefault(bank, percent)
            for loan in debts[bank]:
                hit = lender[loan]
                if left[hit] >= 0:
                    left[hit] -= 100 * amount[loan]
                    if left[hit] < 0:
                        todo.append(hit)
    return breaks_at.items()
