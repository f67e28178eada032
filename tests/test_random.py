"""A few hundred random procedures. scripts/compare-random runs any number."""

import functools
import re

import pytest

from compare_random import build, check_seeds
from generator import STRUCTURED, generate
from generator.choices import Choices
from generator.shrinking import shrink
from support.comparison import departure, expectation
from support.passes import all_passes, compiled
from support.silent import silent_service

SEEDS = range(400)
# Each must be in at least one source of fifty.
CONSTRUCTS = {
    "HAVING": r"HAVING \(COUNT",
    "EXISTS in HAVING": r"HAVING \((NOT )?EXISTS \{ SELECT",
    "EXISTS in a column or BIND": r"\(IF\((NOT )?EXISTS \{ SELECT",
    "EXISTS in GROUP BY": r"GROUP BY( \?\w+)+ \((NOT )?EXISTS \{ SELECT",
    "EXISTS in ORDER BY": r"ORDER BY DESC\((NOT )?EXISTS \{ SELECT",
    "OFFSET": r"OFFSET",
    "FROM": r"FROM :g",
    "REFUSE": r"^REFUSE",
    "REFUSE in a loop": r"^ +REFUSE",
    "SERVICE SILENT": r"SERVICE SILENT <http://127\.0\.0\.1:",
    "a repeated path": r":[pq]\)?[*+]",
    "PATHS": r"PATHS",
    "a window": r"^LET .* OVER ",
    "a window in a loop": r"^ +LET .* OVER ",
    "a frame": r" (ROWS|RANGE) ",
    "an ordered aggregate in a loop": r"^ +LET .*ARRAY\(",
    "a long number": r"\d{19}",
    "a copy of a DISTINCT copy": r"(copy\d+) = \(SELECT DISTINCT .*\n.*SELECT [?*].*QVALUES\(\1\)",
    "guarded arithmetic": r"\?d \* .*QVALUES\(sizes",
    "a set that shrinks": r"^ +LET shrinking",
    "a best value with its predecessor": r"^ +LET best\d",
    "a closure for some nodes": r"^ +LET closure",
    "MAP": r" MAP\(",
    "WITH RECURSIVE": r"WITH RECURSIVE",
}


@pytest.fixture(scope="module")
def service():
    with silent_service() as url:
        yield url


@pytest.fixture(scope="module")
def samples(service):
    return [generate(Choices(seed), service) for seed in SEEDS]


def test_all_ways_agree(embedded):
    tally = check_seeds(embedded, SEEDS)
    assert not tally.reports, tally.reports[0]
    outcomes = tally.outcomes
    assert outcomes["empty"] + outcomes["endless"] + outcomes["too large"] < len(SEEDS) / 10
    assert 0 < outcomes["refused"] < len(SEEDS) / 10
    # Those passes need a server.
    assert set(all_passes()) - set(tally.passes) == {"pieces", "remote-data", "steps"}


def test_all_ways_agree_on_branches_changes_and_calls(embedded):
    tally = check_seeds(embedded, range(STRUCTURED, STRUCTURED + 100))
    assert not tally.reports, tally.reports[0]
    assert tally.outcomes["rows"] > 75
    assert tally.passes["in-place"] > 10


def test_all_ways_agree_on_a_server(fuseki):
    tally = check_seeds(fuseki, range(300, 325))
    assert not tally.reports, tally.reports[0]
    assert tally.outcomes["rows"] > 15


@pytest.mark.on_every_store
def test_a_server_agrees_with_the_embedded_store(server):
    # docs/stores.md tells of seed 61, whose answer there depends on what the server ran before.
    seeds = [seed for seed in range(50, 70) if (server.kind, seed) != ("virtuoso", 61)]
    tally = check_seeds(server, seeds, only_way=["-O2"])
    assert not tally.outcomes["differs"], tally.reports
    # Under some of its own plans, Virtuoso fails one with an internal error.
    assert tally.outcomes["fails"] <= (server.target == "virtuoso"), tally.reports
    assert tally.outcomes["rows"] >= 14


@pytest.mark.parametrize("name", CONSTRUCTS)
def test_a_construct_occurs(samples, name):
    found = [sample for sample in samples if re.search(CONSTRUCTS[name], sample.source, re.M)]
    assert len(found) >= len(samples) / 50


def test_recorded_choices_give_the_same_sample(samples, service):
    for seed in SEEDS[:50]:
        choices = Choices(seed)
        generate(choices, service)
        assert build(service, choices.made)[0] == samples[seed]


def test_a_failure_shrinks(samples, service):
    seed = next(seed for seed in SEEDS if samples[seed].source.count("MINUS") > 2)
    choices = Choices(seed)
    generate(choices, service)
    rebuild = functools.partial(build, service)
    small = shrink(choices.made, rebuild, lambda sample: "MINUS" in sample.source, seconds=60)
    assert small.source.count("MINUS") == 1
    assert small.size < 400 < samples[seed].size / 2
    assert shrink(choices.made, rebuild, lambda _: True, seconds=0) == samples[seed]


@pytest.mark.parametrize(
    ("other", "kind"),
    [
        ("SELECT ?n { VALUES ?n { 1 9007199254740992 } }", "rows"),
        ("SELECT ?n { VALUES ?n { 1.0 9007199254740993 } }", "rows"),
        ("SELECT ?n { VALUES ?n { 9007199254740993 1 } }", "rows"),
        ('REFUSE "refusal 1" WHEN (ASK {}); SELECT * {}', "refused"),
        ("SELECT", "failed"),
    ],
)
def test_another_answer_is_noticed(embedded, samples, other, kind):
    source = "SELECT ?n { VALUES ?n { 1 9007199254740993 } }"
    sample = samples[0]._replace(source=source, reference=source, is_ordered=True)
    embedded.load("")
    expected = expectation(embedded, sample)
    assert departure(embedded, sample, expected, ["-O2"]) is None
    assert departure(embedded, sample._replace(source=other), expected, ["-O2"]).kind == kind


def test_two_failed_runs_do_not_agree(embedded, samples):
    sample = samples[0]._replace(source="SELECT", reference="SELECT")
    embedded.load("")
    found = departure(embedded, sample, expectation(embedded, sample), ["-O2"])
    assert found.kind == "failed"


def test_a_pass_that_was_stopped_has_not_fired():
    source = "LET x = (SELECT (§ AS ?n) {}); SELECT * { QVALUES(x) }"
    assert "inline" in compiled(source.replace("§", "1")).fired
    stopped = compiled(source.replace("§", "RAND()"))
    assert "inline" in stopped.notes and "inline" not in stopped.fired
