"""Values on their way into Python and out of it."""

import enum
import math
from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal

import numpy
import pandas
import pytest
import rdflib

import sparqal
from sparqal import IRI, BlankNode, Literal
from support.rows import PROLOGUE, XSD

pytestmark = pytest.mark.filterwarnings("error::sparqal.SparqalWarning")

ECHO = "PARAM $x; SELECT ($x AS ?y) {}"
ALL = "SELECT * { QVALUES(t) }"
HOSTILE = "a\" } ; DROP ALL # \\u0022 \\ \n\t\0\x7f\u2028 é😀 ''' $x"
BOTH_WAYS = [
    ("1", 1),
    ("-123456789012345678901234567890", -123456789012345678901234567890),
    ("0.10", Decimal("0.10")),
    ("1.5e-9", 1.5e-9),
    ('"-INF"^^xsd:double', -math.inf),
    ("true", True),
    ('"1"', "1"),
    ('""', ""),
    (":a", IRI("http://example.org/a")),
    ('"chat"@fr', Literal("chat", language="fr")),
    ('"2024-02-29"^^xsd:date', date(2024, 2, 29)),
    ('"2024-02-29T01:02:03.5Z"^^xsd:dateTime', datetime(2024, 2, 29, 1, 2, 3, 500000, UTC)),
    ('"2024-02-29T01:02:03"^^xsd:dateTime', datetime(2024, 2, 29, 1, 2, 3)),
    ('"01:02:03-05:30"^^xsd:time', time(1, 2, 3, tzinfo=timezone(-timedelta(hours=5.5)))),
    ('"-P1DT2H0.25S"^^xsd:dayTimeDuration', -timedelta(days=1, hours=2, seconds=0.25)),
    ('"P1M"^^xsd:duration', Literal("P1M", XSD + "duration")),
    ('"-0044-03-15"^^xsd:date', Literal("-0044-03-15", XSD + "date")),
    ('"1_000"^^xsd:integer', Literal("1_000", XSD + "integer")),
    ('"infinity"^^xsd:double', Literal("infinity", XSD + "double")),
    (
        '"2024-01-01T00:00:00.123456789Z"^^xsd:dateTime',
        Literal("2024-01-01T00:00:00.123456789Z", XSD + "dateTime"),
    ),
]


@pytest.fixture(scope="module")
def empty():
    return sparqal.Store()


def only(answer):
    ((value,),) = answer
    return repr(value)


@pytest.mark.parametrize(("term", "value"), BOTH_WAYS)
def test_a_value_goes_both_ways(empty, term, value):
    assert only(empty.run(f"{PROLOGUE} SELECT ({term} AS ?x) {{}}")) == repr(value)
    assert only(empty.run(ECHO, params={"x": value})) == repr(value)
    assert only(empty.run(ALL, tables={"t": {"x": [value]}})) == repr(value)


@pytest.mark.parametrize(
    ("term", "value"),
    [
        ('"+07"^^xsd:byte', 7),
        ('"0"^^xsd:boolean', False),
        ('"1.5"^^xsd:float', 1.5),
        ('"2024-02-29+01:00"^^xsd:date', date(2024, 2, 29)),
        ("BNODE()", BlankNode("b0")),
        ("1 / 0", None),
        ("ARRAY(?n ORDER BY DESC(?n))", [2.5, 1]),
    ],
)
def test_a_value_comes_out(empty, term, value):
    limit = "" if "ARRAY" in term else "LIMIT 1"
    source = f"{PROLOGUE} SELECT ({term} AS ?x) {{ VALUES ?n {{ 1 2.5e0 }} }} {limit}"
    assert only(empty.run(source)) == repr(value)


def test_terms_keep_their_spelling(empty):
    answer = empty.run(f'{PROLOGUE} SELECT ("2024-02-29+01:00"^^xsd:date AS ?x) {{}}')
    assert only(answer.terms()) == repr(Literal("2024-02-29+01:00", XSD + "date"))
    assert only(empty.run(ALL, tables={"t": answer}).terms()) == only(answer.terms())


def test_text_stays_text(store):
    store.load("")
    opened = sparqal.Store(endpoint=getattr(store, "url", None))
    text = HOSTILE if store.kind == "embedded" else HOSTILE.replace("\0", "")
    assert only(opened.run(ECHO, params={"x": text})) == repr(text)
    table = {"x": [text, "xsd:a", "<a>", "007"]}
    assert sorted(opened.run(PROLOGUE + ALL, tables={"t": table})) == sorted(zip(table["x"]))


