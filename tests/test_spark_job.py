"""The steps, loops, answers and restarts of a Spark job."""

import signal
import subprocess
import time

import pytest

from support.written_jobs import WrittenJobs, events_in

XSD = "http://www.w3.org/2001/XMLSchema#"
YES = "job.load(); job.ask(True)"
COUNT_TO_FOUR = """
job.load(edge=Triples("<e:edge>"))
job.let("n", "SELECT count(*) - 1 AS n, rdf_now() AS first FROM edge")
for _ in job.rounds("3:1"):
    job.let("n", "SELECT n + 1 AS n, first FROM n")
    if job.has_rows("SELECT 1 FROM n WHERE n = 4"):
        break
job.select(["n", "same"], "SELECT string(n + (SELECT count(*) - 1 FROM edge)) n, string(first = rdf_now()) same FROM n")
"""
ENDLESS_STEP = """
job.load()
for _ in job.rounds("2:5"):
    job.let("sum", "SELECT sum(hash(id)) AS n FROM range(1000000000000000)")
"""


@pytest.fixture
def jobs(spark, tmp_path):
    return WrittenJobs(spark, tmp_path)


def test_a_step_is_one_spark_job_and_some_are_none(jobs):
    body = """
    job.load()
    context = spark.sparkContext
    context.setJobGroup(str(here), "")
    job.let("a `b", "SELECT id AS `x y` FROM range(3)")
    job.let("c", "SELECT * FROM `a ``b`")
    job.let("a `b", "SELECT `x y` + 10 AS `x y` FROM `a ``b`")
    job.append("c", "SELECT * FROM `a ``b`")
    job.let("none", "SELECT * FROM c LIMIT 0")
    assert job.has_rows("SELECT * FROM c") and not job.has_rows("SELECT * FROM none")
    context._jsc.sc().listenerBus().waitUntilEmpty()
    assert len(context.statusTracker().getJobIdsForGroup(str(here))) == 2
    context._jsc.clearJobGroup()
    job.append("c", "SELECT `x y` FROM c JOIN none USING (`x y`)")
    job.append("c", "SELECT * FROM `a ``b`")
    job.select(["n"], "SELECT string(`x y`) n FROM c ORDER BY `x y` DESC", is_ordered=True)
    """
    assert jobs.run(body).rows == ["12", "12", "11", "11", "10", "10", "2", "1", "0"]
    assert jobs.left() == []
    assert jobs.run("job.load(); job.ask(not spark.catalog.tableExists('c'))").rows == ["true"]


def test_a_table_in_buckets_is_joined_in_place_however_it_was_made(jobs):
    body = """
    job.load()
    job.bucket_by({"a": ["k é"], "b": ["k é"], "c": ["n"], "d": ["k é"]})
    job.let("a", "SELECT id AS `k é`, id + 1 AS n FROM range(9)")
    job.let("b", "SELECT n AS `k é`, n * 2 AS n FROM a")
    join = "SELECT string(b.n) AS n FROM a JOIN b USING (`k é`)"
    plan = spark.sql("EXPLAIN " + join).first()[0]
    assert "SortMergeJoin" in plan and "Exchange" not in plan and "Sort [" not in plan, plan
    job.let("c", "SELECT * FROM b WHERE n > 9")
    job.let("d", "SELECT * FROM c LIMIT 0")
    job.append("d", "SELECT * FROM c")
    job.let("b", "SELECT b.* FROM b JOIN d USING (`k é`)")
    job.append("b", "SELECT * FROM a WHERE n = 1")
    job.select(["n"], join)
    """
    settings = {"spark.sparqal.buckets": 2, "spark.sql.shuffle.partitions": 3}
    assert sorted(map(int, jobs.run(body, settings=settings).rows)) == [1, 10, 12, 14, 16]


