"""What `sparqal --spark` gives spark-submit, and makes of whatever that does."""

import gzip
import json
import signal

import pytest

from support.data_files import (
    ASH,
    COMPRESSIONS,
    FIR,
    SYNTAXES,
    complaint,
    quiet_output,
    save,
    zipped,
)
from support.programs import ROOT, output, sparqal, sparqalc
from support.spark_mock import MockSubmit, is_running, wait_until

TREES = [ASH.strip(), FIR.strip()]


@pytest.fixture
def mock(tmp_path):
    mock = MockSubmit(tmp_path / "mock")
    yield mock
    assert not list(mock.temporary.iterdir())


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--endpoint http://127.0.0.1:1/", "`--spark` excludes `--endpoint`"),
        ("--read-from http://127.0.0.1:1/", "`--spark` excludes `--read-from`"),
        ("--verify", "`--spark` excludes `--verify`"),
        ("--report page.html", "`--spark` excludes `--report`"),
        ("--keep", "`--spark` excludes `--keep`"),
        ("--clean", "`--spark` excludes `--clean`"),
        ("--check-store", "`--spark` excludes `--check-store`"),
        ("--memory 1G", "spark.driver.memory"),
        ("--threads 2", "local[N]"),
        ("--jobs 2", "`--spark` excludes `--jobs`"),
        ("--target fuseki", "`--spark` excludes `--target fuseki`"),
        ("--strategy values", "--strategy"),
        ("--unroll 2", "--unroll"),
        ("--overwrite", "only for `--save-data`"),
        ("--save-data saved", "`--save-data` needs `--data`"),
        ("--spark-conf secret", "`--spark-conf` takes KEY=VALUE"),
        ("--spark-conf spark.master=yarn", "cannot set `spark.master`"),
        ("--work hdfs://127.0.0.1:1/w", "`--work` must be a folder of this machine"),
        ("--work w --data .", "`--work` is inside `.`, which is data"),
        ("--strict --data hdfs://127.0.0.1:1/a.nt", "`--strict` cannot check"),
        ("--named hdfs://127.0.0.1:1/a.nt", "`--named` cannot take"),
    ],
)
def test_flags_that_do_not_go_with_spark(mock, tmp_path, flags, words):
    assert words in complaint(mock.run(*flags.split(), cwd=tmp_path), 2)
    assert not (mock.folder / "words").exists()


@pytest.mark.parametrize(
    "flags", ["--work w", "--save-data s", "--spark-conf a=b", "--target spark"]
)
def test_flags_that_need_spark(flags):
    said = complaint(sparqal(*flags.split(), source="ASK {}"), 2)
    assert "needs `--spark`" in said and "hint: " in said


def test_what_is_for_spark_alone_is_known_as_such(mock):
    job = output(sparqalc("--target", "spark", source="ASK {}"))
    assert "`spark-submit`" in complaint(mock.run(source=job), 2)
    saved = ROOT / "tests/plans/spark-data-1"
    assert "`--spark URL`" in complaint(sparqal("--data", saved, source="ASK {}"), 2)
    assert "value is missing" in complaint(sparqal("--spark", "--data", saved, source="ASK {}"), 2)


def test_a_plan_is_refused(mock):
    plan = output(sparqalc(source="ASK {}"))
    assert "cannot take a plan" in complaint(mock.run(source=plan), 2)


def test_spark_submit_is_sought_on_the_path_and_then_in_spark_home(mock, tmp_path):
    nowhere = {"PATH": str(tmp_path), "SPARK_HOME": ""}
    assert "pip install pyspark" in complaint(mock.run("--data", env=nowhere), 3)
    assert output(mock.run("--data", env=nowhere | {"SPARK_HOME": str(mock.folder)})) == "?s\n"
    mock.program.write_text("#!/no/such/shell\n")
    assert "cannot start `spark-submit`" in complaint(mock.run("--data"), 3)


def test_arguments_reach_spark_submit_as_they_are(mock, tmp_path):
    save(tmp_path, {"-a $b.nt": ASH})
    flags = ["--spark-conf", "a.b=c d;$e", "--max-rounds", 7, "--timeout", 90.5, "--overwrite"]
    output(mock.run(*flags, "--save-data", "saved", "--data=-a $b.nt", cwd=tmp_path))
    words = mock.noted("words")
    assert {
        ("--master", "local"),
        ("--conf", "a.b=c d;$e"),
        ("--max-rounds", "7"),
        ("--timeout", "90.5"),
        ("--save-data", f"file:{tmp_path}/saved"),
        ("--overwrite", "--data"),
        ("--data", f"file:{tmp_path}/-a $b.nt"),
    } <= set(zip(words, words[1:], strict=False))


