"""What a Spark job reads, and how it keeps it."""

import bz2
import gzip
import json
import os
import re
import shutil

import pytest

from support.programs import ROOT, output, sparqal
from support.written_jobs import WrittenJobs

XSD = "http://www.w3.org/2001/XMLSchema#"
SAVED = ROOT / "tests/plans/spark-data-1"
ALL = """
job.load(triples=Triples(), quads=Quads())
job.select(list("gspo"), "SELECT string(NULL) g, * FROM triples UNION ALL SELECT * FROM quads")
"""
EDGES = """
job.load(edge=Triples("<e:edge>"), absent=Triples("<e:absent>"))
job.select(["s", "o"], "SELECT * FROM edge UNION ALL SELECT * FROM absent ORDER BY s", is_ordered=True)
"""


@pytest.fixture
def jobs(spark, tmp_path):
    return WrittenJobs(spark, tmp_path)


def edge(number):
    return f"<e:{number}> <e:edge> <e:{number + 1}> .\n"


def edge_rows(*numbers):
    return [f"<e:{number}>\t<e:{number + 1}>" for number in numbers]


# As in the file, and as the procedure must see it.
TERMS = [
    (r'"\t\b\n\r\f\"\'\\n"', '"\t\b\n\r\f"\'\\n"'),
    (r'"\u00e9\u00E8 \U0001F600\uD83D\uDE00\U0000FEFF\uFEFF\u0000"', '"éè 😀😀\ufeff\ufeff\0"'),
    (r'"\\u0041 \u005Cn"', r'"\u0041 \n"'),
    ('"a # b . <c> $1 \u2028\x85"', '"a # b . <c> $1 \u2028\x85"'),
    ('""', '""'),
    (r"<e:\u00e9\U0001F600\u0020>", "<e:é😀 >"),
    ('<e:{a|b}^`">', '<e:{a|b}^`">'),
    (f'"a"^^<{XSD}string>', '"a"'),
    (f'"+05"^^<{XSD}integer>', "+05"),
    (rf'"\u0037" ^^ <{XSD}\u0069nteger>', "7"),
    (f'".50"^^<{XSD}decimal>', ".50"),
    (f'"1.E7"^^<{XSD}double>', "1.E7"),
    (f'"true"^^<{XSD}boolean>', "true"),
    (rf'"5\n"^^<{XSD}integer>', f'"5\n"^^<{XSD}integer>'),
    *(
        (f'"{text}"^^<{XSD}{kind}>',) * 2
        for text, kind in [("5", "int"), ("5", "decimal"), ("1.5", "double"), ("1", "boolean")]
    ),
    ('"a"@EN', '"a"@en'),
    ('"a"@ZH-hant-tw', '"a"@zh-Hant-TW'),
    ('"a"@de-CH-1996-X-AB', '"a"@de-CH-1996-x-ab'),
    ('"' + r"ab\n" * 100_000 + '"', '"' + "ab\n" * 100_000 + '"'),
]


def test_terms_are_decoded_and_have_one_spelling(jobs):
    lines = [f"<e:{place}> <e:\\u0070> {term} .\n" for place, (term, _) in enumerate(TERMS)]
    body = """
    job.load(p=Triples("<e:p>"))
    job.select(["s", "o"], "SELECT s, '_:' || hex(o) AS o FROM p")
    """
    rows = jobs.run(body, "--data", jobs.file("terms.nt", "".join(lines))).rows
    found = {s: bytes.fromhex(o).decode() for s, o in (row.split("\t_:") for row in rows)}
    assert found == {f"<e:{place}>": term for place, (_, term) in enumerate(TERMS)}


@pytest.mark.all_spark
def test_a_copied_graph_is_the_same_to_the_embedded_store(jobs):
    data = jobs.file("terms.nt", "".join(f"<e:s> <e:p> {term} .\n" for term, _ in TERMS))
    copy = 'job.load(triples=Triples()); job.construct("SELECT * FROM triples")'
    copied = jobs.file("copy.nt", jobs.run(copy, "--data", data, output="copy.nt").answer)
    source = "SELECT * { ?s ?p ?o }"
    first, second = (
        sorted(output(sparqal("--data", path, "--format", "tsv", source=source)).split("\n"))
        for path in (data, copied)
    )
    assert first == second
    assert len(first) > len(TERMS)