@pytest.mark.parametrize("rounds", [10, pytest.param(100, marks=pytest.mark.all_spark)])
def test_files_do_not_pile_up(jobs, rounds):
    body = f"""
    job.load()
    job.let("last", "SELECT 0L AS n")
    job.let("seen", "SELECT * FROM last")
    for number, _ in enumerate(job.rounds("1:1", times={rounds})):
        job.let("last", "SELECT n + 1 AS n FROM last")
        job.append("seen", "SELECT * FROM last" if number % 3 else "SELECT n FROM last")
        segments = len(list(here.glob("place/.sparqal-work-*/*")))
        assert 0 < segments <= 2 * {rounds}**0.25 + 6, segments
    job.select(["n"], "SELECT string(n) AS n FROM seen")
    """
    assert sorted(map(int, jobs.run(body).rows)) == list(range(rounds + 1))


def test_progress_of_loops_inside_loops(jobs):
    body = """
    job.load()
    for _ in job.rounds("1:2", times=2):
        for _ in job.rounds("3:4"):
            for _ in job.search():
                break
            break
    job.let("a", "SELECT 1 AS n LIMIT 0")
    job.refuse("5:6", "no")
    """
    assert jobs.run(body).said.splitlines() == [
        "test.rq: round 1 of the loop at line 1 (of 2)",
        "test.rq: round 1.1 of the loop at line 3",
        "test.rq: round 2 of the loop at line 1 (of 2)",
        "test.rq: round 2.1 of the loop at line 3",
        "test.rq:5:6: error: no",
    ]
    run = jobs.run(body, "--events", jobs.folder / "events")
    assert (run.status, run.said) == (1, "")
    *rounds, step, failure = events_in(jobs.folder / "events")
    numbers = [[each["number"] for each in event["rounds"]] for event in rounds]
    assert numbers == [[], [1], [1, 1], [1], [2], [2, 1], [2], []]
    assert rounds[1]["rounds"] == [{"line": 1, "column": 2, "number": 1, "total": 2}]
    assert (step["event"], step["name"], step["rows"]) == ("step", "a", 0)
    assert (failure["event"], failure["status"], failure["place"]) == ("failed", 1, "test.rq:5:6")


def test_a_job_goes_on_only_from_its_own_state(jobs):
    data, work = jobs.file("data.nt", "<e:a> <e:edge> <e:b> ."), jobs.place / "work"
    flags = ["--data", data, "--work", work]
    run = jobs.run(COUNT_TO_FOUR, *flags, "--max-rounds", 2)
    assert run.status == 4
    assert "test.rq:3:1: error: this loop has not ended after 2 rounds\nhint: check" in run.said
    assert len(list(work.iterdir())) == 3  # The state, the data and one table.

    run = jobs.run(COUNT_TO_FOUR, *flags, digest="1")
    assert run.status == 2 and "the state of another job" in run.said
    run = jobs.run(COUNT_TO_FOUR, *flags, "--data", jobs.file("more.nt", ""))
    assert run.status == 2 and "on other data" in run.said

    (work / "notes.txt").write_text("mine")
    run = jobs.run(COUNT_TO_FOUR, *flags)
    assert run.rows == ["4\ttrue"]
    assert run.said.splitlines() == [
        "test.rq: warning: going on from round 3 of the loop at line 3, as `--work` has its state",
        "test.rq: round 3 of the loop at line 3",
        "test.rq: round 4 of the loop at line 3",
    ]
    assert [path.name for path in work.iterdir()] == ["notes.txt"]
    run = jobs.run(COUNT_TO_FOUR, *flags)
    assert run.status == 2 and "not an empty folder" in run.said


@pytest.mark.all_spark
def test_a_job_that_saved_its_data_goes_on_unless_the_data_has_changed(jobs):
    data = jobs.file("data.nt", "<e:a> <e:edge> <e:b> .")
    flags = ["--data", data, "--work", jobs.place / "work", "--save-data", jobs.place / "saved"]
    assert jobs.run(COUNT_TO_FOUR, *flags, "--max-rounds", 1).status == 4
    assert jobs.run(COUNT_TO_FOUR, *flags).rows == ["4\ttrue"]
    assert jobs.run(COUNT_TO_FOUR, *flags, "--max-rounds", 1, "--overwrite").status == 4
    data.write_text("<e:a> <e:edge> <e:c> .")
    assert "on other data" in jobs.run(COUNT_TO_FOUR, *flags, "--overwrite").said


