"""Prints tables of ratios. Each answer is checked, and each run is listed on standard error."""

import argparse
import itertools
import sys
from collections.abc import Callable
from pathlib import Path

import gmark
import graphs
import queries
import reading
import report
import rounds
import scaling
import tasks
from contest import WAYS, Contest
from graphs import Graph
from measure import WORK, running
from tasks import Task
from triples import file_of

GRAPHS: dict[str, Callable[[], Graph]] = {
    "citations": graphs.citations,
    "wordnet": graphs.wordnet,
    "skewed": graphs.skewed,
    "skewed-large": graphs.skewed_large,
}
# The other parts, and the store that each needs.
EXTRAS = {
    "rounds": "embedded",
    "overheads": "embedded",
    "queries": "embedded",
    "scaling": "embedded",
    "gmark": "fuseki",
}
STORES = ["embedded", "fuseki", "virtuoso"]
TASKS = [*tasks.NINE, *tasks.OTHERS]
FAST_WAYS = [way for way in WAYS if way not in ("-O0", "values")]
# On the small graph the fast ways take turns, since Java warms up and the machine's speed drifts.
TURNS = 3
LARGE_CAP = 6
CAPS = {"citations": 1, "wordnet": LARGE_CAP, "skewed": LARGE_CAP, "skewed-large": 2 * LARGE_CAP}


def usual_ways(task: Task, graph: str, kind: str) -> list[str]:
    """Without `--all`, what would take hours is left out."""
    if graph == "citations":
        slow = ["-O0", "values"] if task in tasks.MAIN else ["-O0"] if task in tasks.OTHERS else []
        return [*FAST_WAYS, *slow]
    if kind != "embedded":
        return FAST_WAYS if graph == "wordnet" and task in tasks.MAIN else []
    if graph == "skewed-large":
        return [] if task in tasks.VARIATIONS else ["-O2", "DuckDB", "igraph"]
    return FAST_WAYS if graph == "wordnet" or task in tasks.NINE else []


def hold_contests(name: str, kind: str, options: argparse.Namespace) -> list[Contest]:
    def ways_of(task: Task) -> list[str]:
        ways = WAYS if options.all else usual_ways(task, name, kind)
        return [way for way in ways if way == "-O2" or way in options.ways]

    chosen = [task for task in TASKS if task.name in options.tasks and ways_of(task)]
    is_small = name == "citations"
    contests: list[Contest] = []
    for is_weighted, group in itertools.groupby(chosen, lambda task: task.needs_weights):
        graph = GRAPHS[name]()
        with running(kind, file_of(graph, is_weighted)) as store:
            for task in group:
                contest = Contest(task, graph, store, options.cap * CAPS[name])
                for _ in range(TURNS - 1 if is_small else 0):
                    contest.run([way for way in ways_of(task) if way in FAST_WAYS])
                contest.run(ways_of(task))
                contests.append(contest)
                for way, result in contest.results.items():
                    print(report.detail(contest, way, result), file=sys.stderr)
    return contests


def show(title: str, *tables: str) -> None:
    print(f"### {title}\n", *filter(None, tables), sep="\n", flush=True)


def show_extra(part: str, held: list[Contest], options: argparse.Namespace) -> None:
    long_cap = LARGE_CAP * options.cap
    match part:
        case "rounds":
            chosen = [task for task in tasks.NINE if task.name in options.tasks]
            named = [name for name in GRAPHS if name != "citations"]
            for name in [name for name in named if name in options.parts] or named:
                cap = options.cap * CAPS[name]
                show(f"rounds, {name}", rounds.report(GRAPHS[name](), chosen, held, cap))
        case "overheads":
            show(part, queries.report(queries.overheads(), options.baseline, options.cap))
        case "queries":
            show(part, queries.report(queries.single_queries(), options.baseline, options.cap))
        case "scaling":
            show(part, scaling.report(long_cap))
        case "gmark":
            show(part, gmark.report(long_cap))


def main() -> int:
    parser = argparse.ArgumentParser("bench/run", description=__doc__)

    def add_list(name: str, usual: list[str], more: tuple[str, ...] = ()) -> None:
        parser.add_argument(name, nargs="*", choices=[*usual, *more], default=usual)

    add_list("--parts", [*GRAPHS, *EXTRAS, "reading"])
    add_list("--stores", STORES, ("fuseki-tdb2", "oxigraph"))
    add_list("--tasks", [task.name for task in TASKS])
    add_list("--ways", [way.lstrip("-") for way in WAYS[1:]])
    parser.add_argument("--all", action="store_true", help="also the slow ways on the large graphs")
    parser.add_argument(
        "--baseline",
        type=Path,
        metavar="DIR",
        help="another build's programs, to time beside these in `overheads` and `queries`",
    )
    parser.add_argument(
        "--cap",
        type=float,
        default=30,
        help=f"seconds for a run (30); {LARGE_CAP} or {2 * LARGE_CAP} times that on large graphs",
    )
    options = parser.parse_args()
    options.ways = [way for way in WAYS if way.lstrip("-") in options.ways]

    WORK.mkdir(parents=True, exist_ok=True)
    held: list[Contest] = []
    for name, kind in itertools.product(GRAPHS, options.stores):
        if name in options.parts and (contests := hold_contests(name, kind, options)):
            show(f"{name}, {kind}", report.ratios(contests), report.peers(contests))
            held += contests
    for part, kind in EXTRAS.items():
        if part in options.parts and kind in options.stores:
            show_extra(part, held, options)
    servers = [kind for kind in reading.STORES if kind in options.stores]
    if "reading" in options.parts and servers:
        show("reading", reading.report(graphs.wordnet(), servers, LARGE_CAP * options.cap))
    return int(any(contest.has_fault for contest in held))


if __name__ == "__main__":
    sys.exit(main())
