"""The two programs under test, and where things are."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("SPARQAL_BIN", ROOT / "build/bin"))
SHARED = Path(os.environ.get("SPARQAL_SHARED", ROOT.parent / "shared")).resolve()
EXAMPLES = ROOT / "examples"
# Each program that a test starts checks its tree after every stage and pass.
os.environ["SPARQAL_VERIFY"] = "1"
# The plans that the running test has made.
PLANS = set()

needs_shared = pytest.mark.skipif(
    not (SHARED / "suites").is_dir(), reason=f"no outside suites in {SHARED}"
)


def call(program, arguments, source=None, env=None, cwd=None):
    """Runs a program. A `source` goes in through standard input."""
    return subprocess.run(
        [BIN / program, *(["-"] if source is not None else []), *map(str, arguments)],
        input=source or "",
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=120,
        env={**os.environ, **(env or {})},
        cwd=cwd,
    )


def sparqalc(*arguments, **options):
    process = call("sparqalc", arguments, **options)
    if process.stdout.startswith("#@ sparqal-plan"):
        PLANS.add(process.stdout)
    return process


def sparqal(*arguments, **options):
    return call("sparqal", arguments, **options)


def output(process):
    """What a program printed, if it succeeded."""
    assert process.returncode == 0, process.stderr
    return process.stdout
