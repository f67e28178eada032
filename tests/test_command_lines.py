"""Flags, formats, exit statuses, and the terminal."""

import csv
import io
import os
import pty
import signal
import subprocess

import pytest
import rdflib
from rdflib.query import Result

from support.procedures import ENDLESS
from support.programs import BIN, output, sparqal, sparqalc

AWKWARD = r"""SELECT * { VALUES (?iri ?text ?n) {
  (<http://a.example/?x=1&y=2> "a,\"b\"\t<c>\né"@en -1.5) (UNDEF "=1+1" UNDEF) } }"""


@pytest.mark.parametrize("name", ["tsv", "json", "xml"])
def test_a_format_keeps_every_term(name):
    text = output(sparqal("--data", "--format", name, source=AWKWARD))
    if name == "tsv":  # Its cells are Turtle.
        cells = [line.split("\t") for line in text.splitlines()[1:]]
        rows = [
            tuple(
                c and next(rdflib.Graph().parse(data=f"<a:a> <a:a> {c} .").objects()) or None
                for c in row
            )
            for row in cells
        ]
    else:
        rows = [tuple(row) for row in Result.parse(io.BytesIO(text.encode()), format=name)]
    assert rows == [
        (
            rdflib.URIRef("http://a.example/?x=1&y=2"),
            rdflib.Literal('a,"b"\t<c>\né', "en"),
            rdflib.Literal("-1.5", datatype=rdflib.XSD.decimal),
        ),
        (None, rdflib.Literal("=1+1"), None),
    ]


def test_csv_has_no_formula():
    text = output(sparqal("--data", "--format", "csv", source=AWKWARD))
    assert list(csv.reader(io.StringIO(text))) == [
        ["iri", "text", "n"],
        ["http://a.example/?x=1&y=2", 'a,"b"\t<c>\né', "-1.5"],
        ["", "'=1+1", ""],
    ]


def test_a_graph_is_turtle():
    text = output(sparqal("--data", source="CONSTRUCT { <a:s> <a:p> 1, 'x' } {}"))
    assert sorted(o.toPython() == 1 for o in rdflib.Graph().parse(data=text).objects()) == [
        False,
        True,
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--data", "--formt", "csv"], "did you mean `--format`?"),
        (["--data", "--format", "yaml"], "--format"),
        (["--data", "--max-rounds", "0"], "whole number"),
        (["--data", "--no-pass", "inlin"], "did you mean `inline`?"),
        (["--data"], "--param size=TERM"),
        (["--data", "--param", "sise=1"], "did you mean `size`?"),
        (["--param", "size=1", "--endpoint", "localhost/ds"], "http://"),
    ],
)
def test_wrong_usage(arguments, message):
    run = sparqal(*arguments, source="PARAM $size; SELECT * {} LIMIT $size")
    assert (run.returncode, run.stdout) == (2, "")
    assert message in run.stderr


def test_check_needs_no_parameter():
    assert output(sparqalc("--check", source="PARAM $size; SELECT * {} LIMIT $size")) == ""
    assert sparqalc("--check", source="PARAM $size; SELECT * { QVALUES(x) }").returncode == 1


def test_flags_must_not_contradict_a_plan():
    plan = output(sparqalc("--param", "n=2", source="PARAM $n; SELECT ($n AS ?x) {}"))
    assert output(sparqal("--data", "--param", "n=2", "-O2", source=plan)) == "?x\n2\n"
    for flags in (["--param", "n=3"], ["-O0"], ["--strategy", "values"], ["--target", "virtuoso"]):
        assert sparqal("--data", *flags, source=plan).returncode == 2


def test_wikidatas_prefixes():
    source = "ASK { wd:Q42 wdt:P31 ?x }"
    assert "--prefixes wikidata" in sparqalc(source=source).stderr
    plan = output(sparqalc("--prefixes", "wikidata", source=source))
    assert "PREFIX wdt: <http://www.wikidata.org/prop/direct/>" in plan


def test_a_message_shows_its_place():
    run = sparqalc(source="LET nodes = (SELECT * {});\nSELECT * { QVALUES(ndoes) }")
    assert run.returncode == 1
    assert run.stderr == (
        "<stdin>:2:20: error: the solution variable `ndoes` is never assigned\n"
        "    2 | SELECT * { QVALUES(ndoes) }\n"
        "      |                    ^~~~~\n"
        "      = hint: did you mean `nodes`?\n"
    )


def test_a_terminal_shows_progress_until_ctrl_c(tmp_path):
    (tmp_path / "a.rq").write_text(ENDLESS)
    screen, terminal = pty.openpty()
    command = [BIN / "sparqal", tmp_path / "a.rq", "--data", "--max-rounds", "999999999"]
    with subprocess.Popen(command, stderr=terminal, env={"TERM": "xterm"}) as process:
        os.close(terminal)
        shown = b""
        while shown.count(b"\rloop on line 2, round ") < 2:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
    os.close(screen)
    assert process.returncode == 130
    assert b"\n" not in shown and b" s\x1b[K" in shown


def test_a_long_query_in_the_embedded_store_times_out():
    block = "VALUES ?%s { " + " ".join(map(str, range(1000))) + " } "
    source = "SELECT (COUNT(*) AS ?n) { " + "".join(block % name for name in "abcd") + "}"
    run = sparqal("--data", "--timeout", "0.3", source=source)
    assert (run.returncode, run.stdout) == (3, "")


def test_a_printed_procedure_warns_that_it_lacks_the_default_graph():
    run = sparqalc("--emit", "procedure", "--default-graph", "urn:example:g", source="ASK {}")
    assert output(run) == "ASK {}\n"
    assert "does not record `--default-graph`" in run.stderr
