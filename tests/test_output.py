"""`-e`, `-o`, the formats of graphs, and closed pipes."""

import resource
import signal
import subprocess

import pytest
import rdflib
from rdflib.compare import isomorphic

from support.procedures import ENDLESS
from support.programs import BIN, output, sparqal, sparqalc

ONE = "SELECT (1 AS ?n) {}"
TRIPLES = r"""<a:s> a <a:C>, <a:D>, "text" ; <a:p> 1, "x\n\"é"@en, [ <a:q> <a:s> ], true ."""
GRAPH = f"CONSTRUCT {{ {TRIPLES} }} {{}}"
FOREVER = ["-e", ENDLESS, "--max-rounds", "999999999", "--trace"]


def test_a_source_on_the_command_line():
    assert output(sparqal("-e", ONE)) == "?n\n1\n"
    assert output(sparqal(source=output(sparqalc("-e", ONE)))) == "?n\n1\n"
    assert sparqalc("-e", "ASK {").stderr.startswith("<text>:1:6: error")
    assert sparqal("a.rq", "-e", ONE).returncode == sparqalc().returncode == 2


@pytest.mark.parametrize(
    ("name", "ending", "parser"),
    [("turtle", "ttl", "turtle"), ("ntriples", "nt", "nt"), ("jsonld", "json", "json-ld")],
)
def test_a_graph_in_each_format(tmp_path, name, ending, parser):
    text = output(sparqal("-e", GRAPH, "--format", name))
    found = rdflib.Graph().parse(data=text, format=parser)
    assert isomorphic(found, rdflib.Graph().parse(data=TRIPLES))
    run = sparqal("-e", GRAPH, "-o", tmp_path / f"g.{ending}")
    assert (run.stdout, run.stderr, (tmp_path / f"g.{ending}").read_text()) == ("", "", text)
    nothing = output(sparqal("-e", "CONSTRUCT {} {}", "--format", name))
    assert len(rdflib.Graph().parse(data=nothing, format=parser)) == 0


@pytest.mark.parametrize(
    ("source", "flags", "start", "warning"),
    [
        (ONE, ["-o", "a.CSV"], "n\n1", None),
        (ONE, ["-o", "a.json"], '{\n  "head"', None),
        (ONE, ["-o", "a.json", "--format", "csv"], "n\n1", None),
        (ONE, ["-o", "a"], "?n\n1", None),
        (ONE, ["-o", "a.xlsx"], "?n\n1", "the ending `.xlsx` is ignored"),
        (ONE, ["-o", "a", "--format", "turtle"], "?n\n1", "`--format turtle` is ignored"),
        (GRAPH, ["-o", "a", "--format", "csv"], "<a:s>", "`--format csv` is ignored"),
    ],
)
def test_the_format_of_a_file(tmp_path, source, flags, start, warning):
    run = sparqal("-e", source, *flags, cwd=tmp_path)
    assert output(run) == "" and (tmp_path / flags[1]).read_text().startswith(start)
    assert warning in run.stderr if warning else run.stderr == ""


def test_a_file_is_whole_or_untouched(tmp_path):
    kept = tmp_path / "kept.tsv"
    kept.write_text("old")
    assert sparqal("-e", ENDLESS, "--max-rounds", "2", "-o", kept).returncode == 4

    with subprocess.Popen([BIN / "sparqal", *FOREVER, "-o", kept], stderr=subprocess.PIPE) as run:
        run.stderr.readline()
        run.send_signal(signal.SIGINT)
        run.communicate()
    assert run.returncode == 130

    no_room = subprocess.run(
        [BIN / "sparqal", "-e", ONE, "-o", kept],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2, 2)),
        capture_output=True,
    )
    assert no_room.returncode == 1 and b"cannot write it" in no_room.stderr
    assert kept.read_text() == "old" and list(tmp_path.iterdir()) == [kept]


@pytest.mark.parametrize("place", ["absent/a.csv", ".", "file/a.csv"])
def test_an_unwritable_place_is_refused_before_the_run(tmp_path, place):
    (tmp_path / "file").touch()
    run = sparqal("-e", ENDLESS, "--max-rounds", "2", "-o", place, cwd=tmp_path)
    assert run.returncode == 1 and "cannot write it" in run.stderr


@pytest.mark.parametrize(
    "flags",
    [["--data", "in/a.ttl"], ["--data", "in"], ["--table", "t=in/a.ttl"], ["--report", "in/a.ttl"]],
)
def test_no_input_is_overwritten(tmp_path, flags):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/a.ttl").write_text("old")
    (tmp_path / "link").symlink_to("in/a.ttl")
    assert sparqal("-e", ONE, "-o", "link", *flags, cwd=tmp_path).returncode == 2
    assert (tmp_path / "link").read_text() == "old"


def test_links_and_standard_output_are_written_through(tmp_path):
    (tmp_path / "link").symlink_to("new")
    output(sparqal("-e", ONE, "-o", tmp_path / "link"))
    assert (tmp_path / "link").is_symlink()
    with open(tmp_path / "new", "a") as log:
        subprocess.run([BIN / "sparqal", "-e", ONE, "-o", "/dev/stdout"], stdout=log, check=True)
    assert (tmp_path / "new").read_text() == "?n\n1\n" * 2


@pytest.mark.parametrize("pipe", ["stdout", "stderr"])
def test_a_closed_pipe_ends_a_traced_run(fuseki, pipe):
    command = [BIN / "sparqal", *FOREVER, *fuseki.flags, "--timeout", "60"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        run.stderr.readline()
        getattr(run, pipe).close()
        (run.stderr if pipe == "stdout" else run.stdout).read()
    assert run.returncode == 130 and fuseki.scratch_graphs() == []


def test_a_table_has_no_control_or_bidirectional_characters():
    text = r"a\u001B[2J\u009Bb\u202Ec\u2066"
    source = f'LET x = (SELECT ("{text}é" AS ?s) (<a:\\u200F> AS ?i) {{}}); RETURN(x);'
    run = sparqal("-e", source, "--format", "table", "--show", "x")
    for shown in (output(run), run.stderr):
        assert f'"{text}é"  <a:\\u200F>' in shown
