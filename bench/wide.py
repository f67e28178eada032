"""Times many procedures, and rewordings of them, as whole processes. Each answer is checked, and a
wrong one, or an error at -O2, makes the status 1. SPARQAL_BIN names another folder of programs."""

import argparse
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import graphs
import tasks
from contest import Contest, Result, judged
from measure import WORK, Command, measure
from triples import file_of
from wide_algorithms import AS_CSV, FOLDER, Algorithm, Row, algorithms_in, is_right, reworded
from wide_stores import ReusedStore, opened
from wide_table import Column, Table, fault, megabytes, memory_ratio, seconds, time_ratio

STORES = ["embedded", "fuseki", "virtuoso"]
FILES = WORK / "wide"
GROWTH = 10


def seed_of_slowest(results: list[Result]) -> int:
    """A fault counts as slower than any time."""
    return max(range(len(results)), key=lambda at: (fault(results[at]), results[at].seconds))


def best_of(results: list[Result]) -> Result:
    return min(results, key=lambda result: (not result.is_right, result.seconds))


@dataclass
class Benchmark:
    store: ReusedStore
    algorithms: list[Algorithm]
    scale: float
    cap: float
    seeds: int
    has_fault: bool = False

    def levels(self) -> None:
        """How many times as long -O0 and plain Python take."""
        is_embedded = self.store.kind == "embedded"
        columns = [Column("seconds"), Column("MB"), Column("-O0", min)]
        table = self._table("levels", columns + [Column("Python", min)] * is_embedded)
        for algorithm in self.algorithms:
            answer = self._load(algorithm, self.scale)
            optimised = self._run(algorithm.source, answer)
            rivals = [self._run(algorithm.source, answer, "-O0")]
            if is_embedded:
                run = measure(algorithm.in_python(self.store.data), self.cap)
                rivals.append(Result(run, is_right=not run.failure))
            ratios = [time_ratio(rival, optimised) for rival in rivals]
            table.add(algorithm.name, seconds(optimised), megabytes(optimised), *ratios)
        table.finish()

    def growth(self) -> None:
        """How many times as much time and memory ten times the data takes."""
        columns = [Column("seconds"), Column("MB"), Column("time", max), Column("memory", max)]
        table = self._table(f"{GROWTH} times the data", columns)
        for algorithm in self.algorithms:
            small, large = (
                self._run(algorithm.source, self._load(algorithm, scale))
                for scale in (self.scale, GROWTH * self.scale)
            )
            ratios = time_ratio(large, small), memory_ratio(large, small)
            table.add(algorithm.name, seconds(large), megabytes(large), *ratios)
        table.finish()

    def rewordings(self) -> None:
        """How many times as long the slowest wording takes as the best."""
        columns = [Column("as written"), Column("best"), Column("slowest", max), Column("seed")]
        table = self._table(f"{self.seeds} rewordings", columns)
        for algorithm in self.algorithms:
            answer = self._load(algorithm, self.scale)
            sources = self._wordings(algorithm.name, algorithm.source.read_text())
            results = [self._run(source, answer) for source in sources]
            best, seed = best_of(results), seed_of_slowest(results)
            spread = time_ratio(results[seed], best)
            table.add(algorithm.name, seconds(results[0]), seconds(best), spread, str(seed))
        table.finish()

    def classic(self) -> None:
        """How many times as long the tuned plans take as the wordings of the three tasks."""
        ratios = [Column(title, min) for title in ("as written", "best", "slowest")]
        title = f"{self.seeds} rewordings against the tuned plans"
        table = Table(f"{self.store.kind}, {title}", [Column("tuned"), *ratios, Column("seed")])
        graph = graphs.citations()
        self.store.load(file_of(graph))
        for task in tasks.MAIN:
            contest = Contest(task, graph, self.store, self.cap)
            contest.run(["tuned"])
            tuned = self._noted(contest.results["tuned"], f"the tuned {task.name}")
            flags = task.parameters(graph)
            results = []
            for seed, source in enumerate(self._wordings(task.name, task.source, *flags[1:])):
                command: Command = [source, *self.store.shaping, *([] if seed else flags)]
                result = judged(self.store.measure(command, self.cap), task.solve, graph)
                results.append(self._noted(result, source.name))
            seed = seed_of_slowest(results)
            shown = results[0], best_of(results), results[seed]
            table.add(task.name, seconds(tuned), *(time_ratio(tuned, r) for r in shown), str(seed))
        table.finish()

    def _table(self, title: str, columns: list[Column]) -> Table:
        return Table(f"{self.store.kind}, scale {self.scale:g}, {title}", columns)

    def _load(self, algorithm: Algorithm, scale: float) -> list[Row]:
        """Gives the answer for the data that the store now holds."""
        self.store.load(algorithm.write_data(scale, FILES))
        return algorithm.answer(self.store.data)

    def _wordings(self, name: str, source: str, *arguments: str) -> Iterator[Path]:
        """A file for each seed, which stays for a look at it. Seed 0 is the source as written."""
        for seed in range(self.seeds + 1):
            path = FILES / f"{name}-{seed}.rq"
            path.write_text(reworded(source, seed, *arguments) if seed else source)
            yield path

    def _run(self, source: Path, answer: list[Row], level: str = "-O2") -> Result:
        run = self.store.measure([source, level, *AS_CSV, *self.store.shaping], self.cap)
        result = Result(replace(run, output=""), not run.failure and is_right(run.output, answer))
        return self._noted(result, f"{source.name} at {level}", may_fail=level == "-O0")

    def _noted(self, result: Result, name: str, may_fail: bool = False) -> Result:
        if fault(result):
            reason = result.measurement.failure.split("error: ")[-1].split("\n")[0]
            print(f"{name}: {reason or 'wrong answer'}", file=sys.stderr)
            self.has_fault |= result.is_wrong or not may_fail
        return result


