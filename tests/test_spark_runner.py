"""`sparqal --spark` on real Spark, whose output must be that of the embedded store."""

import gzip
import os
import re
import signal
import subprocess

import pytest

from support.data_files import ALL, ASH, BOTH, FIR, complaint, quiet_output, save
from support.programs import BIN, output, sparqal
from support.rows import PROLOGUE
from support.spark import REAL_SUBMIT

TERMS = r"""
:a :p :b, 05, 1.50, 1e0, true, "", "tab\t\"quote\" \\ \n\r é 😀"@en-GB, "=1"^^:type,
  "5"^^xsd:int, <http://example.org/x\u0020y> .
GRAPH :g { :a :p "named" }
"""
ORDERED = "SELECT ?o ?none { :a :p ?o } ORDER BY DESC(STR(?o))"
GRAPH = "CONSTRUCT { ?s :q ?o } { ?s :p ?o }"
REAL = {"PATH": f"{REAL_SUBMIT.parent}:{os.environ['PATH']}", "SPARK_LOCAL_IP": "127.0.0.1"}
slow = pytest.mark.all_spark


def counting(limit):
    return f"""LET n = (SELECT (0 AS ?n) {{}});
DO (LET n = (SELECT (MAX(?m) + 1 AS ?n) {{ SELECT (?n AS ?m) {{ QVALUES(n) }} }});)
UNTIL (ASK {{ QVALUES(n) FILTER(?n >= {limit}) }});
RETURN(n);"""


def on_spark(*arguments, **options):
    return sparqal("--spark", "local", *arguments, **options)


@pytest.mark.parametrize(
    ("source", "form"),
    [
        (ORDERED, "table"),
        (GRAPH, "turtle"),
        ("ASK { GRAPH :g { :a :p 'named' } }", "json"),
        pytest.param("ASK { :a :p 'named' }", "tsv", marks=slow),
        *(pytest.param(ORDERED, form, marks=slow) for form in ["tsv", "csv", "json", "xml"]),
        *(pytest.param(GRAPH, form, marks=slow) for form in ["ntriples", "jsonld"]),
        pytest.param("DESCRIBE :a", "turtle", marks=slow),
        pytest.param("CONSTRUCT { ?s :q ?o } { ?s :none ?o }", "turtle", marks=slow),
        pytest.param("SELECT * { :a :p :b }", "json", marks=slow),
        pytest.param("SELECT ?none { :a :p :b }", "json", marks=slow),
        pytest.param("SELECT ?o { :a :none ?o }", "table", marks=slow),
        pytest.param("SELECT ?boolean { BIND(true AS ?boolean) }", "json", marks=slow),
        pytest.param(
            "SELECT (ARRAY(?o ORDER BY ?o) AS ?a) { VALUES ?o { 1 'a' :b } }", "json", marks=slow
        ),
    ],
)
def test_the_answer_is_printed_as_by_any_run(spark, source, form):
    spark.load(TERMS)
    found, expected = (
        output(sparqal("--format", form, *store.flags, source=PROLOGUE + source))
        for store in (spark, spark.oracle)
    )
    assert found == expected


def test_odd_paths_and_mixed_data(spark, tmp_path):
    folder = tmp_path / "a [b] {c,d} * é %20 #"
    save(folder, {"-[x]?.nt.gz": gzip.compress(ASH.encode()), "-x1.nt.gz": "", "b.ttl": FIR})
    flags = ["--work", "work", "-o", "out.tsv", "--data=-[x]?.nt.gz", "--data", "b.ttl"]
    assert quiet_output(on_spark(*flags, source=ALL, cwd=folder)) == ""
    assert (folder / "out.tsv").read_text() == BOTH
    assert not list((folder / "work").iterdir())


def test_a_bad_line_names_its_file(spark, tmp_path):
    save(tmp_path, {"a.nt": ASH + "oops\n"})
    said = complaint(on_spark("--data", "a.nt", source=ALL, cwd=tmp_path))
    assert said.startswith(f"{tmp_path}/a.nt: error: ") and "oops" in said


