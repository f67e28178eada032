"""Books recommended by friends who live in the same city."""

from collections import Counter
from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    readers, books = scaled(2500, scale), scaled(1000, scale)
    for i in range(0, books, 10):
        yield f"book{i}", "a", "PrizeWinner"
    for i in range(readers):
        yield f"reader{i}", "a", "Reader"
        yield f"reader{i}", "livesIn", f"city{r.randrange(8)}"
        for _ in range(5):
            yield f"reader{i}", "knows", f"reader{r.randrange(readers)}"
            yield f"reader{i}", "hasRead", f"book{r.randrange(books)}"


def answer(g: Data) -> Iterable[Row]:
    city, knows, read = g.one("livesIn"), g.many("knows"), g.many("hasRead")
    winners = set(g.instances("PrizeWinner"))
    for reader in g.instances("Reader"):
        tips = Counter(
            book
            for friend in knows[reader]
            if city[friend] == city[reader]
            for book in read[friend]
            if book in winners and book not in read[reader]
        )
        yield from ((reader, book, friends) for book, friends in tips.items())
