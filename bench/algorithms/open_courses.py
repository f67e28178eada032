"""The courses a student can come to take: each needs all of its skills and teaches others."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    skills = scaled(150, scale)
    for i in range(skills):
        if i % 8:
            yield f"skill0_{i}", "a", "SchoolSkill"
    for level in range(20):
        for i in range(scaled(300, scale)):
            course = f"course{level}_{i}"
            yield course, "a", "Course"
            for _ in range(r.randint(1, 3)):
                yield course, "needs", f"skill{level}_{r.randrange(skills)}"
            for _ in range(2):
                yield course, "teaches", f"skill{level + 1}_{r.randrange(skills)}"


def answer(g: Data) -> Iterable[Row]:
    needs, needed_by, teaches = g.many("needs"), g.inverse("needs"), g.many("teaches")
    missing = {c: len(needs[c]) for c in g.instances("Course")}
    todo = g.instances("SchoolSkill") + [s for c in missing if not missing[c] for s in teaches[c]]
    known: set[str] = set()
    while todo:
        skill = todo.pop()
        if skill in known:
            continue
        known.add(skill)
        for course in needed_by[skill]:
            missing[course] -= 1
            if not missing[course]:
                todo += teaches[course]
    return [(c,) for c, n in missing.items() if not n]