@slow
def test_a_fault_in_converted_data_names_the_file_that_was_given(spark, tmp_path):
    save(tmp_path, {"a.ttl": "<e:s> <e:p> <<( <e:a> <e:b> <e:c> )>> ."})
    said = complaint(on_spark("--data", "a.ttl", source=ALL, cwd=tmp_path))
    assert said.startswith("a.ttl: error: ") and "RDF 1.2" in said


@slow
def test_saved_data_is_read_again(spark, tmp_path):
    save(tmp_path, {"a.ttl": ASH + FIR})
    saving = ["--save-data", "saved", "--data", "a.ttl"]
    assert output(on_spark(*saving, source=ALL, cwd=tmp_path)) == BOTH
    assert "--overwrite" in complaint(on_spark(*saving, source=ALL, cwd=tmp_path), 2)
    assert output(on_spark("--overwrite", *saving, source=ALL, cwd=tmp_path)) == BOTH
    assert quiet_output(on_spark("--data", "saved", source=ALL, cwd=tmp_path)) == BOTH


def test_a_run_goes_on_from_its_work_folder(spark, tmp_path):
    save(tmp_path, {"a.ttl": "[] <e:p> [] ."})
    flags = ["--work", "work", "--trace", "--stats", "--data", "a.ttl"]
    first = complaint(on_spark("--max-rounds", 2, *flags, source=counting(4), cwd=tmp_path), 4)
    assert "<stdin>:2:1: error: this loop has not ended after 2 rounds" in first
    assert re.search(r"^round 1 +step +[\d.]+ ms +1 row +in n", first, re.M)
    second = on_spark(*flags, source=counting(4), cwd=tmp_path)
    assert output(second) == "?n\n4\n"
    assert re.findall(r"^round (\d)", second.stderr, re.M)[0] == "3"
    assert re.search(r"^steps +time.*table\n +\d+ ", second.stderr, re.M)


def interrupted(master, folder, env):
    """A run that is stopped in its loop as a terminal would, and what it then says."""
    command = [BIN / "sparqal", "-e", counting(10**6), "--spark", master, "--trace"]
    env = {**os.environ, **env, "TMPDIR": str(folder)}
    with subprocess.Popen(
        command, env=env, stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as run:
        assert any(line.startswith("round 2") for line in run.stderr)
        os.killpg(run.pid, signal.SIGINT)
        said = run.stderr.read()
    assert run.returncode == 130 and not list(folder.iterdir())
    return said


def test_ctrl_c_reaches_the_job(spark, tmp_path):
    assert re.search("error: interrupted\nnote: .*round", interrupted("local", tmp_path, {}))


@slow
def test_a_time_out_says_how_far_the_job_was(spark):
    said = complaint(on_spark("--timeout", 8, source=counting(10**6)), 3)
    assert re.search("timed out after 8 s\nnote: .*round", said)


def test_through_the_real_spark_submit(tmp_path):
    save(tmp_path, {"é.nt": ASH, "b.ttl": FIR})
    flags = ["--spark", "local[1]", "--spark-conf", "spark.ui.enabled=false", "--data", "é.nt"]
    run = sparqal(*flags, "b.ttl", source=ALL, env=REAL | {"LC_ALL": "C"}, cwd=tmp_path)
    assert quiet_output(run) == BOTH


@slow
def test_ctrl_c_reaches_a_job_of_the_real_spark_submit(tmp_path):
    assert re.search("error: interrupted\nnote: .*round", interrupted("local[1]", tmp_path, REAL))


@pytest.mark.parametrize(
    ("master", "env", "words"),
    [
        ("local", {"JAVA_HOME": "/no/java"}, "hint: Spark needs Java 17"),
        pytest.param("nonsense", {}, "hint: `--spark` takes a master", marks=slow),
    ],
)
def test_the_real_spark_submit_cannot_start(master, env, words):
    said = complaint(sparqal("--spark", master, source="ASK {}", env=REAL | env), 3)
    assert words in said and len(said.splitlines()) < 7
