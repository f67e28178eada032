"""Data for the procedures in this folder, and their answers in plain Python.

python plain.py data NAME SCALE       prints N-Triples
python plain.py answer NAME FILE.nt   prints the rows as CSV, without a header
"""

import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from random import Random
from typing import TypeVar

BASE = "http://example.org/"
TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
XSD = "http://www.w3.org/2001/XMLSchema#"

Term = str | int | float
Triple = tuple[str, str, Term]
Row = tuple[Term, ...]

K = TypeVar("K")
V = TypeVar("V")


class Text(str):
    """A string literal that needs no escapes. Any other str is the local name of an IRI."""

    __slots__ = ()


class Data:
    """The triples of a file, by predicate."""

    def __init__(self, lines: Iterable[str]) -> None:
        self._pairs: defaultdict[str, list[tuple[str, str]]] = defaultdict(list)
        start = len(BASE) + 1
        for line in lines:
            s, p, o = line.split(" ", 2)
            value = o[start : o.rindex(">")] if o[0] == "<" else o[1 : o.rindex('"')]
            self._pairs[p].append((s[start:-1], value))

    def pairs(self, predicate: str) -> list[tuple[str, str]]:
        """Subjects and objects, as local names or the text of literals."""
        return self._pairs[spell(predicate)]

    def one(self, predicate: str) -> dict[str, str]:
        return dict(self.pairs(predicate))

    def many(self, predicate: str) -> defaultdict[str, list[str]]:
        return group(self.pairs(predicate))

    def inverse(self, predicate: str) -> defaultdict[str, list[str]]:
        return group((o, s) for s, o in self.pairs(predicate))

    def ints(self, predicate: str) -> dict[str, int]:
        return {s: int(o) for s, o in self.pairs(predicate)}

    def floats(self, predicate: str) -> dict[str, float]:
        return {s: float(o) for s, o in self.pairs(predicate)}

    def instances(self, kind: str) -> list[str]:
        return [s for s, o in self.pairs("a") if o == kind]


def group(pairs: Iterable[tuple[K, V]]) -> defaultdict[K, list[V]]:
    groups: defaultdict[K, list[V]] = defaultdict(list)
    for key, value in pairs:
        groups[key].append(value)
    return groups


def reachable(starts: Iterable[str], edges: defaultdict[str, list[str]]) -> set[str]:
    """The starts and all that the edges lead to from them."""
    seen = set(starts)
    todo = list(seen)
    while todo:
        for node in edges[todo.pop()]:
            if node not in seen:
                seen.add(node)
                todo.append(node)
    return seen


def scaled(count: int, scale: float) -> int:
    return max(1, round(count * scale))


def layered(r: Random, name: str, depth: int, width: int, fan: int) -> Iterator[tuple[str, str]]:
    """Edges from each node NAME<layer>_<i> to `fan` nodes of the next layer."""
    for layer in range(depth - 1):
        for i in range(width):
            for j in r.sample(range(width), min(fan, width)):
                yield f"{name}{layer}_{i}", f"{name}{layer + 1}_{j}"


def spell(term: Term) -> str:
    if isinstance(term, Text):
        return f'"{term}"'
    if isinstance(term, str):
        return TYPE if term == "a" else f"<{BASE}{term}>"
    return f'"{term}"^^<{XSD}{"integer" if isinstance(term, int) else "double"}>'


def cell(term: Term) -> str:
    return BASE + term if isinstance(term, str) and not isinstance(term, Text) else str(term)


def main(args: list[str]) -> None:
    match args:
        case ["data", name, scale]:
            triples = __import__(name).triples(Random(name), float(scale))
            lines = (f"{spell(s)} {spell(p)} {spell(o)} .\n" for s, p, o in triples)
            sys.stdout.writelines(dict.fromkeys(lines))
        case ["answer", name, path]:
            with open(path, encoding="utf-8") as file:
                data = Data(file)
            rows = __import__(name).answer(data)
            sys.stdout.writelines(",".join(map(cell, row)) + "\n" for row in rows)
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    # The procedures import this module by name, and must get the same class Text.
    sys.modules["plain"] = sys.modules[__name__]
    main(sys.argv[1:])
