"""Imports, and what messages and plans say of calls. cases/statements.cases has their meaning."""

import pytest

from support.cases import read_cases
from support.programs import ROOT, output, sparqal, sparqalc
from support.rows import PROLOGUE, rows_of

CASES = read_cases("statements")
ONE = "PROCEDURE one() ( RETURN (SELECT (1 AS ?n) {}); );"
CALL_ONE = "LET x = CALL one(); RETURN(x);"


@pytest.fixture
def write(tmp_path):
    def write_file(name, text):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    return write_file


def refusal(process):
    assert (process.returncode, process.stdout) == (1, ""), process.stderr
    return process.stderr


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.title)
def test_other_forms_of_a_case_have_its_answer(embedded, case):
    embedded.load(case.data)
    source = PROLOGUE + case.source
    plain = output(sparqalc("--emit", "procedure", source=source))
    assert case.holds_for(rows_of(output(embedded.run(source=plain))))
    algebra = output(sparqalc("--emit", "algebra", source=source))
    assert case.holds_for(rows_of(output(embedded.run(source=algebra))))
    assert "digraph" in output(sparqalc("--emit", "dot", source=source))
    unrolled = embedded.run("--unroll", "21", source=source)
    if "no room for the row" not in unrolled.stderr:
        assert case.holds_for(rows_of(output(unrolled)))


def test_an_import_is_relative_to_its_file_and_may_come_twice(write, tmp_path):
    write("lib/base.rq", ONE)
    write("lib/deep/left.rq", f'IMPORT "../base.rq"; PROCEDURE left() ( {CALL_ONE} );')
    write("lib/right.rq", f'IMPORT "base.rq"; PROCEDURE right() ( {CALL_ONE} );')
    main = write(
        "main.rq",
        'IMPORT "lib/deep/left.rq"; IMPORT "lib/right.rq";'
        "LET x = CALL left(); LET x += CALL right(); LET x += CALL one(); RETURN(x);",
    )
    assert output(sparqal(main, cwd="/")) == "?n\n1\n1\n1\n"

    # The plan needs none of them.
    plan = write("plan.ru", output(sparqalc(main)))
    (tmp_path / "lib/base.rq").unlink()
    assert output(sparqal(plan)) == "?n\n1\n1\n1\n"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_imported_file_reads_as_it_was_saved(write, encoding):
    write("größe.rq", f"# Größe\r\n{ONE}\r\n".encode(encoding))
    assert output(sparqal(write("main.rq", f'IMPORT "größe.rq"; {CALL_ONE}'))) == "?n\n1\n"


def test_prefixes_and_parameters_stay_in_their_file(write):
    write(
        "lib.rq",
        "PREFIX : <urn:lib:> PREFIX own: <urn:own:> PARAM $k = 1;"
        "PROCEDURE f($j = $k) ( RETURN (SELECT (STR(:a) AS ?iri) ($j + $k AS ?sum) {}); );",
    )
    head = 'PREFIX : <urn:main:> PARAM $k = 5; IMPORT "lib.rq"; LET x = CALL f();'
    main = write("main.rq", head + "SELECT ?iri ?sum (STR(:a) AS ?b) ($k AS ?c) { QVALUES(x) }")
    found = output(sparqal(main, "--param", "k=7"))
    assert found.split("\n")[1] == '"urn:lib:a"\t2\t"urn:main:a"\t7'
    assert "`own:` is not declared" in sparqal(main, "--param", "k=own:a").stderr
    assert "`own:` is not declared" in refusal(sparqal(write("b.rq", head + "ASK { own:a ?p 1 }")))


@pytest.mark.parametrize("program", [sparqal, sparqalc])
def test_an_imported_file_is_not_overwritten(write, program):
    library = write("lib.rq", ONE)
    run = program(write("main.rq", f'IMPORT "lib.rq"; {CALL_ONE}'), "-o", library)
    assert (run.returncode, library.read_text()) == (2, ONE)


