"""A rewording is another source, with the same answer. The wide benchmark tells a wrong one."""

import functools
import re
import subprocess

import pytest

from compare_random import check_seeds
from contest import Result
from measure import Measurement
from support.examples import EXAMPLE_NAMES, data_of
from support.programs import EXAMPLES, ROOT, output, sparqal
from support.rows import PROLOGUE, bag
from wide_algorithms import AS_CSV, FOLDER, REWORD, algorithms_in, is_right, reworded, rows_of
from wide_table import Column, Table, time_ratio

SCALE = 0.02
ALGORITHMS = algorithms_in(FOLDER)
# The seed of each rewording that is run, and its level.
RUNS = [(1, "-O0"), (2, "-O2"), (3, "-O2"), (4, "-O2")]
# In each, a rewording nearly fits, and would change the answer.
NEAR_MISSES = {
    "MINUS that shares nothing": "SELECT ?a { ?a :p ?b MINUS { ?c :q ?d } }",
    "MINUS on a gap": "SELECT ?a { ?a :p ?b OPTIONAL { ?b :q ?c } MINUS { ?d :q ?c } }",
    "MINUS before its variable": "SELECT ?a { ?a :p ?b MINUS { ?b :q ?c } ?c :q ?d }",
    "a filter that looks outside": "SELECT ?a { ?a :p ?b FILTER NOT EXISTS { { ?a :p ?c FILTER(?c != ?b) } } }",
    "a filter of an OPTIONAL": "SELECT ?a ?c { ?a :p ?b OPTIONAL { ?b :q ?c FILTER(?a != ?c) } }",
    "a filter that would see a BIND": "SELECT (?a AS ?c) { ?a :p ?b FILTER(!BOUND(?c)) }",
    "a key that is no column": "SELECT ?a { ?a :p ?b } GROUP BY ?a ?b",
    "a duration first": 'SELECT (?d * 2 AS ?e) { BIND("P1D"^^xsd:duration AS ?d) }',
    "an input that changes": """LET x = (SELECT ?a { ?a :p ?b }); LET y = (SELECT ?a { QVALUES(x) });
        LET x = (SELECT ?a { ?a :q ?b }); SELECT ?a { { QVALUES(x) } UNION { QVALUES(y) } }""",
    "FIXPOINT on gaps": """LET x = (SELECT ?a ?b ?c { ?a :q ?d });
        DO (LET x = (SELECT ?a (?c AS ?b) (1 AS ?c) { QVALUES(x) });) UNTIL (FIXPOINT(x)); RETURN(x);""",
}

rewording = functools.cache(reworded)


def run(source, level, data):
    return output(sparqal(level, *AS_CSV, "--data", *data, source=source))


def without_comments(source):
    return re.sub(r"^#.*\n", "", source, flags=re.M)


@pytest.mark.parametrize("algorithm", ALGORITHMS, ids=lambda algorithm: algorithm.name)
def test_rewordings_have_the_answer_of_plain_python(algorithm, tmp_path):
    data, source = algorithm.write_data(SCALE, tmp_path), algorithm.source.read_text()
    answer = algorithm.answer(data)
    assert answer
    for seed, level in RUNS:
        assert is_right(run(rewording(source, seed), level, [data]), answer), seed


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_a_reworded_example_has_its_columns_and_rows(name):
    source = (EXAMPLES / f"{name}.rq").read_text()
    heading, _, rows = run(source, "-O0", data_of(name)).partition("\n")
    found = run(reworded(source, 1), "-O2", data_of(name))
    assert found.partition("\n")[0] == heading
    assert is_right(found, rows_of(rows))


@pytest.mark.parametrize("name", NEAR_MISSES)
def test_a_near_miss_keeps_its_answer(embedded, name):
    embedded.load(":a :p :b, :c . :b :q :d . :d :p :b .")
    expected = bag(embedded.rows(NEAR_MISSES[name]))
    assert expected
    for seed in range(10):
        assert bag(embedded.rows(reworded(PROLOGUE + NEAR_MISSES[name], seed))) == expected, seed


def test_rewordings_of_random_procedures_agree(embedded):
    tally = check_seeds(embedded, range(40), seconds=0, only_way=["-O2"], rewords=True)
    assert not tally.reports, tally.reports[0]


def test_each_seed_has_its_own_words():
    source = (EXAMPLES / "graphalytics/pr.rq").read_text()
    texts = {without_comments(reworded(source, seed)) for seed in range(10)}
    assert len(texts) == 10
    assert without_comments(reworded(source, 3)) in texts


def test_every_kind_of_rewording_is_run():
    listed = re.findall(
        r'^ +\{"(.+)", \w+\},$', (ROOT / "tests/reword/reword.cpp").read_text(), re.M
    )
    sources = [algorithm.source.read_text() for algorithm in ALGORITHMS]
    texts = "".join(rewording(source, seed) for source in sources for seed, _ in RUNS)
    assert listed and set(listed) <= set(re.findall(r"^# (.+)", texts, re.M))


def test_a_parameter_gets_its_value():
    source = "PARAM $k = 1; LET x = (SELECT ($k AS ?n) {}); RETURN(x);"
    assert run(reworded(source, 1, "k=7"), "-O2", []) == "n\n7\n"


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [(["-"], 2, "SOURCE SEED"), (["-", "x"], 2, "whole number"), (["-", "1"], 1, "never assigned")],
)
def test_bad_input_is_refused(arguments, status, message):
    process = subprocess.run(
        [REWORD, *arguments], input="RETURN(x);", capture_output=True, text=True
    )
    assert process.returncode == status and message in process.stderr


def test_a_wrong_answer_is_noticed():
    answer = rows_of("a,0.5\nb,3000000\nb,3000000\n")
    assert is_right("x,y\nb,3000000\na,5.000001e-1\nb,3.0e6\n", answer)
    for rows in ("a,0.5001\nb,3000000", "a,0.5\nb,3000001", "a,0.5", "c,0.5\nb,3000000", "a\nb"):
        assert not is_right(f"x,y\n{rows}\nb,3000000\n", answer)


def test_a_table_ends_with_the_mean_and_the_worst_of_what_is_known(capsys):
    def result(seconds, failure="", is_right=True):
        return Result(Measurement(seconds, 1, "", "", failure), is_right and not failure)

    table = Table("levels", [Column("-O0", min)])
    rivals = {"a": result(2), "b": result(8, "capped"), "c": result(1, is_right=False)}
    for name, rival in rivals.items():
        table.add(name, time_ratio(rival, result(1)))
    table.finish()
    assert capsys.readouterr().out.splitlines()[4:-1] == [
        "| a | 2.0 |",
        "| b | >8.0 |",
        "| c | **wrong** |",
        "| **mean** | **>4.0** (2 of 3) |",
        "| **worst** | **2.0** (a) |",
    ]