def test_rdflib_and_numpy_values_go_in(empty):
    for given, value in [
        (rdflib.URIRef("urn:a"), IRI("urn:a")),
        (rdflib.Literal(3), 3),
        (rdflib.Literal("a", lang="en"), Literal("a", language="en")),
        (numpy.int32(3), 3),
        (numpy.float32(0.5), 0.5),
        (numpy.float32(0.1), 0.1),
        (enum.Enum("Colour", {"RED": "red"}, type=str).RED, "red"),
        (pandas.Timedelta(days=-1, microseconds=7), timedelta(days=-1, microseconds=7)),
        (pandas.Timedelta(-1100), Literal("-PT0.0000011S", XSD + "dayTimeDuration")),
        (numpy.timedelta64(100, "ns"), Literal("PT0.0000001S", XSD + "dayTimeDuration")),
        (numpy.datetime64(1, "ns"), Literal("1970-01-01T00:00:00.000000001", XSD + "dateTime")),
        (
            datetime(1880, 1, 1, 0, 1, tzinfo=timezone(timedelta(seconds=32))),
            datetime(1880, 1, 1, 0, 0, 28, tzinfo=UTC),
        ),
        (numpy.bool_(True), True),
        (numpy.datetime64("2024-02-29"), date(2024, 2, 29)),
        (numpy.datetime64("2024-02-29T10:00", "ns"), datetime(2024, 2, 29, 10)),
        (numpy.timedelta64(5, "s"), timedelta(seconds=5)),
    ]:
        assert only(empty.run(ECHO, params={"x": given})) == repr(value)
        assert only(empty.run(ALL, tables={"t": {"x": [given]}})) == repr(value)
    loop = "PARAM $n; DO ( LET x += (SELECT (1 AS ?one) {}); ) UNTIL (TIMES $n); RETURN x"
    assert len(empty.run(loop, params={"n": numpy.int64(3)})) == 3


@pytest.mark.parametrize(
    "value",
    [
        IRI("urn:a> } #"),
        IRI("a"),
        IRI("http://example.org/50%off"),
        numpy.timedelta64(1, "M"),
        Literal("a", language="en } #"),
        Literal("a", "x y"),
        BlankNode("b"),
        "\ud800",
        object(),
        [1],
    ],
)
def test_what_is_no_term_is_refused(empty, value):
    with pytest.raises(sparqal.UsageError):
        empty.run(ECHO, params={"x": value})
    with pytest.raises(sparqal.UsageError, match="table `t`"):
        empty.run(ALL, tables={"t": {"x": [value]}})


@pytest.mark.parametrize(
    "gap",
    [None, pandas.NA, pandas.NaT, numpy.datetime64("NaT", "s"), numpy.timedelta64("NaT", "s")],
)
def test_a_gap_is_unbound_in_a_table_and_no_parameter(empty, gap):
    assert list(empty.run(ALL, tables={"t": {"x": [gap], "y": [1]}})) == [(None, 1)]
    with pytest.raises(sparqal.UsageError, match="is no term"):
        empty.run(ECHO, params={"x": gap})


@pytest.mark.parametrize("dtype", ["float16", "float32", "Float32", "Sparse[float64]"])
def test_a_narrow_float_keeps_its_digits(empty, dtype):
    column = pandas.Series([0.1, None], dtype=dtype)
    for table in ({"x": column}, pandas.DataFrame({"x": column})):
        assert empty.run(ALL, tables={"t": table})["x"] == [0.1, None]


@pytest.mark.parametrize(
    "term", ['"42"^^xsd:int', "1.5", '"2020-01-01T10:00:00+00:00"^^xsd:dateTime']
)
def test_values_that_go_back_match_as_terms_or_get_a_warning(term):
    store = sparqal.Store(f"{PROLOGUE} :a :p {term} .".encode())
    answer = store.run("SELECT ?x { ?s ?p ?x }")
    join = f"{PROLOGUE} SELECT ?s {{ QVALUES(t) ?s :p ?x }}"
    assert len(store.run(join, tables={"t": answer.to_pandas(terms=True)})) == 1
    with pytest.warns(sparqal.SparqalWarning, match="is another term"):
        store.run(join, tables={"t": answer.to_pandas()})