def test_a_procedure_of_the_users_hides_the_librarys(write):
    write("mine.rq", "PROCEDURE pagerank() ( RETURN (SELECT (2 AS ?n) {}); );")
    main = write("main.rq", 'IMPORT graph; IMPORT "mine.rq"; LET x = CALL pagerank(); RETURN x')
    assert output(sparqal(main)) == "?n\n2\n"


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"a.rq": 'IMPORT "b.rq";', "b.rq": 'IMPORT "./a.rq";'}, ["b.rq:1:8: error", "cycle"]),
        ({"a.rq": 'IMPORT "main.rq";'}, ["a.rq:1:8: error", "cycle"]),
        ({}, ["main.rq:1:8: error: cannot import", "No such file"]),
        ({"a.rq/b.rq": ""}, ["it is no file"]),
        ({"a.rq": "\nPROCEDURE one( ("}, ["a.rq:2:16: error", "main.rq:1:8: note: imported here"]),
        ({"a.rq": ONE + "ASK {}"}, ["no statements of its own"]),
        ({"a.rq": "PARAM $k;" + ONE}, ["`$k` needs a value"]),
        ({"a.rq": ONE + "PROCEDURE unused() (RETURN y)"}, ["a.rq:1:", "`y` is never assigned"]),
        ({"a.rq": 'IMPORT "b.rq"; IMPORT "c.rq";', "b.rq": ONE, "c.rq": ONE}, ["both `", "c.rq"]),
    ],
)
def test_a_bad_import_is_named(write, files, words):
    for name, text in files.items():
        write(name, text)
    message = refusal(sparqalc(write("main.rq", f'IMPORT "a.rq"; {CALL_ONE}')))
    assert all(word in message for word in words), message


def test_a_message_names_the_place_in_the_library_and_the_call(write, store):
    store.load(":a :p :b . :b :p :a .")
    source = PROLOGUE + "IMPORT graph;\nLET x = CALL layers((SELECT * { ?from :p ?§ }));\nRETURN x"
    line = source[: source.index("CALL")].count("\n") + 1
    for name, cause in [("too", "has no column `?to`"), ("to", "cycle")]:
        message = refusal(store.run(source=source.replace("§", name)))
        assert cause in message
        assert f"<stdin>:{line}:14" in message
        assert "library/graph/" in message


def test_calls_that_multiply_are_refused_quickly():
    doubling = [
        f"PROCEDURE p{n + 1}() ( LET x = CALL p{n}(); LET x += CALL p{n}(); RETURN x )"
        for n in range(40)
    ]
    source = "\n".join([ONE.replace("one", "p0"), *doubling, "LET x = CALL p40(); RETURN x"])
    assert "1000 calls" in refusal(sparqalc(source=source))


@pytest.mark.parametrize("target", ["embedded", "virtuoso"])
def test_a_call_has_the_plan_of_its_text_written_out(level, target):
    edges = "LET links = (SELECT ?from ?to { ?from :p/:q ?to });"
    body = """LET seen = (SELECT (§start AS ?n) {});
        DO ( LET seen = (SELECT DISTINCT ?n {
          { QVALUES(seen) } UNION { QVALUES(seen, ?n AS ?from) QVALUES(§edges, ?from, ?to AS ?n) }
        }); ) UNTIL (FIXPOINT(seen));"""
    end = "SELECT * { QVALUES(seen) QVALUES(seen, ?n AS ?m) ?n :r ?m }"
    written = body.replace("§start", ":a").replace("§edges", "links")
    defined = body.replace("§start", "$start").replace("§edges", "edges")
    called = (
        f"PROCEDURE reach(edges(?from, ?to), $start) ({defined} RETURN(seen););"
        "LET seen = CALL reach(links, :a);"
    )

    def steps(middle):
        source = PROLOGUE + edges + middle + end
        text = output(sparqalc("--emit", "algebra", level, "--target", target, source=source))
        return [line for line in text.split("\n") if line.strip()[:1] not in ("", "#")]

    assert steps(called) == steps(written)


def test_hints_reach_blazegraph_alone():
    source = "SELECT * { ?s ?p ?o . hint:Prior hint:runFirst true }"
    flags = ["--prefixes", "wikidata", "--target"]
    assert "hint:Prior hint:runFirst" in output(sparqalc(*flags, "blazegraph", source=source))
    plan = output(sparqalc(*flags, "fuseki", source=source))
    query = "".join(line for line in plan.splitlines() if line.startswith("#@ |"))
    assert "?s ?p ?o" in query
    assert "hint" not in query.lower()


def test_the_librarys_page_shows_its_listing(request):
    listing, page = output(sparqalc("--list-library")), ROOT / "docs/library.md"
    if request.config.getoption("--update"):
        page.write_text(listing, encoding="utf-8")
    assert listing == page.read_text(encoding="utf-8")
    assert "    pagerank(edges(?from, ?to), $damping = 0.85" in listing
    assert "### `_" not in listing
