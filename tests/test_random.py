"""A few hundred random procedures. scripts/compare-random runs any number."""

from compare_random import check_seeds, size_of
from generator import generate
from generator.choices import Choices, shrink


def test_all_ways_agree(embedded):
    counts, reports = check_seeds(embedded, range(300))
    assert not reports, reports[0]
    assert counts["agree"] > 100, "most procedures should have rows"


def test_all_ways_agree_on_a_server(fuseki):
    counts, reports = check_seeds(fuseki, range(300, 340))
    assert not reports, reports[0]
    assert counts["agree"] > 10


def test_a_failure_shrinks():
    def fails(made):
        return "MINUS" in generate(Choices(recorded=made))[0]

    choices = next(c for c in map(Choices, range(99)) if generate(c)[0].count("MINUS") > 1)
    small = generate(Choices(recorded=shrink(choices.made, size_of, fails)))[0]
    assert small.count("MINUS") == 1
    assert len(small) < len(generate(Choices(recorded=choices.made))[0]) / 2