def test_what_spark_reads_itself_is_passed_on(mock, tmp_path):
    files = {
        "a.nt": "# trees\n\n" + ASH,
        "b.nq.gz": gzip.compress(FIR.encode()),
        "c.nt.bz2": COMPRESSIONS["bz2"](FIR.encode()),
        "empty.nt": "",
        "dump/README.md": "Trees.",
        "dump/_SUCCESS": "",
        "dump/deep/d.nt": ASH,
        "saved/sparqal-data.json": "{}",
    }
    save(tmp_path, files)
    names = ["a.nt", "b.nq.gz", "c.nt.bz2", "empty.nt", "dump", "saved"]
    others = [f"file://{tmp_path}/%61.nt", "dump/deep/../../a.nt", "hdfs://127.0.0.1:1/*.nt"]
    quiet_output(mock.run("--data", *names, *others, cwd=tmp_path))
    local = [f"file:{tmp_path}/{name}" for name in [*names, "a.nt", "a.nt"]]
    assert (mock.noted("direct"), mock.noted("converted")) == ([*local, others[-1]], [])


@pytest.mark.parametrize(
    "files",
    [
        {"a.ttl": SYNTAXES["ttl"]},
        {"a.rdf": SYNTAXES["rdf"]},
        {"a.jsonld": SYNTAXES["jsonld"]},
        {"a.nt.xz": COMPRESSIONS["xz"]((ASH + FIR).encode())},
        {"a.zip": zipped({"a.nt": ASH, "b.nt": FIR})},
        {"turtle.nt": SYNTAXES["ttl"]},
        {"xml.nt": SYNTAXES["rdf"]},
        {"packed.nt": gzip.compress((ASH + FIR).encode())},
        {"plain.nt.gz": ASH + FIR},
        {"a.txt": ASH + FIR},
        {"_a.nt": ASH + FIR},
        {"12:00.nt": ASH + FIR},
        {"mixed/a.nt": ASH, "mixed/b.ttl": FIR},
        {"hidden/a.nt": ASH, "hidden/_b/c.nt": FIR},
    ],
    ids=lambda files: min(files),
)
def test_the_rest_is_converted(mock, tmp_path, files):
    save(tmp_path, files)
    output(mock.run("--data", min(files).partition("/")[0], cwd=tmp_path))
    assert (mock.noted("direct"), mock.noted("converted")) == ([], TREES)


def test_standard_input_is_converted(mock):
    with mock.start("--data", "-") as run:
        run.communicate(ASH + FIR)
    assert (mock.noted("direct"), mock.noted("converted")) == ([], TREES)


def test_all_is_converted_under_strict(mock, tmp_path):
    save(tmp_path, {"a.nt": ASH + FIR, "odd.nt": "<http://e/%> <http://e/p> <http://e/o> .\n"})
    output(mock.run("--strict", "--data", "a.nt", cwd=tmp_path))
    assert (mock.noted("direct"), mock.noted("converted")) == ([], TREES)
    assert "odd.nt:1: error" in complaint(mock.run("--strict", "--data", "odd.nt", cwd=tmp_path))


def test_conversion_keeps_graphs_and_blank_nodes_apart(mock, tmp_path):
    line = "_:x <e:p> <e:a\\u0020b> .\n"
    save(tmp_path, {"a.trig": line + "<e:g> { _:x <e:q> 05 }", "b.nt": line})
    output(mock.run("--named", "b.nt", "--data", "a.trig", cwd=tmp_path))
    nodes = {rest: node for node, _, rest in (q.partition(" ") for q in mock.noted("converted"))}
    default = nodes.pop("<e:p> <e:a\\u0020b> .")
    assert default == nodes.pop('<e:q> "05"^^<http://www.w3.org/2001/XMLSchema#integer> <e:g> .')
    assert default != nodes.pop(f"<e:p> <e:a\\u0020b> <{(tmp_path / 'b.nt').as_uri()}> .")
    assert not nodes


