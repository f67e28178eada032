"""Windows, lists and paths as a source run computes them on a server, against their plain joins."""

import re

import pytest

from support.programs import EXAMPLES, output, sparqal, sparqalc
from support.rows import PROLOGUE, bag, number
from wide_algorithms import AS_CSV, FOLDER, algorithms_in, is_right

NO_SORTING = ["--no-pass", "sorting"]
SPLIT_ALL = [*NO_SORTING, "--no-pass", "small-partitions"]
WINDOWS = EXAMPLES / "analytics/windows.rq"
ROWS = "{ ?r :p ?p ; :i ?i OPTIONAL { ?r :k ?k } OPTIONAL { ?r :x ?x } }"


def table(sizes):
    """Partitions of these sizes. Keys tie, and some keys and values are missing."""
    return " ".join(
        f"[] :p {p} ; :i {i} {f'; :k {i * 7 % 23}' * (i % 11 > 0)} {f'; :x {i % 9}.25' * (i % 5 > 0)} ."
        for p, size in enumerate(sizes)
        for i in range(size)
    )


def selecting(window):
    return f"SELECT ?p ?i ({window} AS ?w) {ROWS}"


def steps(store, source, *flags):
    """The rows that each update wrote, by table."""
    run = store.run("--trace", *flags, source=PROLOGUE + source)
    assert run.returncode == 0, run.stderr
    return {name: int(rows) for rows, name in re.findall(r"(\d+) rows? +in (\w+)", run.stderr)}


@pytest.mark.parametrize(
    "window",
    [
        "ROW_NUMBER() OVER (PARTITION BY ?p ORDER BY DESC(?k) ?i)",
        "RANK() OVER (PARTITION BY ?p ORDER BY (?i > 20))",
        "DENSE_RANK() OVER (PARTITION BY ?p ORDER BY ?k)",
        "SUM(?x) OVER (PARTITION BY ?p ORDER BY ?k)",
        "AVG(?x) OVER (PARTITION BY ?p ORDER BY ?i ROWS BETWEEN 90 PRECEDING AND 2 FOLLOWING)",
        "MAX(?i) OVER (PARTITION BY ?p ORDER BY DESC(?k) RANGE BETWEEN 5 PRECEDING AND 1 PRECEDING)",
        "COUNT(DISTINCT ?k) OVER (PARTITION BY ?p ORDER BY ?i ROWS 12 PRECEDING)",
    ],
)
def test_large_and_small_partitions_agree_with_sorting(embedded, window):
    embedded.load(table([260, 3, 201, 200]))
    source = selecting(window)
    assert bag(embedded.rows(source, *NO_SORTING)) == bag(embedded.rows(source))


@pytest.mark.parametrize("kind", ["fuseki", "virtuoso"])
def test_a_server_splits_as_the_embedded_store_sorts(open_store, embedded, kind):
    server = open_store(kind)
    source = selecting("SUM(?x) OVER (PARTITION BY ?p ORDER BY ?k)")
    listed = f"SELECT ?p (ARRAY(?i ORDER BY DESC(?k)) AS ?all) {ROWS} GROUP BY ?p"
    for store in (server, embedded):
        store.load(table([21, 1, 6]))
    for query in (source, listed):
        assert bag(server.rows(query, *SPLIT_ALL)) == bag(embedded.rows(query))


def test_a_sum_of_blocks_keeps_its_type_on_virtuoso(virtuoso):
    virtuoso.load(" ".join(f"[] :i {i} ; :x {'0.5' if i else '1.25e0'} ." for i in range(8)))
    source = "SELECT (SUM(?x) OVER (ORDER BY ?i) AS ?sum) { [] :i ?i ; :x ?x } ORDER BY ?i"
    expected = [{"sum": number(1.25 + i / 2, "double")} for i in range(8)]
    assert virtuoso.rows(source, *SPLIT_ALL) == expected