def test_texts_in_two_languages_differ(empty):
    texts = empty.run("SELECT ?x { VALUES ?x { 'Paris'@en 'Paris'@fr 'Paris'@fr } }")["x"]
    assert len(set(texts)) == 2 and texts[0] != texts[1] and texts[0] == "Paris"


def test_a_frame_goes_both_ways(empty):
    frame = pandas.DataFrame(
        {
            "id": [1, 2],
            "node": pandas.Series([IRI("urn:a"), None], dtype=object),
            "count": pandas.array([2**60 + 1, None], dtype="Int64"),
            "share": [0.1, math.nan],
            "name": ["a", None],
            "is_on": [True, False],
            "seen": pandas.to_datetime(["2024-01-01T10:00:00Z", None]),
        }
    )
    found = empty.run(ALL + " ORDER BY ?id", tables={"t": frame}).to_pandas()
    pandas.testing.assert_frame_equal(found, frame)
    assert type(found["node"][0]) is IRI


def test_a_table_takes_urls_for_iris_but_a_parameter_does_not(empty):
    texts = ["http://example.org/a", "urn:a", "note: a"]
    for table in (pandas.DataFrame({"x": texts}), {"x": numpy.array(texts)}):
        found = empty.run(ALL, tables={"t": table})["x"]
        assert (found, list(map(type, found))) == (texts, [IRI, IRI, str])
    for odd in ("http://no iri", "http://example.org/{a}", "https://example.org/50%off"):
        with pytest.warns(sparqal.SparqalWarning, match="no valid IRI"):
            assert only(empty.run(ALL, tables={"t": {"x": [odd]}})) == repr(odd)
    frame = empty.run("SELECT ('http://example.org/a' AS ?x) {}").to_pandas()
    assert type(empty.run(ALL, tables={"t": frame})[0][0]) is str
    with pytest.warns(sparqal.SparqalWarning, match="sparqal.IRI"):
        assert only(empty.run(ECHO, params={"x": texts[0]})) == repr(texts[0])
    with pytest.raises(TypeError):
        IRI(math.nan)


@pytest.mark.parametrize(
    ("cells", "words"), [(["mailto:a@example.org"], "matches no IRI"), ([2, None], "Int64")]
)
def test_what_pandas_may_have_changed_gets_a_warning(empty, cells, words):
    with pytest.warns(sparqal.SparqalWarning, match=words):
        empty.run(ALL, tables={"t": pandas.DataFrame({"x": cells})})


def test_the_kinds_of_table(empty, tmp_path):
    (tmp_path / "t.csv").write_text("First name;n\nAda;1\nBo;\n")
    for table in (
        tmp_path / "t.csv",
        {"First name": ["Ada", "Bo"], "n": [1, None]},
        {"First name": {7: "Ada", 8: "Bo"}, "n": {7: 1}},
        pandas.Series([1, None], pandas.Index(["Ada", "Bo"], name="First name"), "Int64", "n"),
        pandas.DataFrame({"First name": ["Ada", "Bo"], "n": pandas.array([1, None])}).set_index(
            "n", drop=False
        ),
        [{"First name": "Ada", "n": 1}, {"First name": "Bo"}],
        pandas.DataFrame(
            {"n": pandas.array([1, None])}, pandas.Index(["Ada", "Bo"], name="First name")
        ),
    ):
        answer = empty.run(ALL, tables={"t": table})
        assert (answer.columns, list(answer)) == (["First_name", "n"], [("Ada", 1), ("Bo", None)])
    nothing = empty.run(ALL, tables={"t": {"a": []}}).to_pandas()
    assert (list(nothing.columns), len(nothing)) == (["a"], 0)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"a": [1], "b": []}, "differ in length"),
        ({"a": "text"}, "list of cells"),
        ({"a b": [1], "a_b": [2]}, "name of its own"),
        (pandas.DataFrame({"a": [1]}, pandas.Index([2], name="a")), "name of its own"),
        ([(1, 2)], "list of dicts"),
        ({"a": range(1_000_001)}, "1,000,000 cells"),
    ],
)
def test_a_wrong_table_is_refused(empty, table, words):
    with pytest.raises(sparqal.UsageError, match=words):
        empty.run(ALL, tables={"t": table})
