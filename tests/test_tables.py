"""`--table`: CSV and TSV files as solution variables."""

import random

import pytest

from support.programs import output, sparqal, sparqalc
from support.rows import PROLOGUE, XSD, bag, number, parse_table, rows_of

SHOW = PROLOGUE + "RETURN(t);"
CLEAN = "tree,name,height\n:oak,Stieleiche €,30\n:elm,Orme champêtre,\n"
TREES = parse_table('?tree ?name ?height \n :oak "Stieleiche €" 30 \n :elm "Orme champêtre" -')[1]


@pytest.fixture
def table(tmp_path):
    """Saves a file, and gives the flag for it."""

    def save(content, name="t", ending="csv"):
        path = tmp_path / f"{name}.{ending}"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return f"--table={name}={path}"

    return save


def read(flag, *flags):
    run = sparqal(flag, "--format", "json", *flags, source=SHOW)
    assert run.stderr == ""
    return rows_of(output(run))


def string(text):
    return ("literal", text, XSD + "string")


SAVED = {
    "clean": CLEAN,
    "mark": CLEAN.encode("utf-8-sig"),
    "unicode text": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "windows": CLEAN.replace(",", ";").replace("\n", "\r\n").encode("cp1252"),
    "old mac": CLEAN.replace("\n", "\r"),
    "sep": "sep=|\r\n" + CLEAN.replace(",", "|"),
    "all quoted": '"' + CLEAN.strip().replace(",", '","').replace("\n", '"\n"') + '"',
    "padded": CLEAN.replace(",", " , "),
    "empty rows and columns": "\n" + CLEAN.replace("\n", ",,\n") + ",,,,\n\n",
    "variables": CLEAN.replace("tree,name,height", "?tree,?name,$height"),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_file_reads_the_same_however_it_was_saved(table, way):
    assert bag(read(table(SAVED[way]))) == bag(TREES)


def test_the_kinds_of_cell(table):
    cells = {
        "<urn:x:1>": ("iri", "urn:x:1"),
        "https://a.example/é?x=1#y": ("iri", "https://a.example/é?x=1#y"),
        "<oak>": ("iri", "http://base.example/oak"),
        ":AC/DC": ("iri", "http://example.org/AC/DC"),
        "wd:Q1": ("iri", "http://www.wikidata.org/entity/Q1"),
        **{text: number(text) for text in ["0", "-3", "12345678901234567890"]},
        **{text: number(text, "decimal") for text in ["0.5", "-.5"]},
        **{text: number(text, "double") for text in ["1e3", "1.5E-07"]},
        **{
            text: string(text)
            for text in ["007", "-01", "1.", "true", "ex:a", ":-)", ":a b", "10:30", "_:b", "<>"]
            + ["<b>x</b>", "=1+1", " x ", 'a,"b"\r\nc\\u0022', '" } } ; DROP ALL #']
        },
    }
    quoted = ['"' + text.replace('"', '""') + '"' for text in cells]
    flag = table("n,cell\n" + "".join(f"{n},{text}\n" for n, text in enumerate(quoted)))
    rows = read(flag, "--prefixes", "wikidata", "--base", "http://base.example/")
    assert [row["cell"] for row in sorted(rows, key=lambda row: row["n"])] == list(cells.values())


def test_a_url_that_is_no_iri_stays_text(table):
    urls = ["http://a.example/x y", "http://a.example/> <b>", "http://a.example/100%", "http://a:b"]
    run = sparqal(table("url\n" + "\n".join(urls)), "--format", "json", source=SHOW)
    assert bag(rows_of(output(run))) == bag({"url": string(url)} for url in urls)
    assert "t.csv:2: warning: `?url` has a URL that is no valid IRI" in run.stderr


@pytest.mark.parametrize("price", ["1,5", "1,200.5", "1 200", "(3)", "\u22123", "$1,000", "5%"])
def test_a_formatted_number_gets_a_warning(table, price):
    run = sparqal(table(f"name;price\noak, old;2\nelm;{price}\n"), source=SHOW)
    assert output(run) and run.stderr.count("warning") == 1
    assert "t.csv:3: warning: `?price` has a formatted number" in run.stderr


@pytest.mark.parametrize("mark", ["N/A", "<NA>", "#DIV/0!"])
def test_a_mark_for_a_missing_number_is_a_string_with_a_warning(table, mark):
    run = sparqal(table(f"price\n2\n{mark}\n"), source=SHOW)
    assert f'"{mark}"' in output(run)
    assert "t.csv:3: warning: `?price` has a mark for a missing number" in run.stderr


def test_semicolons_part_cells_that_all_have_a_comma(table):
    run = sparqal(table("Name;Price, EUR\noak;1,5\n"), source=SHOW)
    assert output(run) == '?Name\t?Price_EUR\n"oak"\t"1,5"\n'


def test_headers_become_names(table):
    header = ",First name,Größe (m),2019,%\n"
    run = sparqal(table(header), source=SHOW)
    assert output(run) == "?column_1\t?First_name\t?Größe_m\t?2019\t?column_5\n"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('a,b\n"1\n2",3\n4\n', "t.csv:4: error: this row has 1 cell, but the header on line 1"),
        ("a,b\n1,2,3\n", "t.csv:2: error: this row has 3 cells"),
        ("Trees,,\na,b,c\n1,2,3\n", "t.csv:2: error: this row has 3 cells"),
        ("a,,b\n1,2,3\n", "t.csv:2: error: column 2 has a value, but no name"),
        ("a,b,?a\n", "names the column `?a` twice"),
        ("1,2\n3,4\n", "the header is missing"),
        (":a,:b,1\n:b,:c,2\n", "the header is missing"),
        ('a,b\n1,"x\n2,y\n', "t.csv:2: error: the quote that starts a cell is never closed"),
        ('a,b\n1,"x"y\n', "t.csv:2: error: a cell goes on after its closing quote"),
        ("\n", "this table is empty"),
        (b"PK\3\4\0\0", "save it as CSV"),
        (b"a\n\xc3\xa9\n\xe9\n", "t.csv:3:1: error: the byte 0xE9"),
        pytest.param("a,b\n" + "1,2\n" * 500_001, "1,000,000 cells", id="too large"),
    ],
)
def test_a_broken_table_is_refused(table, content, message):
    run = sparqal(table(content), source=SHOW)
    assert (run.returncode, run.stdout) == (1, "")
    assert message in run.stderr