def test_a_time_out_cancels_the_step(jobs):
    run = jobs.run(ENDLESS_STEP, "--timeout", 1.5)
    assert (run.status, jobs.left()) == (3, [])
    assert "test.rq: error: timed out after 1.5 s\n" in run.said


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_cancels_the_step(jobs, spark, number):
    events = jobs.folder / "events"
    command = spark.command(jobs.write(ENDLESS_STEP), "--output", jobs.answer, "--events", events)
    with subprocess.Popen(command) as process:
        while len(events_in(events)) < 2 and process.poll() is None:
            time.sleep(0.05)
        time.sleep(0.5)
        process.send_signal(number)
        assert process.wait(60) == 130
    assert events_in(events)[-1]["message"] == "interrupted"
    assert jobs.left() == []


def test_an_overflow_names_its_table_and_round(jobs):
    body = """
    job.load()
    job.let("n", "SELECT 4000000000000000000L AS n")
    for _ in job.rounds("7:1"):
        job.let("n", "SELECT n * 2 AS n FROM n")
    """
    run = jobs.run(body)
    assert (run.status, jobs.left()) == (3, [])
    assert run.said.endswith(
        "test.rq: error: an integer does not fit in 64 bits\n"
        "note: in the table `n`, in round 2 of the loop at line 7\n"
        "hint: compile with `--no-pass native-types`\n"
    )


def test_a_step_that_needs_the_exact_functions_is_run_again(jobs):
    body = f"""
    job.load()
    job.let("n", "SELECT '{10**40}' AS n")
    for _ in job.rounds("1:1", times=2):
        job.let("n", "SELECT rdf_add(n, '1') AS n FROM n")
    job.select(["n"], "SELECT rdf_add(n, n) AS n FROM n")
    """
    assert jobs.run(body).rows == [str(2 * (10**40 + 2))]
    assert jobs.left() == []


@pytest.mark.all_spark
def test_a_value_past_a_limit_ends_the_job(jobs):
    run = jobs.run(f"""job.load(); job.let("n", "SELECT rdf_to_decimal('{10**40}') AS n")""")
    assert (run.status, jobs.left()) == (3, [])
    assert run.said.startswith("test.rq: error: Spark takes 20 digits"), run.said


TERMS = r'''
job.load()
terms = r"""SELECT * FROM VALUES ('"a\t\n\r\\"b"@en'), ('<e:a b|>'), ('"x"^^<e:{>'), ('_:b'),
    ('5'), ('.5'), ('5e0'), ('false') AS terms(o)"""
'''
SPELT = [r'"a\t\n\r\\\"b"@en', r"<e:a\u0020b\u007C>", r'"x"^^<e:\u007B>', "_:b"]
BARE = {"5": "integer", ".5": "decimal", "5e0": "double", "false": "boolean"}
LONG = [f'"{text}"^^<{XSD}{kind}>' for text, kind in BARE.items()]


def test_terms_in_each_format(jobs):
    select = TERMS + 'job.select(["o", "u"], f"SELECT *, string(NULL) AS u FROM ({terms})")'
    run = jobs.run(select)
    assert run.answer.startswith("?o\t?u\n")
    assert sorted(run.rows) == sorted(f"{term}\t" for term in [*SPELT, *BARE])

    construct = TERMS + """job.construct(f"SELECT '_:s' s, '<e:p>' p, o FROM ({terms})")"""
    lines = jobs.run(construct, output="graph.nt").answer.splitlines()
    assert sorted(lines) == sorted(f"_:s <e:p> {term} ." for term in SPELT + LONG)

    assert jobs.run(select, output="table").status == 0
    read = f"""
    rows = [tuple(row) for row in spark.read.parquet(str(here / "place/table")).collect()]
    job.load(); job.ask(sorted(rows) == {sorted((term, None) for term in SPELT + LONG)!r})
    """
    assert jobs.run(read).answer == "?boolean\ntrue\n"


