"""The chats that a rumour reaches through their members, and how many can post it in each."""

from collections import Counter
from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    people, chats = scaled(300, scale), scaled(100, scale)
    for circle in range(25):
        for i in range(people):
            person = f"person{circle}_{i}"
            if circle == 0 and i % 10 == 0:
                yield person, "a", "Witness"
            for _ in range(2):
                yield person, "reads", f"chat{circle}_{r.randrange(chats)}"
            for _ in range(r.randint(0, 3)):
                other = max(0, circle + r.choice((-1, 0, 1, 1)))
                yield person, "postsIn", f"chat{other}_{r.randrange(chats)}"


def answer(g: Data) -> Iterable[Row]:
    posts, readers = g.many("postsIn"), g.inverse("reads")
    informed = set(g.instances("Witness"))
    todo = list(informed)
    posters: Counter[str] = Counter()
    while todo:
        for chat in posts[todo.pop()]:
            posters[chat] += 1
            if posters[chat] == 1:
                new = [p for p in readers[chat] if p not in informed]
                informed.update(new)
                todo += new
    return posters.items()