@pytest.mark.parametrize(
    ("name", "terms"),
    [
        ("tsv", ["true", '"7"', '":a"', r'"a\tb\"\n"@en', '"=1"', '"2020-01-02"^^xsd:date']),
        ("csv", [r'"a,\"b\"\n"', '" c"']),
    ],
)
def test_an_answer_reads_back(table, name, terms):
    terms = [":a", "1.5", '"007"', *terms]
    source = PROLOGUE + f"SELECT ?x ?unbound {{ VALUES ?x {{ {' '.join(terms)} }} }}"
    saved = output(sparqal("--format", name, source=source))
    assert bag(read(table(saved, ending=name))) == bag(parse_table("\n".join(["?x", *terms]))[1])


def test_a_plan_has_its_rows_and_takes_no_others(table):
    flag = table(CLEAN)
    plan = output(sparqalc(flag, source=SHOW))
    assert bag(rows_of(output(sparqal("--format", "json", source=plan)))) == bag(TREES)
    run = sparqal(flag, source=plan)
    assert run.returncode == 2 and "`--table` needs a source" in run.stderr


@pytest.mark.parametrize("source", ["ASK {}", "LET t = (SELECT (1 AS ?n) {}); RETURN(t);"])
def test_a_table_that_is_never_read(table, source):
    run = sparqalc(table(CLEAN), source=source)
    assert output(run)
    assert run.stderr.startswith("<stdin>: warning: the rows of `--table t` are never read\n")


@pytest.mark.parametrize("flags", [["t.csv"], ["a b=t.csv"], ["t=-"], ["t=a", "--table", "t=b"]])
def test_wrong_usage(flags):
    assert sparqal("--table", *flags, source=SHOW).returncode == 2


def test_terms_reach_a_store_as_they_are(store, table, level):
    store.load(":oak :age 300 . :elm :age 80 .")
    flag = table(CLEAN.replace("height", "Höhe"))
    rows = store.rows("SELECT ?name ?Höhe ?age { QVALUES(t) ?tree :age ?age }", flag, level)
    expected = '?name ?Höhe ?age \n "Stieleiche €" 30 300 \n "Orme champêtre" - 80'
    assert bag(rows) == bag(parse_table(expected)[1])


def test_a_long_table_in_a_loop(store, table):
    """It has more rows than Virtuoso takes in one block, and duplicates."""
    dice = random.Random(1)
    edges = [(dice.randrange(1500), dice.randrange(1500)) for _ in range(5500)]
    edges += edges[:500]
    reached = {edges[0][0]}
    for _ in range(3):
        reached |= {b for a, b in edges if a in reached}
    flag = table("v,w,note\n" + "".join(f":n{a},:n{b},\n" for a, b in edges))
    source = f"""LET seen = (SELECT (:n{edges[0][0]} AS ?v) {{}});
        DO (LET seen = (SELECT DISTINCT ?v {{
          {{ QVALUES(seen) }} UNION {{ SELECT (?w AS ?v) {{ QVALUES(seen) QVALUES(t) }} }} }});
        ) UNTIL (TIMES 3);
        SELECT * {{ {{ SELECT (COUNT(*) AS ?nodes) {{ QVALUES(seen) }} }}
                   {{ SELECT (COUNT(*) AS ?edges) {{ QVALUES(t) }} }} }}"""
    expected = {"nodes": number(len(reached)), "edges": number(len(edges))}
    assert store.rows(source, flag) == [expected]


@pytest.mark.parametrize(
    "source",
    [
        "SELECT (COUNT(*) AS ?n) { QVALUES(t) }",
        """DO (LET t = (SELECT DISTINCT ?v { { QVALUES(t) } UNION { QVALUES(t) ?v :next ?w } }); )
           UNTIL (FIXPOINT(t)); RETURN(t);""",
    ],
)
def test_a_long_table_is_written_once_and_in_pieces(table, source):
    flag = table("v\n" + "".join(f":n{n}\n" for n in range(4000)))
    plan = output(
        sparqalc(flag, "--target", "virtuoso", "--no-pass=assume", source=PROLOGUE + source)
    )
    assert plan.count(":n3999") == 1
    assert max(request.count(":n") for request in plan.split("#@ update")) < 1000
