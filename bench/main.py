"""Prints tables of ratios. Each answer is checked, and each run is listed on standard error."""

import argparse
import itertools
import sys
from collections.abc import Callable
from functools import partial

import gmark
import graphs
import report
import scaling
import tasks
from contest import WAYS, Contest
from graphs import Graph
from measure import WORK, running
from tasks import Task

GRAPHS: dict[str, Callable[[], Graph]] = {
    "citations": graphs.citations,
    "wordnet": graphs.wordnet,
    "citations-x10": partial(graphs.citations, 10),
}
EXTRAS = {"scaling": scaling.report, "gmark": gmark.report}
STORES = ["embedded", "fuseki", "virtuoso"]
TASKS = [*tasks.MAIN, *tasks.WORDINGS, *tasks.OTHERS]
FAST_WAYS = [way for way in WAYS if way not in ("-O0", "values")]
# On the small graph the fast ways take turns, since Java warms up and the machine's speed drifts.
TURNS = 3
LARGE_CAP = 6


def usual_ways(task: Task, graph: Graph, kind: str) -> list[str]:
    """Without `--all`, what would take hours is left out."""
    if graph.name == "citations":
        slow = ["-O0", "values"] if task in tasks.MAIN else ["-O0"] if task in tasks.OTHERS else []
        return [*FAST_WAYS, *slow]
    if graph.name == "wordnet":
        is_wanted = task in tasks.MAIN or (kind == "embedded" and task in tasks.OTHERS)
        return FAST_WAYS if is_wanted else []
    return FAST_WAYS if kind == "embedded" and task in tasks.MAIN else []


def hold_contests(graph: Graph, kind: str, options: argparse.Namespace) -> list[Contest]:
    def ways_of(task: Task) -> list[str]:
        ways = WAYS if options.all else usual_ways(task, graph, kind)
        return [way for way in ways if way == "-O2" or way in options.ways]

    chosen = [task for task in TASKS if task.name in options.tasks and ways_of(task)]
    is_small = graph.name == "citations"
    contests: list[Contest] = []
    for is_weighted, group in itertools.groupby(chosen, lambda task: task.solve is tasks.sssp):
        with running(kind, graph.file(is_weighted)) as store:
            for task in group:
                contest = Contest(task, graph, store, options.cap * (1 if is_small else LARGE_CAP))
                for _ in range(TURNS - 1 if is_small else 0):
                    contest.run([way for way in ways_of(task) if way in FAST_WAYS])
                contest.run(ways_of(task))
                contests.append(contest)
                for way in contest.results:
                    print(report.detail(contest, way), file=sys.stderr)
    return contests


def main() -> int:
    parser = argparse.ArgumentParser("bench/run", description=__doc__)

    def add_list(name: str, usual: list[str], more: tuple[str, ...] = ()) -> None:
        parser.add_argument(name, nargs="*", choices=[*usual, *more], default=usual)

    add_list("--parts", [*GRAPHS, *EXTRAS])
    add_list("--stores", STORES, ("fuseki-tdb2", "oxigraph"))
    add_list("--tasks", [task.name for task in TASKS])
    add_list("--ways", [way.lstrip("-") for way in WAYS[1:]])
    parser.add_argument("--all", action="store_true", help="also the slow ways on the large graphs")
    parser.add_argument(
        "--cap",
        type=float,
        default=30,
        help=f"seconds for a run (30); {LARGE_CAP} times that on large graphs",
    )
    options = parser.parse_args()
    options.ways = [way for way in WAYS if way.lstrip("-") in options.ways]

    WORK.mkdir(parents=True, exist_ok=True)
    has_fault = False
    for part in options.parts:
        if part in EXTRAS:
            print(f"### {part}\n\n{EXTRAS[part](LARGE_CAP * options.cap)}", flush=True)
            continue
        for kind in options.stores:
            if contests := hold_contests(GRAPHS[part](), kind, options):
                print(f"### {part}, {kind}\n\n{report.ratios(contests)}", flush=True)
                has_fault |= any(contest.has_fault for contest in contests)
    return int(has_fault)


if __name__ == "__main__":
    sys.exit(main())