def test_layout_compression_folders_and_blank_nodes(jobs):
    layout = (
        "\ufeff# a comment\r\n\r\n \t\n<e:a> <e:p> <e:b> .\r\n\t<e:a>\t<e:p>\t<e:b>\t.\t# again\r"
        '<e:a><e:p>"c"@en<e:g>.#tight\n_:x.é<e:p>_:x.é.\n<e:a> <e:p> <e:b> _:x.é .'
    )
    jobs.file("dump/one.txt", layout)
    jobs.file("dump/_deep/er/[two], 100%.nt.gz", gzip.compress("_:x.é <e:p> _:x.é .\n".encode()))
    jobs.file("dump/README.md", "Not data.")
    jobs.file("dump/_SUCCESS", "")
    jobs.file("three.nt.bz2", bz2.compress(b"<e:a> <e:p> <e:b> .\n<e:a> <e:p> <e:d> ."))
    run = jobs.run(ALL, "--data", jobs.folder / "dump", jobs.folder / "thr*.{bz2,gz}")
    assert re.fullmatch(r"test.rq: warning: skipped `\S+/README.md`, as .*\n", run.said)
    (one,) = (row.split("\t")[0] for row in run.rows if row.startswith("_:"))
    (two,) = set(re.findall(r"_:\S+", run.answer)) - {one}
    assert re.fullmatch(r"_:\w+x\.é", one)
    assert sorted(run.rows) == sorted(
        [
            "\t<e:a>\t<e:p>\t<e:b>",
            "\t<e:a>\t<e:p>\t<e:d>",
            '<e:g>\t<e:a>\t<e:p>\t"c"@en',
            f"\t{one}\t<e:p>\t{one}",
            f"\t{two}\t<e:p>\t{two}",
            f"{one}\t<e:a>\t<e:p>\t<e:b>",
        ]
    )
    assert jobs.left() == []


def test_a_bad_line_of_an_unused_predicate_names_its_file(jobs):
    bad = jobs.file("dump/b ad.nt", edge(1) + '<e:a> <e:other> "\x1b[2J .\n')
    jobs.file("dump/good.nt", edge(2))
    run = jobs.run(EDGES, "--data", bad.parent, "--work", jobs.place / "work")
    assert (run.status, jobs.left()) == (1, [])
    assert run.said == (
        f"{bad}: error: a line is not N-Triples or N-Quads\n"
        'note: the line is `<e:a> <e:other> "\\x1b[2J .`\n'
        "hint: `sparqal --spark` converts other syntaxes first\n"
    )


@pytest.mark.all_spark
@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        (b'<e:a> <e:p> "caf\xe9" .', "not UTF-8"),
        ("<e:a> <e:p> <e:b> .".encode("utf-16"), "not UTF-8"),
        ("<e:a> <e:p> <b> .", "relative IRI"),
        ('<e:a> <e:p> "1"^^<int> .', "relative IRI"),
        ("<e:a> <e:p> <<( <e:a> <e:p> <e:b> )>> .", "RDF 1.2"),
        ('<e:a> <e:p> "a"@ar--rtl .', "RDF 1.2"),
        ("@prefix : <e:> .", "`sparqal --spark`"),
        *(
            (f"<e:a> <e:p> {rest}", "not N-Triples")
            for rest in [
                r'"\q" .',
                r'"\u12" .',
                r'"\uD83D" .',
                r'"\U00110000" .',
                r"<e:\n> .",
                "<e:a b> .",
                "<e:b>",
                "<e:b>@en .",
                '<e:b> "g" .',
                '"a"^^<e:"> .',
                "<e:b> . <e:a> <e:p> <e:c> .",
            ]
        ),
    ],
)
def test_bad_lines(jobs, line, complaint):
    data = jobs.file("bad.nt", line)
    run = jobs.run("job.load(); job.ask(True)", "--data", data)
    assert (run.status, jobs.left()) == (1, [])
    assert run.said.startswith(f"{data}: error: ") and complaint in run.said