# Each part, and the stores that it runs on.
PARTS: dict[str, tuple[Callable[[Benchmark], None], list[str]]] = {
    "levels": (Benchmark.levels, STORES),
    "growth": (Benchmark.growth, ["embedded"]),
    "rewordings": (Benchmark.rewordings, STORES),
    "classic": (Benchmark.classic, ["fuseki", "virtuoso"]),
}


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser("bench/wide", description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help="the procedures to time (all)")
    add("--stores", nargs="+", choices=STORES, default=STORES)
    add("--parts", nargs="+", choices=PARTS, help="the first two or, with --rewordings, all")
    add("--scale", type=float, default=1, help="1 is some 30,000 triples (1)")
    add("--cap", type=float, default=30, metavar="SECONDS", help="the longest run (30)")
    add("--folder", type=Path, default=FOLDER, help="another one like bench/algorithms")
    add("--rewordings", type=int, default=0, metavar="N", help="also time the seeds 1 to N")
    options = parser.parse_args()
    options.parts = options.parts or (list(PARTS) if options.rewordings else ["levels", "growth"])
    known = {algorithm.name: algorithm for algorithm in algorithms_in(options.folder)}
    if unknown := [name for name in options.names if name not in known]:
        parser.error(f"{options.folder} has no {unknown[0]}.rq")
    options.algorithms = [known[name] for name in options.names or known]
    return options


def main() -> int:
    options = read_options()
    FILES.mkdir(parents=True, exist_ok=True)
    has_fault = False
    for kind in options.stores:
        parts = [run for run, kinds in map(PARTS.__getitem__, options.parts) if kind in kinds]
        if not parts:
            continue
        with opened(kind) as store:
            benchmark = Benchmark(
                store, options.algorithms, options.scale, options.cap, options.rewordings
            )
            for run in parts:
                run(benchmark)
            has_fault |= benchmark.has_fault
    return int(has_fault)


if __name__ == "__main__":
    sys.exit(main())
