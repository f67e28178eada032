"""Runs a command as a whole process, and takes its time and memory."""

import contextlib
import os
import re
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BIN = Path(os.environ.get("SPARQAL_BIN", ROOT / "build/bin"))
WORK = ROOT / "build/bench"
VIRTUOSO_GRAPH = "urn:example:default"
MOST_RUNS = 5
# Without -E, PYTHONUNBUFFERED would cost a peer a system call for each row that it prints.
PYTHON = [sys.executable, "-E"]

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Measurement:
    seconds: float
    megabytes: float
    output: str
    messages: str
    failure: str = ""
    """Empty, "capped", or the message of an error."""

    @property
    def requests(self) -> int:
        """From what `--stats` prints."""
        return sum(map(int, re.findall(r"^ *\d+ +(\d+) .*%", self.messages, flags=re.M)))

    @property
    def triples(self) -> int | None:
        count = re.search(r"(\d+) triples written", self.messages)
        return int(count[1]) if count else None

    @property
    def seconds_by_kind(self) -> dict[str, float]:
        """From what `--trace` prints: the time of all requests of each kind, such as "update"."""
        sums: dict[str, float] = {}
        for kind, ms in re.findall(r"^line .* ([a-z]+) +([\d.]+) ms", self.messages, flags=re.M):
            sums[kind] = sums.get(kind, 0) + float(ms) / 1000
        return sums


def run_once(command: Command, cap: float) -> Measurement:
    # GNU time, since a child of this large process would start with its peak of memory.
    memory = WORK / "memory"
    watched = ["timeout", "-s", "KILL", str(cap), "time", "-qf", "%M", "-o", memory]
    start = time.perf_counter()
    process = subprocess.run([*map(str, watched), *command], capture_output=True, text=True)
    seconds = time.perf_counter() - start
    if seconds >= cap:
        return Measurement(cap, 0, "", "", "capped")
    failure = (process.stderr or "failed") if process.returncode else ""
    return Measurement(
        seconds, int(memory.read_text()) / 1024, process.stdout, process.stderr, failure
    )


def measure(command: Command, cap: float) -> Measurement:
    """The fastest of a few runs, which stop once they have taken four seconds."""
    runs = [run_once(command, cap)]
    while len(runs) < MOST_RUNS and sum(run.seconds for run in runs) < 4 and not runs[-1].failure:
        runs.append(run_once(command, cap))
    return fastest(runs)


def fastest(runs: list[Measurement]) -> Measurement:
    return runs[-1] if runs[-1].failure else min(runs, key=lambda run: run.seconds)


@dataclass
class Store:
    """A store that holds one file."""

    kind: str
    data: Path
    url: str = ""

    @property
    def shaping(self) -> list[str]:
        graph = ["--default-graph", VIRTUOSO_GRAPH] if self.kind == "virtuoso" else []
        return ["--target", self.kind.removesuffix("-tdb2"), *graph]

    @property
    def flags(self) -> list[str]:
        return ["--endpoint", self.url] if self.url else ["--data", str(self.data)]

    def start(self) -> None:
        self.stop()
        self.url = self._script("start", "--port", "0", str(self.data))

    def stop(self) -> None:
        self._script("stop")

    def _script(self, action: str, *arguments: str) -> str:
        if self.kind == "embedded":
            return ""
        script: Command = [ROOT / "scripts/store", action, self.kind, "--dir", WORK / "store"]
        return subprocess.check_output([*script, *arguments], text=True).strip()

    def measure(self, arguments: Command, cap: float) -> Measurement:
        """Runs `sparqal`. A server may still be at work after a failure, so it starts anew."""
        result = measure([BIN / "sparqal", *arguments, "--stats", *self.flags], cap)
        if result.failure:
            self.start()
        return result


@contextlib.contextmanager
def running(kind: str, data: Path) -> Iterator[Store]:
    # Read once, or only the first contestant would wait for the disk.
    subprocess.run(["cat", data], stdout=subprocess.DEVNULL, check=True)
    store = Store(kind, data)
    try:
        store.start()
        yield store
    finally:
        store.stop()


def compile_plan(source: str, *flags: str, build: Path = BIN, name: str = "plan.ru") -> Path:
    plan = WORK / name
    command: Command = [build / "sparqalc", "-", "-o", plan, *flags]
    subprocess.run(command, input=source, text=True, check=True)
    return plan
