"""Property paths beside the same queries as `WITH RECURSIVE`, on Fuseki.

The shapes are those of the ten gMark queries in "Recursion in SPARQL" (Reutter, Soto and Vrgoč).
"""

import random
import sys
from dataclasses import dataclass
from pathlib import Path

from measure import WORK, compile_plan, running
from report import figure, table

PREFIX = "PREFIX : <http://example.org/gmark/>\n"


@dataclass(frozen=True)
class Hop:
    """From one variable to another by any of the `ways`: numbers of predicates, with `-` for
    backwards."""

    start: str
    end: str
    ways: str

    def pattern(self, start: str, end: str, repeat: str = "") -> str:
        ways = (way.split() for way in self.ways.split("|"))
        path = "|".join("/".join(f":p{p}".replace(":p-", "^:p") for p in way) for way in ways)
        return f"?{start} ({path}){repeat} ?{end} ."


def and_again(ways: str) -> list[Hop]:
    return [Hop("a", "b", ways), Hop("b", "c", ways)]


# The first hop is taken once. Each other is taken any number of times, from a variable before it.
QUERIES = [
    and_again("16 -16"),
    and_again("23 -23|25 -23"),
    and_again("25 -25"),
    [Hop("b", "c", "-19 20"), Hop("b", "a", "-16 22")],
    [Hop("a", "b", "0 22 -23"), Hop("b", "c", "24 -24")],
    and_again("23 -23|25 -23"),
    [Hop("b", "c", "-15 8 -13|-15 8 -14"), Hop("b", "a", "-18 15|-15 18")],
    [*and_again("21 -21|21 -22"), Hop("c", "d", "16 -21")],
    [*and_again("-23 24"), Hop("a", "d", "-17 21"), Hop("a", "e", "-25 25")],
    [Hop("a", "b", "16 -23"), Hop("b", "c", "24 -24"), Hop("c", "d", "23 -23")],
]


def with_paths(hops: list[Hop]) -> str:
    patterns = (hop.pattern(hop.start, hop.end, "*" if i else "") for i, hop in enumerate(hops))
    return f"{PREFIX}SELECT DISTINCT * {{ {' '.join(patterns)} }}"


def with_recursion(hops: list[Hop]) -> str:
    first, *repeated = hops
    clauses, patterns = "", [first.pattern(first.start, first.end)]
    for hop in repeated:
        name = f":to_{hop.end}"
        clauses += f"""WITH RECURSIVE {name} AS {{
          CONSTRUCT {{ ?from :reaches ?to }} WHERE {{
            {{ {" ".join(patterns)} BIND(?{hop.start} AS ?from) BIND(?{hop.start} AS ?to) }}
            UNION {{ GRAPH {name} {{ ?from :reaches ?via }} {hop.pattern("via", "to")} }}
          }}
        }}\n"""
        patterns.append(f"GRAPH {name} {{ ?{hop.start} :reaches ?{hop.end} }}")
    return f"{PREFIX}{clauses}SELECT DISTINCT * {{ {' '.join(patterns)} }}"


def write_graph(path: Path, nodes: int) -> Path:
    """Each of 26 predicates joins random nodes."""
    draw = random.Random(1)
    with path.open("w") as file:
        for predicate in range(26):
            for _ in range(2 * nodes // 5):
                names = f"n{draw.randrange(nodes)}", f"p{predicate}", f"n{draw.randrange(nodes)}"
                print(*(f"<http://example.org/gmark/{name}>" for name in names), ".", file=file)
    return path


def report(cap: float) -> str:
    rows = []
    with running("fuseki", write_graph(WORK / "gmark.nt", 10000)) as store:
        for number, hops in enumerate(QUERIES, 1):
            paths, recursion = (
                store.measure([compile_plan(form(hops), *store.shaping)], cap)
                for form in (with_paths, with_recursion)
            )
            expected, found = (sorted(run.output.splitlines()) for run in (paths, recursion))
            if paths.failure or recursion.failure or found != expected:
                sys.exit(f"gMark {number}: {paths.failure or recursion.failure or 'other rows'}")
            seconds = [figure(run.seconds) for run in (paths, recursion)]
            ratio = figure(paths.seconds / recursion.seconds)
            rows.append([str(number), f"{len(found) - 1:,}", *seconds, ratio])
    return table(["query", "rows", "path: seconds", "recursive: seconds", "path"], rows)
