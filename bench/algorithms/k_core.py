"""The 3-core of a network of clubs, each with a fringe that unravels from its end."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    clubs = scaled(250, scale)
    for c in range(clubs):
        people = [f"person{c}_{i}" for i in range(r.randint(24, 44))]
        for i, person in enumerate(people):
            yield person, "a", "Person"
            friends = r.sample(people[:i], min(i, 3)) if i < 12 else people[i - 2 : i]
            for friend in friends:
                yield person, "friend", friend
        yield r.choice(people), "friend", f"person{(c + 1) % clubs}_{r.randrange(12)}"


def answer(g: Data) -> Iterable[Row]:
    friends: dict[str, set[str]] = {person: set() for person in g.instances("Person")}
    for a, b in g.pairs("friend"):
        friends[a].add(b)
        friends[b].add(a)
    todo = [person for person, others in friends.items() if len(others) < 3]
    while todo:
        person = todo.pop()
        for other in friends.pop(person):
            friends[other].remove(person)
            if len(friends[other]) == 2:
                todo.append(other)
    return ((person,) for person in friends)
