"""Runs one random sample in several ways, which must agree with the embedded store at `-O0`."""

import json
import random
import re
from typing import NamedTuple

from generator.guards import VAST, VAST_ON_A_SERVER
from support.passes import all_passes, compiled
from support.programs import sparqal
from support.rows import PROLOGUE, XSD, bag, rows_of
from wide_algorithms import reworded

ROUNDS = 14
UNROLLED = 5
LONG_WHOLE = r"-?\d{10,}(\.0)?"
VALUES = ["--strategy", "values"]
# A plan that is shaped for Virtuoso, in plain SPARQL.
FOR_VIRTUOSO = ["--target", "virtuoso", "--no-pass", "work-arounds"]
# The embedded store's limits. The optimiser may avoid one, but must not run into one.
LIMITS = "a number has grown past|out of memory|timed out"
# Those of REFUSE, and of data for which a window or an array has no answer.
REFUSALS = r"^refusal \d+$|needs numbers|blank node cannot be an element"
# What docs/spark.md lists as refused, or as past a limit.
BEYOND_SPARK = "^Spark (cannot|has no|takes no)|64 bits"
# With these flags, the compiler rightly declines some sources.
DECLINED = {
    "--target": "this pattern would see scratch data",
    "--unroll": "this result has no room for the row that says `too few rounds`",
}


class Outcome(NamedTuple):
    kind: str  # rows, empty, refused, endless, too large, unproven, beyond Spark or failed
    detail: object = None  # The rows, or the message.

    def __str__(self):
        if self.kind != "rows":
            return f"{self.kind}: {self.detail or ''}"
        if isinstance(self.detail, list):
            return "\n".join(map(show_row, self.detail))
        return "\n".join(sorted(f"{n} x {show_row(dict(row))}" for row, n in self.detail.items()))


def show_row(row):
    cells = sorted(row.items())
    return "  ".join(f"?{name}={' '.join(map(str, term[1:])) or '[]'}" for name, term in cells)


def load(store, sample):
    if store.kind in ("embedded", "spark"):
        return store.load(sample.data)
    data = sample.data.replace(VAST, VAST_ON_A_SERVER)
    # Either of `1` and `1e0` is the least of the two, and to Virtuoso they are one term.
    data = data.replace(" 1e0 ", " 1125e-3 ")
    # An integer beyond 64 bits is no number to Oxigraph.
    if store.target == "oxigraph":
        data = re.sub(r"\d{19,} ", f"{2**55} ", data)
    # Where the default graph is the union of all, data in named graphs would be in it too.
    if not re.search("GRAPH|FROM", sample.source):
        data = re.sub(r"^GRAPH .*", "", data, flags=re.M)
    store.oracle.load(data)
    store.load(data)


def as_integers(document):
    """The answer, with integers for whole decimals of ten digits or more."""

    def retyped(cell):
        if cell.get("datatype") == XSD + "decimal" and re.fullmatch(LONG_WHOLE, cell["value"]):
            cell["datatype"] = XSD + "integer"
        return cell

    return json.dumps(json.loads(document, object_hook=retyped))


def outcome(store, sample, source, way, rounds):
    flags = (
        [*store.flags, "--threads", 1, "--memory", "300M"]
        if store.kind == "embedded"
        else store.flags
    )
    if "--read-from" in way:
        flags = flags[2:]
    limits = ["--timeout", 110 if store.kind == "spark" else 20, "--max-rounds", rounds]
    run = sparqal(*way, *flags, *limits, "--format", "json", source=source)
    if run.returncode == 0:
        rows = rows_of(run.stdout if store.keeps_long_integers else as_integers(run.stdout))
        return (
            Outcome("rows", rows if sample.is_ordered else bag(rows)) if rows else Outcome("empty")
        )
    if run.returncode == 4:
        return Outcome("endless")
    message = "".join(re.findall(r"error: (.*)", run.stderr)[:1]) or run.stderr
    if run.returncode == 1 and re.search(REFUSALS, message):
        return Outcome("refused", message)
    if run.returncode == 1 and "--allow-unproven" in run.stderr:
        return Outcome("unproven", message)
    if run.returncode in (1, 3) and re.search(BEYOND_SPARK, message):
        return Outcome("beyond Spark", message)
    if run.returncode == 3 and re.search(LIMITS, message):
        return Outcome("too large", message)
    return Outcome("failed", f"status {run.returncode}: {run.stderr}")


def rewording_of(sample, seed):
    """The sample with other words for its source. Its reference stays."""
    return sample._replace(source=reworded(PROLOGUE + sample.source, seed))


def expectation(store, sample):
    """The outcome of the plainest way to run the sample. Its data must be loaded."""
    return outcome(store.oracle, sample, PROLOGUE + sample.reference, ["-O0"], ROUNDS)


def other_way(store, sample, seed, passes):
    """The seed's way to run a sample, besides `-O2`. `passes` are those that act on it."""
    draw = random.Random(seed)
    # `--explain` does not tell when the last two act.
    turned_off = [draw.choice(sorted(passes) or all_passes())] * 3
    turned_off += [draw.choice(all_passes()), draw.choice(["simplify", "assume"])]
    ways = [["--no-pass", name] for name in turned_off]
    if "DO (" in sample.source:
        ways += [["--unroll", UNROLLED]] * 2
    if store.kind == "embedded":
        ways += [FOR_VIRTUOSO] * 3
        if re.search("OVER|ARRAY|GROUP_CONCAT", sample.source):
            ways += [["--no-pass", "sorting"]] * 3 + [["-O0", "--no-pass", "sorting"]]
    if re.search("OVER|ARRAY|GROUP_CONCAT", sample.source):
        ways += [["--no-pass", "sorting", "--no-pass", "small-partitions"]] * 8
    if not sample.has_blank_nodes:
        ways += [[*VALUES, "-O0", "--no-pass", "batches"], [*VALUES, "--batch-size", 2]] * 2
        if store.kind != "embedded" and "GRAPH ?" not in sample.source:
            ways += [["--read-from", store.url, "--batch-size", 2]] * 2
    return draw.choice(ways)


def compiled_for(store, sample, way):
    flags = way[: way.index("--batch-size")] if "--batch-size" in way else way
    if "--read-from" in way:
        flags = ["--strategy", "remote"]
    elif "--target" not in way:
        flags = [*flags, "--target", store.target, *store.shaping[2:]]
    return compiled(PROLOGUE + sample.source, *flags)


def departure(store, sample, expected, way, plan=""):
    """The outcome of this way, if it is wrong. Its `plan` saves compiling the source again."""
    if expected.kind == "failed":
        return expected
    if expected.kind == "too large":
        return None
    # An optimised loop may fold its first round into its start, or take one more to see its end.
    rounds = ROUNDS - 2 if expected.kind == "endless" else ROUNDS + 2
    found = outcome(store, sample, plan or PROLOGUE + sample.source, way, rounds)
    if found == expected:
        return None
    if any(flag in way and words in str(found.detail) for flag, words in DECLINED.items()):
        return None
    # Only the optimiser must keep clear of the limits. The verifier's copies of an unrolled tree are large.
    if found.kind == "too large" and ("--unroll" in way or "-O0" in way):
        return None
    if "--unroll" in way and found.kind == "endless":
        plain = outcome(store.oracle, sample, PROLOGUE + sample.reference, ["-O0"], UNROLLED - 1)
        return None if plain.kind == "endless" else found
    return found