@pytest.mark.parametrize(
    ("window", "rows"),
    [
        # A large double leaves no trace.
        (
            "SUM(?x) OVER (ORDER BY ?k ROWS 5 PRECEDING)",
            "(0 1e300) " + " ".join(f"({k} 1e0)" for k in range(1, 12)),
        ),
        # A text spoils each sum that its block is in.
        (
            "SUM(?x) OVER (ORDER BY ?k)",
            "(0 1) (1 1) (2 'a') " + " ".join(f"({k} 1)" for k in range(3, 9)),
        ),
        # The keys tie, but 0.3e0 - 0.1 is less than 0.2.
        (
            "COUNT(*) OVER (ORDER BY ?k RANGE 0.1 PRECEDING)",
            "(0.19999999999999998e0 0) " * 4 + " ".join(f"(0.3 {x}) (0.3e0 {x})" for x in range(9)),
        ),
        # One instant compares with no other.
        (
            "RANK() OVER (ORDER BY ?k)",
            " ".join(f"('19{x}-01-01T00:00:00Z'^^xsd:dateTime {x})" for x in range(10, 40))
            + " ('never'^^xsd:dateTime 0)",
        ),
    ],
    ids=["large double", "text", "mixed types", "malformed instant"],
)
def test_awkward_values_agree_with_joins(embedded, window, rows):
    source = f"SELECT ?k ?x ({window} AS ?w) {{ VALUES (?k ?x) {{ {rows} }} }}"
    assert bag(embedded.rows(source, *SPLIT_ALL)) == bag(embedded.rows(source, *NO_SORTING, "-O0"))


def test_only_large_partitions_are_split(embedded):
    source = selecting("RANK() OVER (PARTITION BY ?p ORDER BY ?k)")
    embedded.load(table([200, 3]))
    written = steps(embedded, source, *NO_SORTING)
    assert written["places"] == 203 and "pivots" not in written
    embedded.load(table([201, 3]))
    written = steps(embedded, source, *NO_SORTING)
    assert written["buckets"] == written["buckets_2"] == 201 and written["pivots_2"] < 100


def test_a_round_that_skips_the_splitting_keeps_no_rows_of_the_last(embedded):
    source = """LET x = (SELECT ?n { VALUES ?n { 1 2 3 } });
      DO (
        LET sums = (SELECT ?n (SUM(?n) OVER (ORDER BY ?n) AS ?sum) { QVALUES(x) });
        LET x = (SELECT ?n { QVALUES(sums) FILTER(?sum > ?n) });
      ) UNTIL (TIMES 3);
      RETURN sums"""
    assert embedded.rows(source, *SPLIT_ALL) == [{"n": number(3), "sum": number(3)}]


def test_a_saved_plan_splits_only_if_it_is_for_the_runner():
    def splits(*flags):
        return "tmp:pivots" in output(sparqalc(WINDOWS, "--target", "fuseki", *flags))

    assert splits("--for-runner") and not splits()
    for flags in (["-O0"], ["--no-pass", "pivots"], ["--unroll", 3], ["--strategy", "values"]):
        assert not splits("--for-runner", *flags)


def test_a_search_for_shortest_paths_ends_at_its_last_end(embedded):
    embedded.load(" ".join(f":n{i} :to :n{i + 1} ." for i in range(30)))
    source = "PATHS START ?x = :n0 END ?y { VALUES ?y { :n0 :n2 :n4 } } VIA :to"
    found = embedded.rows(source, *NO_SORTING, "--max-rounds", 6)
    assert len(found) == 2 and bag(found) == bag(embedded.rows(source))


def test_ranks_of_running_totals_over_thousands_of_rows_on_virtuoso(virtuoso, tmp_path):
    """It compares many rows at once, and may then take one's values for another's."""
    (league,) = [each for each in algorithms_in(FOLDER) if each.name == "weeks_on_top"]
    data = league.write_data(0.1, tmp_path)
    virtuoso.load_files([data])
    answer = output(sparqal(league.source, *AS_CSV, *virtuoso.flags))
    assert is_right(answer, league.answer(data))
