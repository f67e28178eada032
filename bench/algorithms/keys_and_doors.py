"""The rooms that can be reached in castles whose locked doors lead from floor to floor."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    for c in range(scaled(200, scale)):
        yield f"room{c}_0_0", "a", "Entrance"
        for floor in range(8):
            rooms = [f"room{c}_{floor}_{i}" for i in range(10)]
            for i in range(1, 10):
                yield rooms[r.randrange(max(0, i - 2), i)], "corridor", rooms[i]
            for _ in range(3):
                yield r.choice(rooms), "corridor", r.choice(rooms)
            yield f"door{c}_{floor}", "from", r.choice(rooms)
            yield f"door{c}_{floor}", "to", f"room{c}_{floor + 1}_0"
            yield f"door{c}_{floor}", "needs", f"key{c}_{floor}"
            if r.random() < 0.93:
                yield r.choice(rooms), "holds", f"key{c}_{floor}"


def answer(g: Data) -> Iterable[Row]:
    corridors, holds = g.many("corridor"), g.many("holds")
    doors_in, doors_for = g.inverse("from"), g.inverse("needs")
    start, end, needs = g.one("from"), g.one("to"), g.one("needs")
    rooms, keys = set(), set()
    todo = g.instances("Entrance")
    while todo:
        room = todo.pop()
        if room in rooms:
            continue
        rooms.add(room)
        keys.update(holds[room])
        todo += corridors[room]
        todo += [end[door] for door in doors_in[room] if needs[door] in keys]
        todo += [
            end[door] for key in holds[room] for door in doors_for[key] if start[door] in rooms
        ]
    return ((room,) for room in rooms)
