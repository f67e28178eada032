"""The procedures of the wide benchmark, each with its data and the answer of plain Python."""

import csv
import io
import math
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

from measure import PYTHON, ROOT, Command

FOLDER = ROOT / "bench/algorithms"
# Always this checkout's, so that any two builds get the same rewordings.
REWORD = ROOT / "build/bin/reword"
AS_CSV = ["--format", "csv", "--raw-csv"]
TOLERANCE = 1e-6
INTEGER = re.compile(r"[-+]?\d+")
NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")

Row = list[str]


@dataclass(frozen=True)
class Algorithm:
    source: Path

    @property
    def name(self) -> str:
        return self.source.stem

    def write_data(self, scale: float, folder: Path) -> Path:
        data = folder / f"{self.name}-{scale:g}.nt"
        data.write_bytes(subprocess.check_output(self._plain("data", f"{scale:g}")))
        return data

    def in_python(self, data: Path) -> Command:
        return self._plain("answer", str(data))

    def answer(self, data: Path) -> list[Row]:
        return rows_of(subprocess.check_output(self.in_python(data), text=True))

    def _plain(self, action: str, argument: str) -> Command:
        return [*PYTHON, self.source.with_name("plain.py"), action, self.name, argument]


def algorithms_in(folder: Path) -> list[Algorithm]:
    return [Algorithm(source) for source in sorted(folder.glob("*.rq"))]


def reworded(source: str, seed: int, *arguments: str) -> str:
    """Each of the `arguments` is `NAME=TERM`, the value of a parameter."""
    command: Command = [REWORD, "-", str(seed), *arguments]
    return subprocess.check_output(command, input=source, text=True)


def rows_of(text: str) -> list[Row]:
    """In an order that does not depend on how numbers are spelt, nor on their last digits."""

    def key(row: Row) -> tuple[list[str], list[float], list[float]]:
        numbers = [float(cell) for cell in row if NUMBER.fullmatch(cell)]
        texts = ["0" if NUMBER.fullmatch(cell) else cell for cell in row]
        return texts, [float(f"{number:.4e}") for number in numbers], numbers

    # A row of one unbound cell is an empty line.
    return sorted((row or [""] for row in csv.reader(io.StringIO(text))), key=key)


def is_same_cell(one: str, other: str) -> bool:
    if INTEGER.fullmatch(one) and INTEGER.fullmatch(other):
        return int(one) == int(other)
    if NUMBER.fullmatch(one) and NUMBER.fullmatch(other):
        return math.isclose(float(one), float(other), rel_tol=TOLERANCE, abs_tol=TOLERANCE**2)
    return one == other


def is_right(output: str, expected: list[Row]) -> bool:
    """`output` is CSV with a heading."""
    found = rows_of(output.partition("\n")[2])
    return list(map(len, found)) == list(map(len, expected)) and all(
        all(map(is_same_cell, *pair)) for pair in zip(found, expected, strict=True)
    )