@pytest.mark.all_spark
@pytest.mark.parametrize(("ending", "pack"), [("gz", gzip.compress), ("bz2", bz2.compress)])
def test_a_file_that_is_cut_off(jobs, ending, pack):
    packed = pack("".join(map(edge, range(1000))).encode())
    data = jobs.file(f"cut.nt.{ending}", packed[: len(packed) // 2])
    run = jobs.run(EDGES, "--data", data)
    assert run.status == 1 and run.said.startswith(f"{data}: error: "), run


def test_what_spark_would_pass_over_is_refused(jobs):
    jobs.file("dump/a.nt", edge(1))
    jobs.file("dump/_b.nt", edge(2))
    jobs.file("hidden/.c.nt", edge(3))
    os.mkfifo(jobs.folder / "pipe")
    for name, complaint in [
        ("dump", "_b.nt: error: Spark does not read"),
        ("hidden/.c.nt", ".c.nt: error: Spark does not read"),
        ("hidden", "hidden: error: there is no file of data here"),
        ("missing.nt", "missing.nt: error: there is no such file"),
        ("*.nq", "*.nq: error: there is no such file"),
        ("pipe", "pipe: error: Spark reads only files"),
    ]:
        run = jobs.run(EDGES, "--data", jobs.folder / name)
        assert run.status == 1 and complaint in run.said, run
    assert jobs.left() == []


def test_saved_data_is_read_by_predicate_and_not_shuffled_or_sorted_again(jobs):
    data = jobs.file("data.nt", "".join(map(edge, range(9))) + '<e:a> <e:name> "a" .')
    saved = jobs.place / "sa'ved [1]"
    flags = ["--data", data, "--save-data", saved]
    assert jobs.run(EDGES, *flags, output=None, settings={"spark.sparqal.buckets": 3}).status == 0
    assert jobs.left() == [saved.name]
    assert json.loads((saved / "sparqal-data.json").read_text())["format"] == 1
    assert jobs.run(EDGES, *flags, output=None).status == 2
    data.unlink()
    (of_names,), _ = sorted((list(f.iterdir()) for f in saved.glob("predicates/*")), key=len)
    of_names.write_text("This is never read.")

    body = """
    job.load(edge=Triples("<e:edge>"))
    job.let("start", "SELECT '<e:' || id || '>' AS v FROM range(2, 5)")
    join = "SELECT s, o FROM start JOIN edge ON v = s"
    (here / "plan").write_text(spark.sql("EXPLAIN " + join).first()[0])
    job.select(["s", "o"], join)
    """
    run = jobs.run(body, "--data", saved, settings={"spark.sql.autoBroadcastJoinThreshold": -1})
    assert sorted(run.rows) == edge_rows(2, 3, 4)
    plan = (jobs.folder / "plan").read_text()
    assert "SortMergeJoin" in plan
    assert re.findall(r"(Sort|Exchange) (?:\[|hashpartitioning\()(\w+)", plan) == [
        ("Sort", "v"),
        ("Exchange", "v"),
    ]


def test_data_saved_in_format_1_is_still_read(jobs):
    """The folder is never regenerated."""
    more = jobs.file("more.nt", edge(2) + edge(3))
    assert jobs.run(EDGES, "--data", SAVED, more).rows == edge_rows(1, 2, 3)
    assert sorted(jobs.run(ALL, "--data", SAVED).rows) == [
        "\t<e:1>\t<e:edge>\t<e:2>",
        '\t<e:1>\t<e:name>\t"one\\n"@en-GB',
        "\t<e:2>\t<e:edge>\t<e:3>",
        "<e:g>\t<e:2>\t<e:size>\t2",
    ]


def test_a_later_format_is_refused(jobs):
    later = shutil.copytree(SAVED, jobs.folder / "later")
    (later / "sparqal-data.json").write_text('{"format": 2}')
    run = jobs.run(EDGES, "--data", later)
    assert run.status == 1
    assert "saved in format 2, and this job reads format 1" in run.said


@pytest.mark.all_spark
def test_no_data_and_an_empty_file(jobs):
    assert jobs.run(ALL).rows == []
    run = jobs.run(ALL, "--data", empty := jobs.file("empty.nt", ""))
    assert (run.rows, run.said) == ([], f"test.rq: warning: there is nothing in `{empty}`\n")
