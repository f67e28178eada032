"""The direct and indirect dependencies of five packages."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, layered, reachable, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    projects = scaled(400, scale)
    for p in range(projects):
        for package, dependency in layered(r, f"package{p}_", 12, 3, 2):
            yield package, "dependsOn", dependency
    for p in r.sample(range(projects), min(5, projects)):
        yield f"package{p}_0_0", "a", "Audited"


def answer(g: Data) -> Iterable[Row]:
    depends = g.many("dependsOn")
    for package in g.instances("Audited"):
        for dependency in reachable(depends[package], depends):
            yield package, dependency
