"""Rounds alone, without loading: on one thread, on two, and beside a plain loop over arrays.

The time is that of every request in the runner's trace, so the set-up before a loop counts, as do
its tests. The query for the answer is apart: each ratio is given without it, and with it.
"""

import os
import statistics
import subprocess
import sys
from dataclasses import dataclass

import numpy

import answers
import tasks
from contest import Contest, Result, judged
from graphs import Graph
from measure import MOST_RUNS, ROOT, WORK, Command, Store, compile_plan, run_once, running
from report import figure, table
from tasks import Task
from triples import file_of


@dataclass(frozen=True)
class Times:
    rounds: float
    with_answer: float


def limit(graph: Graph, cap: float) -> float:
    """The seconds that the plain loop needs for PageRank's rounds, at best."""
    program, edges = WORK / "limit", WORK / "limit.edges"
    source = ROOT / "bench/peers/limit.cpp"
    subprocess.run(["g++", "-std=c++20", "-O2", source, "-o", program], check=True)
    numpy.column_stack([graph.starts, graph.ends]).astype(numpy.uint32).tofile(edges)
    command: Command = [program, str(graph.size), str(len(graph.starts)), edges]
    runs = [run_once(command, cap) for _ in range(MOST_RUNS)]
    best = min(runs, key=lambda run: 0 if run.failure else float(run.messages))
    if not judged(best, answers.pagerank, graph).is_right:
        sys.exit(f"the limit on {graph.name}: {best.failure or 'wrong answer'}")
    return float(best.messages)


def on_threads(threads: int, task: Task, graph: Graph, store: Store, cap: float) -> Result:
    plan = compile_plan(task.source, *task.parameters(graph), *store.shaping)
    run = store.measure([plan, "--trace", "--threads", str(threads)], cap)
    return judged(run, task.solve, graph)


def earlier(threads: int, task: Task, graph: Graph, held: list[Contest]) -> Result | None:
    """A contest takes one thread for each core, and need not be repeated with that many."""
    same = (c for c in held if (c.task, c.graph, c.store.kind) == (task, graph, "embedded"))
    is_usual = threads == len(os.sched_getaffinity(0))
    return next((contest.results["-O2"] for contest in same if is_usual), None)


def report(graph: Graph, chosen: list[Task], held: list[Contest], cap: float) -> str:
    def times(threads: int, task: Task) -> Times:
        result = earlier(threads, task, graph, held) or on_threads(threads, task, graph, store, cap)
        if not result.is_right:
            fault = result.measurement.failure or "wrong answer"
            sys.exit(f"{task.name} on {graph.name}, --threads {threads}: {fault}")
        by_kind = result.measurement.seconds_by_kind
        return Times(sum(by_kind.values()) - by_kind["result"], sum(by_kind.values()))

    with running("embedded", file_of(graph)) as store:
        measured = {task: (times(1, task), times(2, task)) for task in chosen}
    least = limit(graph, cap)

    def ratios(task: Task) -> list[tuple[float, float]]:
        """Of one thread to two, then for PageRank of the limit to each."""
        one, two = measured[task]
        pairs = [(one, two)]
        if task.solve is answers.pagerank:
            pairs += [(Times(least, least), one), (Times(least, least), two)]
        return [(a.rounds / b.rounds, a.with_answer / b.with_answer) for a, b in pairs]

    def row(task: Task) -> list[str]:
        ms = [f"{1000 * t.rounds:,.0f} ({1000 * t.with_answer:,.0f})" for t in measured[task]]
        cells = [f"{figure(alone)} ({figure(whole)})" for alone, whole in ratios(task)]
        return [task.name, *ms, *cells, *[""] * (3 - len(cells))]

    def mean(column: int) -> str:
        known = [found[column] for found in map(ratios, chosen) if column < len(found)]
        alone, whole = map(statistics.geometric_mean, zip(*known, strict=True))
        return f"**{figure(alone)}** ({figure(whole)})"

    rows = [row(task) for task in chosen]
    if chosen == tasks.NINE:
        rows.append(["**mean**", "", "", *map(mean, range(3))])
    heading = ["task", "one thread: ms", "two: ms", "one / two", "limit / one", "limit / two"]
    return (
        f"{table(heading, rows)}\n"
        f"In brackets, with the query for the answer. The limit is {1000 * least:,.1f} ms.\n"
    )
