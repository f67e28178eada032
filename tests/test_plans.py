"""What the plan format promises."""

import re
import urllib.error

import pytest

from support.procedures import CHAIN, REACH, REACHED
from support.programs import ROOT, output, sparqal, sparqalc
from support.rows import rows_of

FIXTURES = ROOT / "tests/plans"


@pytest.mark.parametrize("plan", sorted(FIXTURES.glob("*/*.ru")), ids=lambda path: path.stem)
def test_a_released_plan_still_runs(open_store, plan):
    """These files are never regenerated. Each is named after its store, and all have one answer."""
    store = open_store(plan.stem.split("-")[0])
    store.load_files([plan.with_name("data.ttl")])
    flags = ["--read-from", store.url] if "remote" in plan.stem else store.flags
    answer = output(sparqal(plan, *flags))
    if "keep" in plan.stem:
        kept = "SELECT ?station { GRAPH <urn:example:kept> { ?station a ?type } } ORDER BY ?station"
        answer = output(sparqal(*flags, source=kept))
    assert answer == plan.with_name("answer.tsv").read_text()


def test_the_same_source_gives_the_same_bytes():
    assert len({output(sparqalc(source=REACH)) for _ in range(3)}) == 1


def reads_of_own_writes(plan):
    """The graphs that one update of a request fills and a later one reads."""
    found = []
    for request in re.split(r"^#@ ", plan, flags=re.M):
        written = set()
        for update in re.split(r"\b(?=(?:INSERT|DELETE) \{|DROP )", request)[1:]:
            target, *read = re.findall(r"GRAPH (\S+)", update)
            found += written & (set(read) - {target})
            written |= set() if update.startswith("DROP") else {target}
    return found


@pytest.mark.parametrize("example", ["pr", "wcc"])
def test_virtuoso_plans_each_update_after_its_inputs_are_written(example):
    def plan(target):
        return output(sparqalc(ROOT / f"examples/graphalytics/{example}.rq", "--target", target))

    assert reads_of_own_writes(plan("fuseki"))
    assert not reads_of_own_writes(plan("virtuoso"))


def attached(plan, directive):
    """The plan's prefixes, and the SPARQL under a directive."""
    prefixes = [line for line in plan.splitlines() if line.startswith("PREFIX")]
    lines = plan[plan.index(f"#@ {directive}") :].splitlines()[1:]
    end = next(i for i, line in enumerate(lines) if not line.startswith("#@ |"))
    return "\n".join(prefixes + [line[4:] for line in lines[:end]])


@pytest.mark.parametrize("kind", ["fuseki", "fuseki-tdb2"])
@pytest.mark.parametrize(("rounds", "columns"), [(4, ["v"] * 4), (2, ["sparqal_unfinished"])])
def test_an_unrolled_plan_needs_no_runner(open_store, kind, level, rounds, columns):
    store = open_store(kind)
    store.load(CHAIN)
    plan = output(sparqalc("--unroll", rounds, level, source=REACH))
    with store.unchanged():
        store.update(plan)
        rows = rows_of(store.query(attached(plan, "result")))
        store.update(attached(plan, "cleanup"))
    assert [name for row in rows for name in row] == columns


def test_too_few_unrolled_rounds_exit_4(store, level):
    store.load(CHAIN)
    assert output(sparqal(*store.flags, level, "--unroll", "6", source=REACH)) == REACHED
    run = sparqal(*store.flags, level, "--unroll", "2", source=REACH)
    assert (run.returncode, run.stdout) == (4, "")


def test_a_loop_posted_whole_fails(server):
    server.load(CHAIN)
    plan = output(sparqalc(*server.shaping, source=REACH))
    with server.unchanged(), pytest.raises(urllib.error.HTTPError):
        server.update(plan)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("sparqal-plan 1", "sparqal-plan 2", "format version 2"),
        ("#@ features", "#@ features telepathy", "lacks the feature `telepathy`"),
        ("#@ swap", "#@ swop", "did not expect the directive `swop`"),
    ],
)
def test_a_runner_refuses_what_it_lacks(old, new, message):
    run = sparqal("--data", source=output(sparqalc(source=REACH)).replace(old, new))
    assert run.returncode == 1
    assert message in run.stderr
