"""Small runs that each show one cost of the embedded store, perhaps beside another build's."""

import itertools
import random
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path

import answers
import graphs
import tasks
from graphs import EX, iri
from measure import BIN, WORK, Command, Measurement, compile_plan, fastest, run_once
from report import duration, figure, table
from triples import file_of

PREFIX = f"PREFIX : <{EX}>\n"
# The builds take turns, since the machine's speed drifts.
MOST_TURNS = 30
SECONDS_FOR_TURNS = 5


@dataclass(frozen=True)
class Case:
    name: str
    source: str
    data: Path | None
    is_right: Callable[[str], bool]
    parameters: list[str] = field(default_factory=list)


def turtle(name: str, statements: Iterable[str]) -> Path:
    path = WORK / f"{name}.ttl"
    path.write_text(PREFIX + "".join(f"{statement} .\n" for statement in statements))
    return path


def has_rows(rows: Iterable[Iterable[object]]) -> Callable[[str], bool]:
    expected = sorted("\t".join(map(str, row)) for row in rows)
    return lambda output: sorted(output.splitlines()[1:]) == expected


def overheads(rounds: int = 10_000) -> list[Case]:
    _, reach, _ = tasks.MAIN
    chain = graphs.chain(rounds)
    return [
        Case(
            f"a chain of {rounds:,} rounds",
            reach.source,
            file_of(chain),
            lambda output: answers.is_right(output, reach.solve, chain),
            reach.parameters(chain),
        ),
        Case("start-up: an ASK on no data", "ASK {}", None, lambda output: output == "true\n"),
    ]


def paths(size: int) -> list[Case]:
    """Chains of ten members of a class. As first written, each pair of members is tried."""
    chains = [[iri(vertex) for vertex in range(at, at + 10)] for at in range(0, size, 10)]
    members = (f"{member} a :C" for chain in chains for member in chain)
    links = (f"{a} :p {b}" for chain in chains for a, b in itertools.pairwise(chain))
    data = turtle("paths", [*members, *links])
    is_right = has_rows(pair for chain in chains for pair in itertools.combinations(chain, 2))
    orders = ["?a a :C . ?b a :C . ?a :p+ ?b", "?a a :C . ?a :p+ ?b . ?b a :C"]
    return [
        Case(f"`{order}`, {size:,} members", f"{PREFIX}SELECT ?a ?b {{ {order} }}", data, is_right)
        for order in orders
    ]


def triangles(spokes: int) -> Case:
    """A wheel. In any order, a join of two of the patterns has a row for each pair of spokes."""
    hub, *rim = map(iri, range(spokes + 1))
    arcs = list(itertools.pairwise(rim))
    edges = [*arcs, *((hub, end) for end in rim), *((start, hub) for start in rim)]
    return Case(
        f"triangles, a hub with {spokes:,} spokes",
        f"{PREFIX}SELECT ?a ?b ?c {{ ?a :p ?b . ?b :p ?c . ?c :p ?a }}",
        turtle("wheel", (f"{start} :p {end}" for start, end in edges)),
        has_rows(row for a, b in arcs for row in [(hub, a, b), (a, b, hub), (b, hub, a)]),
    )


def keyed(size: int) -> list[Case]:
    """Each name has one match, in other letters. No variable of the two triples is shared."""
    pairs = (f"{iri(n)} :name 'n{n}' . {iri(size + n)} :label 'N{n}'" for n in range(size))
    data = turtle("names", pairs)
    is_right = has_rows((iri(n), iri(size + n)) for n in range(size))
    joins = {
        "a join by `FILTER(UCASE(?x) = ?y)`": "?a :name ?x . ?b :label ?y FILTER(UCASE(?x) = ?y)",
        "a join on two `BIND`s": "{ ?a :name ?x BIND(LCASE(?x) AS ?key) }"
        " { ?b :label ?y BIND(LCASE(?y) AS ?key) }",
    }
    return [
        Case(f"{name}, {size:,} names", f"{PREFIX}SELECT ?a ?b {{ {join} }}", data, is_right)
        for name, join in joins.items()
    ]


def running_total(rows: int) -> Case:
    draw = random.Random(1)
    sold = [draw.randrange(100) for _ in range(rows)]
    days = draw.sample(range(rows), rows)
    return Case(
        f"a running total, {rows:,} rows",
        f"{PREFIX}SELECT ?day (SUM(?sold) OVER (ORDER BY ?day) AS ?total)"
        " { [] :day ?day ; :sold ?sold }",
        turtle("sales", (f"[] :day {day} ; :sold {sold[day]}" for day in days)),
        has_rows(enumerate(itertools.accumulate(sold))),
    )


def single_queries() -> list[Case]:
    return [*paths(3_000), triangles(20_000), *keyed(20_000), running_total(5_000)]


def in_turns(case: Case, builds: list[Path], cap: float) -> list[Measurement]:
    """The fastest run of each build, on a plan from its own compiler."""
    flags = [*case.parameters, "--target", "embedded"]
    data: Command = ["--data", case.data] if case.data else []
    plans = [
        compile_plan(case.source, *flags, build=build, name=f"plan-{number}.ru")
        for number, build in enumerate(builds)
    ]
    runs: list[list[Measurement]] = [[] for _ in builds]
    for _ in range(MOST_TURNS):
        for build, plan, own in zip(builds, plans, runs, strict=True):
            if sum(run.seconds for run in own) < min(SECONDS_FOR_TURNS, cap):
                run = run_once([build / "sparqal", plan, *data], cap)
                if run.failure != "capped" and not case.is_right(run.output):
                    sys.exit(f"{case.name}, with {build}: {run.failure or 'wrong answer'}")
                own.append(run)
    return [fastest(own) for own in runs]


def report(cases: list[Case], baseline: Path | None, cap: float) -> str:
    def costs(run: Measurement) -> list[str]:
        return [duration(run, f"{run.seconds:.4f}"), "" if run.failure else f"{run.megabytes:.0f}"]

    def row(case: Case) -> list[str]:
        if baseline is None:
            return [case.name, *costs(*in_turns(case, [BIN], cap))]
        own, other = in_turns(case, [BIN, baseline], cap)
        ratio = f"{'>' if other.failure else ''}{figure(other.seconds / own.seconds)}"
        return [case.name, *costs(own), *costs(other), "-" if own.failure else ratio]

    beside = ["baseline: seconds", "MB", "times as long"] if baseline else []
    return table(["", "seconds", "MB", *beside], map(row, cases))