@pytest.mark.all_spark
@pytest.mark.parametrize(
    ("call", "output", "answer"),
    [
        ("select([], 'SELECT 1 FROM range(2)')", "a.tsv", "\n\n\n"),
        ("select([], 'SELECT 1 FROM range(0)')", "a.tsv", "\n"),
        ("select(['a'], 'SELECT string(id) a FROM range(0)')", "a.tsv", "?a\n"),
        ("construct(\"SELECT '' s, '' p, '' o FROM range(0)\")", "a.nt", ""),
        ("select([], 'SELECT 1 FROM range(2)')", "parquet", None),
        ("select(['a'], 'SELECT string(id) a FROM range(0)')", "parquet", None),
    ],
)
def test_no_columns_or_no_rows(jobs, call, output, answer):
    run = jobs.run(f"job.load(); job.{call}", output=output)
    assert (run.status, run.answer) == (0, answer), run.said
    assert answer is not None or list((jobs.place / output).glob("*.parquet"))


@pytest.mark.all_spark
def test_the_order_holds_across_partitions(jobs):
    body = """
    job.load()
    job.select(["n"], "SELECT string(id) n FROM range(5000) ORDER BY id DESC", is_ordered=True)
    """
    settings = {
        "spark.sql.shuffle.partitions": 7,
        "spark.sql.adaptive.coalescePartitions.enabled": "false",
    }
    expected = [str(number) for number in reversed(range(5000))]
    assert jobs.run(body, settings=settings).rows == expected
    assert jobs.run(body, "--format", "tsv", output="parts", settings=settings).status == 0
    parts = sorted((jobs.place / "parts").iterdir())
    assert len(parts) > 2
    assert "".join(part.read_text() for part in parts).split() == ["?n", *expected]


def test_an_output_is_replaced_only_on_request_and_only_by_a_whole_one(jobs):
    jobs.answer.write_text("old")
    run = jobs.run(YES)
    assert run.status == 2 and "hint: `--overwrite` replaces it" in run.said
    failing = (
        """job.load(); job.select(["a"], "SELECT string(raise_error('no')) a FROM range(1)")"""
    )
    run = jobs.run(failing, "--overwrite")
    assert run.status == 3 and "error: Spark failed: " in run.said
    assert (jobs.left(), jobs.answer.read_text()) == (["answer.tsv"], "old")
    assert jobs.run(YES, "--overwrite").rows == ["true"]


def test_wrong_usage(jobs):
    data, out = jobs.file("dump/data.nq", ""), jobs.place / "out"
    (jobs.folder / "link").symlink_to(data.parent)
    for flags, complaint in [
        ([], "`--output` is missing"),
        (["--output", out, "--fast"], "unrecognized arguments: --fast"),
        (["--output", out, "--max-rounds", 0], "must be above 0"),
        (["--output", jobs.answer, "--format", "parquet"], "does not fit the ending"),
        (["--output", jobs.place / "out.nt"], "only the answer of a CONSTRUCT"),
        (["--output", data, "--data", data, "--overwrite"], "`--output` and `--data` overlap"),
        (["--output", jobs.folder / "link/a.tsv", "--data", data.parent], "overlap"),
        (["--output", out / "a.tsv", "--work", out], "`--output` and `--work` overlap"),
        (["--output", data.parent, "--overwrite"], "holds files that no job wrote"),
        (["--output", data / "a.tsv"], "data.nq/a.tsv: error: "),
        (["--output", out, "--work", data], "not an empty folder"),
    ]:
        run = jobs.run(YES, *flags, output=None)
        assert run.status == 2 and complaint in run.said, run
    assert jobs.left() == [] and data.exists()