def test_a_converted_file_is_kept_while_its_content_is_the_same(mock, tmp_path):
    mock.act('note("file", [(str(p), p.stat().st_mtime_ns) for p in made]); sys.exit(1)')

    def converted(count):
        save(tmp_path, {"a.ttl": "".join(f"[] <e:p> ({n} []) .\n" for n in range(count))})
        complaint(mock.run("--work", "work", "--data", "a.ttl", cwd=tmp_path), 3)
        return mock.noted("file")

    save(tmp_path, {"work/mine.txt": ""})
    first = converted(20_000)
    assert converted(20_001) != first == converted(20_000)
    mock.act(r'answer("?s\n")')
    output(mock.run("--work", "work", "--data", "a.ttl", cwd=tmp_path))
    assert [path.name for path in (tmp_path / "work").iterdir()] == ["mine.txt"]


def test_a_source_that_matches_triples_warns_of_no_data(mock):
    assert "the source matches triples, but no data was given" in mock.run().stderr
    quiet_output(mock.run("--data"))
    quiet_output(mock.run(source="SELECT (1 AS ?s) {}"))


@pytest.mark.parametrize("text", ["", "?s\n<e:a", "?s\n<e:a>\t<e:b>\n", "?s\nword\n", "s\n", None])
def test_an_answer_that_is_not_whole_is_a_failure(mock, text):
    mock.act("" if text is None else f"answer({text!r})")
    assert ("--work" if text is None else "cannot be read") in complaint(mock.run("--data"), 3)


@pytest.mark.parametrize("status", [1, 2, 3, 4, 130])
def test_a_failure_keeps_its_status_and_words(mock, status):
    event = {"status": status, "place": "a.rq:2:3", "message": "m", "note": "n", "hint": "h"}
    mock.act(f'print("chatter"); tell(event="failed", **{json.dumps(event)}); sys.exit(1)')
    assert complaint(mock.run("--data"), status) == "a.rq:2:3: error: m\nnote: n\nhint: h\n"


def test_a_death_with_no_event_shows_the_telling_lines(mock):
    log = (
        "26/01/02 03:04:05 INFO Utils: no Error\n"
        "java.lang.OutOfMemoryError: \x1b[2Jheap\n\tat org.Error(A.java)\nbye\n"
    )
    mock.act(f"print({log!r}, flush=True); os.kill(os.getpid(), 9)")
    said = complaint(mock.run("--data"), 3).splitlines()
    assert said[:2] == [
        "sparqal: error: `spark-submit` was killed by signal 9, and said:",
        r"  java.lang.OutOfMemoryError: \u001B[2Jheap",
    ]
    assert len(said) == 3 and "spark.driver.memory" in said[2]


def test_the_time_out_holds_while_spark_waits_for_workers(mock):
    waiting = "WARN TaskSchedulerImpl: Initial job has not accepted any resources\n"
    mock.act(f"print({waiting * 2!r}, flush=True); time.sleep(600)")
    said = complaint(mock.run("--data", "--timeout", 2), 3)
    assert said.count("waiting for workers") == 1 and "timed out after 2 s" in said


STUBBORN = """
signal.signal(signal.SIGTERM, signal.SIG_IGN)
child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
signal.signal(signal.SIGTERM, lambda *_: note("asked", True))
note("pids", [os.getpid(), child.pid])
time.sleep(600)
"""


def test_a_second_interrupt_kills_a_job_that_does_not_stop(mock):
    mock.act(STUBBORN)
    with mock.start() as run:
        pids = mock.noted("pids")
        run.send_signal(signal.SIGINT)
        assert mock.noted("asked") and all(map(is_running, pids))
        run.send_signal(signal.SIGINT)
        assert (run.wait(), run.stderr.read()) == (130, "sparqal: error: interrupted\n")
    wait_until(lambda: not any(map(is_running, pids)))


@pytest.mark.all_spark
def test_a_job_that_does_not_stop_is_killed_in_the_end(mock):
    mock.act(STUBBORN)
    assert "timed out" in complaint(mock.run("--data", "--timeout", 2), 3)
    wait_until(lambda: not any(map(is_running, mock.noted("pids"))))


def test_a_killed_runner_leaves_no_process_and_frees_its_work_folder(tmp_path):
    mock = MockSubmit(tmp_path / "mock")
    mock.act(STUBBORN)
    with mock.start("--work", tmp_path / "work") as run:
        pids = mock.noted("pids")
        mock.act(r'answer("?s\n")')
        assert "another run is using" in complaint(mock.run("--work", tmp_path / "work"), 2)
        run.kill()
    wait_until(lambda: not any(map(is_running, pids)))
    wait_until(lambda: mock.run("--work", tmp_path / "work").returncode == 0)
