"""Times compiled Spark jobs beside Spark SQL that is written directly, and beside GraphX, on one
cluster of two workers. docs/spark.md has the method."""

import argparse
import itertools
import json
import shutil
from dataclasses import dataclass, replace
from pathlib import Path

import numpy

import answers
import graphs
import tasks
from graphs import Graph
from kept import kept
from measure import BIN, ROOT, Command, compile_plan, run_once
from report import figure, table
from spark_runs import FOLDER, OUTPUT, SparkRun, cluster, output_lines, submit
from triples import file_of

SAVED = FOLDER / "saved"
PROGRESS = FOLDER / "progress"
# The large graph's edges are 290 MB of IRIs. Of 512 MB, Spark leaves 127 MB for data.
SIZES = {"small": (graphs.skewed, "2g"), "large": (graphs.skewed_tenfold, "512m")}
WAYS = ["compiled", "strings", "integers", "graphx"]


@dataclass
class Arena:
    master: str
    graph: Graph
    memory: str
    cap: float

    def job_for(self, task: tasks.Task) -> Path:
        flags = task.parameters(self.graph)
        return compile_plan(task.source, "--target", "spark", *flags, name="job.py")

    def submit(self, application: Command) -> SparkRun:
        return submit(self.master, self.memory, application, self.cap)

    def load(self) -> SparkRun:
        shutil.rmtree(SAVED, ignore_errors=True)
        job = self.job_for(tasks.MAIN[0])
        return self.submit([job, "--data", file_of(self.graph), "--save-data", SAVED])

    def run(self, task: tasks.Task, way: str) -> SparkRun | None:
        if task.name == "reach" and way in ("integers", "graphx"):
            return None
        if way == "graphx":
            return self.run_graphx(task)
        if way == "compiled":
            run = self.run_compiled(task, SAVED)
        else:
            script, source = ROOT / "bench/tuned/spark_sql.py", graphs.iri(self.graph.source)
            run = self.submit([script, task.name, way, SAVED, source, OUTPUT])
        if run.failure or answers.is_right(
            "\n".join(["", *output_lines()]), task.solve, self.graph
        ):
            return run
        return replace(run, failure="wrong")

    def run_compiled(self, task: tasks.Task, data: Path) -> SparkRun:
        PROGRESS.unlink(missing_ok=True)
        flags: Command = ["--output", OUTPUT, "--format", "tsv", "--events", PROGRESS]
        return self.submit([self.job_for(task), "--data", data, *flags])

    def run_graphx(self, task: tasks.Task) -> SparkRun:
        pairs = numpy.column_stack([self.graph.starts, self.graph.ends])
        edges = kept(
            f"{self.graph.name}.edges", self.graph.digest, lambda f: numpy.savetxt(f, pairs, "%d")
        )
        run = self.submit([ROOT / "bench/peers/with_graphx.py", task.name, edges, OUTPUT])
        is_whole = run.failure or len(output_lines()) == len(numpy.unique(pairs))
        return run if is_whole else replace(run, failure="wrong")

    def embedded(self, task: tasks.Task) -> str:
        """With loading, since it has no saved data."""
        plan = compile_plan(task.source, "--target", "embedded", *task.parameters(self.graph))
        run = run_once([BIN / "sparqal", plan, "--data", file_of(self.graph)], self.cap)
        return run.failure or f"{figure(run.seconds)} s"


def seconds_by_round() -> list[float]:
    """Of the last compiled job. The steps before its loop count as round 0."""
    seconds = [0.0]
    for event in map(json.loads, PROGRESS.read_text().splitlines()):
        if event.get("rounds"):
            seconds.append(0)
        seconds[-1] += event.get("seconds", 0)
    return seconds


def show_late_rounds(master: str, cap: float) -> None:
    stops = [v for v in range(200) if not graphs.is_closed(v)][:106]
    chain = graphs.of_pairs("open-chain", 200, itertools.pairwise(stops), stops[0])
    reach = next(task for task in tasks.MAIN if task.name == "reach")
    run = Arena(master, chain, "2g", cap).run_compiled(reach, file_of(chain))
    seconds = seconds_by_round()
    means = {n: figure(sum(seconds[n - 4 : n + 4]) / 8) for n in (10, 50, 100)}
    shown = ", ".join(f"{mean} s near round {n}" for n, mean in means.items())
    print(f"\nA round of reachability along a chain takes {run.failure or shown}.")


def time_of(run: SparkRun | None) -> str:
    return "" if run is None else run.failure or f"{figure(run.seconds)} s"


def row_for(arena: Arena, task: tasks.Task) -> list[str]:
    runs = {way: arena.run(task, way) for way in WAYS}
    ours = runs["compiled"]
    assert ours is not None
    direct = [run.seconds for way in WAYS[1:3] if (run := runs[way]) and not run.failure]
    return [
        task.name,
        *map(time_of, runs.values()),
        f"{min(direct) / ours.seconds:.2f}" if direct and not ours.failure else "",
        str(rounds := len(seconds_by_round()) - 1),
        figure(ours.shuffled / len(arena.graph.starts) / rounds),
        arena.embedded(task),
    ]


def main() -> None:
    parser = argparse.ArgumentParser("bench/spark", description=__doc__)
    names = [task.name for task in tasks.MAIN]
    parser.add_argument("--size", nargs="+", choices=SIZES, default=list(SIZES))
    parser.add_argument("--task", nargs="+", choices=names, default=names)
    parser.add_argument("--cap", type=float, default=600, help="the most seconds for one run")
    arguments = parser.parse_args()
    heading = ["Task", "Compiled", "SQL, IRIs", "SQL, integers", "GraphX", "Best SQL ÷ compiled"]
    heading += ["Rounds", "Bytes shuffled an edge and round", "Embedded"]
    FOLDER.mkdir(parents=True, exist_ok=True)
    with cluster() as master:
        show_late_rounds(master, arguments.cap)
        for size in arguments.size:
            graph, memory = SIZES[size]
            arena = Arena(master, graph(), memory, arguments.cap)
            edges, loading = len(arena.graph.starts), arena.load()
            saved = sum(file.stat().st_size for file in SAVED.rglob("*.parquet"))
            print(
                f"\n{edges:,} edges, executors of {memory}. Loading: {time_of(loading)}, "
                f"{figure(loading.shuffled / edges)} bytes an edge shuffled, "
                f"{figure(saved / edges)} saved.\n"
            )
            print(table(heading, []), end="", flush=True)
            for task in (task for task in tasks.MAIN if task.name in arguments.task):
                print(f"| {' | '.join(row_for(arena, task))} |", flush=True)


if __name__ == "__main__":
    main()
