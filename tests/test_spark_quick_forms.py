"""The quick forms of a Spark job's functions, against the exact ones."""

import itertools
import json
import math
import random
import re
from decimal import Decimal

import pytest

from support.programs import ROOT, output
from support.rows import XSD
from support.spark_values import (
    BARE,
    BASE,
    EXACT,
    MODULES,
    PACKAGE,
    VALUES,
    embedded_answers,
    random_doubles,
    typed,
)
from support.value_calls import ANY, GROUPS

pytest_plugins = ["support.spark_values"]

# It runs in the shared session, whose workers lack the package, so that goes with each UDF.
DRIVER = """
import importlib, json, sys
from pyspark import cloudpickle
from pyspark.sql import SparkSession

root, package, folder, *modules = sys.argv[1:]
sys.path.append(root)
for name in modules:
    cloudpickle.register_pickle_by_value(importlib.import_module(f"{package}.values.{name}"))
module = importlib.import_module(f"{package}.functions")
give_up = sys.modules[f"{package}.values.sql_pieces"].GIVE_UP

spark = SparkSession.builder.getOrCreate()
spark.conf.set("spark.sql.session.timeZone", "UTC")
spark.conf.set("spark.sql.caseSensitive", "true")
functions = module.Functions(spark)
tiers = {"quick": functions.quick, "exact": functions.exact}
tiers["lenient"] = lambda sql: functions.quick(sql).replace(give_up, "NULL")
table = spark.read.schema("n INT, a STRING, b STRING").json(f"{folder}/terms.json")
table.createOrReplaceTempView("terms")
with open(f"{folder}/statements.json") as file:
    statements = json.load(file)
for tier, sql in statements:
    # What two calls share would be computed first, outside of what catches their errors.
    spark.conf.set("spark.sql.subexpressionElimination.enabled", "try_to_binary" not in sql)
    try:
        answer = spark.sql(tiers[tier](sql)).collect()
    except Exception as error:
        answer = "gave up" if module.gave_up(error) else module.limit_in(error) or str(error)[:2000]
    print(json.dumps(answer, default=str))
spark.catalog.dropTempView("terms")
"""


@pytest.fixture
def run(spark, tmp_path):
    """For statements on `terms` (n, a, b), each with its tier, their rows or why they failed."""

    def run_statements(rows, *statements):
        lines = [
            json.dumps({"n": n, **dict(zip("ab", row, strict=False))}) for n, row in enumerate(rows)
        ]
        (tmp_path / "terms.json").write_text("\n".join(lines))
        (tmp_path / "statements.json").write_text(json.dumps(statements))
        (tmp_path / "driver.py").write_text(DRIVER)
        printed = output(spark.submit(tmp_path / "driver.py", ROOT, PACKAGE, tmp_path, *MODULES))
        return [json.loads(line) for line in printed.splitlines()]

    return run_statements


def caught(call):
    """JSON of the result, or NULL if the call raised an error on that row."""
    return f"string(try_to_binary(to_json(named_struct('r', {call})), 'utf-8'))"


def literal(text):
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"


def computed(call, row):
    """What the exact form gives for a call such as `rdf_substr(a, '2')`."""
    name, arguments = re.fullmatch(r"rdf_(\w+)\((.*)\)", call, re.S).groups()
    columns = dict(zip("ab", row, strict=False)) | {"NULL": None}
    words = re.findall(r"'(?:[^'\\]|\\.)*'|\w+", arguments)
    return EXACT[name](*(columns.get(word, re.sub(r"\\(.)", r"\1", word[1:-1])) for word in words))


def assert_agreement(run, call_list, rows, is_usual):
    """Each call gives what its exact form does, or gives up, but not on a usual row."""
    tried = f"SELECT n, {', '.join(map(caught, call_list))} FROM terms"
    # With nothing to give up by, any error that is left would fail a job.
    unguarded = f"SELECT n FROM terms WHERE hash({', '.join(call_list)}) = n"
    answers, others = run(rows, ("quick", tried), ("lenient", unguarded))
    assert isinstance(others, list), others
    assert len(answers) == len(rows), answers
    faults = []
    for n, *cells in answers:
        for call, cell in zip(call_list, cells, strict=True):
            if cell is None:
                faults += [f"{call} gave up on {rows[n]}"] * is_usual(rows[n])
                continue
            quick, exact = json.loads(cell, parse_float=Decimal).get("r"), computed(call, rows[n])
            if isinstance(exact, float):
                quick, exact = repr(float(quick)), repr(exact)
            if quick != exact:
                faults.append(f"{call} of {rows[n]}: {quick}, not {exact}")
    assert not faults, "\n".join(faults[:40])


def terms_in(listing):
    """Each word is a bare term, or `TEXT^TYPE`."""
    return [typed(*word.split("^")) if "^" in word else word for word in listing.split()]


USUAL_NUMBERS = [
    *terms_in(
        "0 1 -7 3 05 +12 40000 2.5 -2.5 0.0 0.85 -0.4 .5 1234.50 0e0 -0e0 1e0 -2.5e0 0.1e0 1.5E-4"
    ),
    *terms_in("5^int 77^long 3^nonNegativeInteger 1.5^double 5^decimal"),
]
USUAL_MOMENTS = terms_in("""2024-02-29T13:05:09Z^dateTime 2024-02-29T14:05:09+01:00^dateTime
    2024-02-29T13:05:09^dateTime 2024-03-01T03:05:09^dateTime 1582-10-10T00:00:00.250-05:30^dateTime
    -0044-03-15T00:00:00.0-00:00^dateTime 2024-02-29^date 2000-02-29Z^date 1999-12-31-00:30^date""")
USUAL_STRINGS = [
    '""',
    '"abc"',
    '"b"',
    '"a😀é"',
    '"it\'s \\ "a"@b>"',
    '"abc"@en',
    '"b"@en',
    '"B"@en-GB',
]
USUAL = {
    *USUAL_NUMBERS,
    *USUAL_MOMENTS,
    *USUAL_STRINGS,
    "true",
    "false",
    "_:node",
    "<urn:a>",
    "<urn:a/b>",
    None,
}
ODD = [
    *terms_in(
        "-0 -0.0 1.e5 1e400 1e-320 2e23 5.9604644775390625E-8 9007199254740992 9007199254740992e0 33554432"
    ),
    *terms_in(
        "0.999999999999999999999999 0.1000000000000000000001 -2.5000000000000000000001 131072.000244140625e0"
    ),
    *[
        "9" * 37,
        "9" * 30 + "." + "9" * 36,
        "0." + "0" * 35 + "1",
        '"5\n"',
        '"true"',
        '"1999-02-29"',
        '"a\0b"',
    ],
    *terms_in("""5.^decimal 2147483648^int 1900-02-29^date 0000-01-01^date 2024^gYear 0.1^double 1e-40^float
        +INF^double 5^float 1e10^float 2024-01-01T00:00:00.1234567^dateTime 2024-01-01T00:00:00^dateTime"""),
]


def terms_of(awkward, groups):
    terms = [awkward[each] for name in groups.split() for each in GROUPS[name]]
    return list(dict.fromkeys([*terms, *sorted(USUAL, key=str), *ODD]))


def are_usual(row):
    return set(row) <= USUAL


def sql_calls(names, arguments):
    return [f"rdf_{name}({arguments})" for name in names.split()]


all_spark = pytest.mark.all_spark


@pytest.mark.parametrize(
    "names",
    [
        "eq lt",
        "add divide",
        pytest.param("le least greatest", marks=all_spark),
        pytest.param("subtract multiply mod", marks=all_spark),
        pytest.param("concat contains strstarts strends strbefore strafter", marks=all_spark),
    ],
)
def test_quick_forms_of_two_terms(run, awkward, names):
    is_arithmetic = names.startswith(("add", "subtract"))
    terms = terms_of(awkward, "numbers" if is_arithmetic else ANY)
    usual = USUAL - set(USUAL_MOMENTS) if is_arithmetic else USUAL
    rows = list(itertools.product(terms, repeat=2))
    assert_agreement(run, sql_calls(names, "a, b"), rows, usual.issuperset)


def cast_calls(names):
    return [f"rdf_cast(a, '<{XSD}{name}>')" for name in names.split()]


@pytest.mark.parametrize(
    "call_list",
    [
        sql_calls("ebv is_numeric is_double to_double text str lang datatype strlen", "a"),
        pytest.param(
            sql_calls("negate plus abs ceil floor round to_decimal", "a"), marks=all_spark
        ),
        pytest.param(
            sql_calls("ucase lcase encode_for_uri md5 sha1 sha256 sha384 sha512", "a"),
            marks=all_spark,
        ),
        pytest.param(
            sql_calls("year month day hours minutes seconds tz timezone", "a"), marks=all_spark
        ),
        pytest.param(cast_calls("boolean integer long int double date dateTime"), marks=all_spark),
    ],
    ids=["terms", "numbers", "strings", "dates", "casts"],
)
def test_quick_forms_of_one_term(run, awkward, call_list):
    assert_agreement(
        run, call_list, [(each,) for each in terms_of(awkward, ANY + " texts")], are_usual
    )


@all_spark
def test_quick_forms_that_print_numbers(run, awkward):
    doubles = [typed(repr(d), name) for d in random_doubles(400) for name in ("double", "float")]
    rows = [(each,) for each in terms_of(awkward, ANY + " texts") + doubles]
    call_list = ["rdf_negate(a)", *cast_calls("string decimal float double")]
    assert_agreement(run, call_list, rows, (USUAL - {"-0e0"}).issuperset)


@all_spark
def test_quick_forms_that_make_terms(run, awkward):
    datatypes = [f"<{XSD}{name}>" for name in ("string", "int", *BARE)]
    seconds = [awkward[each] for name in ("tags", "ranges", "positions") for each in GROUPS[name]]
    firsts = terms_of(awkward, "strings texts tags references")
    firsts += [f'"{awkward[each][1:-1]}"' for each in GROUPS["iris"]]
    call_list = sql_calls("strlang strdt langmatches substr", "a, b")
    call_list += ["rdf_substr3(a, b, '2')", "rdf_substr3(a, '2', b)", "rdf_substr3(a, b, b)"]
    rows = list(itertools.product(firsts, [*seconds, *datatypes, None]))
    assert_agreement(run, call_list, rows, lambda row: row[1] in ("1", "2", None))
    call_list = [f"rdf_iri(a, '{BASE}')", "rdf_iri(a, NULL)"]
    assert_agreement(run, call_list, [(each,) for each in firsts], lambda row: "org/" in str(row))


@all_spark
def test_quick_forms_of_patterns(run, awkward):
    quick = VALUES["forms"].QUICK_FORMS
    patterns = [literal(awkward[each]) for each in GROUPS["patterns"]]
    choices = [("regex", [p, literal(flags)]) for p in patterns for flags in ('""', '"smi"')]
    choices += [("replace", [p, literal('"<$0$1\\$2>"'), literal('""')]) for p in patterns]
    call_list = [
        f"rdf_{name}(a, {', '.join(rest)})"
        for name, rest in choices
        if quick[f"rdf_{name}"]("a", *rest)
    ]
    assert len(call_list) > len(choices) / 2
    rows = [(awkward[each],) for name in ("subjects", "strings") for each in GROUPS[name]]
    assert_agreement(run, call_list, rows, lambda row: row[0].isascii())


def test_quick_keys_sort_and_tie_as_exact_ones(run, awkward):
    terms = terms_of(awkward, ANY)
    keys = "rdf_order(a) AS o, rdf_rank(a) AS r, rdf_bucket(a) AS h"
    (known,) = run(
        [(each,) for each in terms],
        ("quick", f"SELECT a FROM terms WHERE {caught('rdf_order(a)')} IS NOT NULL"),
    )
    terms = [each for (each,) in known]
    assert {*USUAL, "0.999999999999999999999999", "9007199254740993"} <= set(terms)
    ranks = ", ".join(f"dense_rank() OVER (ORDER BY {key})" for key in "or")
    sql = f"SELECT a, {ranks}, h FROM (SELECT n, a, {keys} FROM terms) ORDER BY n"
    quick, exact = run(known, ("quick", sql), ("exact", sql))
    assert [row[:3] for row in quick] == [row[:3] for row in exact]
    pairs = itertools.combinations(quick, 2)
    assert [(a, b) for a, b in pairs if EXACT["eq"](a[0], b[0]) and a[3] != b[3]] == []


def test_quick_sums_are_the_exact_ones(run):
    draw = random.Random(1)
    doubles = [f"{draw.uniform(-1, 1) * 10 ** draw.randint(-9, 12):.17e}" for _ in range(200)]
    decimals = [f"{draw.uniform(-1e12, 1e12):.3f}" for _ in range(20)] + [
        "0.333333333333333333333333"
    ]
    integers = ["9223372036854775807", "-5", typed("5", "int"), None]
    pools = [
        doubles,
        [*doubles, "3", "1.0"],
        decimals + integers,
        integers,
        [typed("0.1", "float"), "2"],
    ]
    groups = [draw.choices(pool, k=draw.randint(1, 6)) for pool in pools for _ in range(60)]
    groups += [
        [None],
        ["1", '"x"'],
        ["1e0", "-1e0"],
        ["-0e0"],
        ["0.5", "-0.5"],
        ["1e0", f"{2**-53!r}", f"{2**-100!r}"],
    ]
    rows = [(each, f"{n:03}") for n, group in enumerate(groups) for each in group]
    grouped, running = run(
        rows,
        ("quick", "SELECT rdf_sum(collect_list(t.`a`)) FROM terms t GROUP BY b ORDER BY b"),
        (
            "quick",
            "SELECT rdf_sum(collect_list(a) OVER w1) FROM terms WINDOW w1 AS (PARTITION BY b ORDER BY n) ORDER BY n",
        ),
    )

    def total(terms):
        return [EXACT["sum"](list(filter(None, terms)))]

    assert grouped == [total(group) for group in groups]
    assert running == [total(group[: n + 1]) for group in groups for n in range(len(group))]


def test_functions_on_doubles_give_the_embedded_stores_terms(run, oracle):
    texts = terms_in(
        "0 -0 1 -1 2 -2 0.5 -0.5 3 1e7 1e-4 2e23 1e300 5.9604644775390625E-8 INF -INF NaN"
    )
    terms = [typed(text, "double") for text in texts]
    forms = {"SQRT(?a)": "rdf_sqrt(x)", "LN(?a)": "rdf_ln(x)", "EXP(?a)": "rdf_exp(x)"}
    for text, each in zip(texts, terms, strict=True):
        if text in ("0", "-0", "-1", "0.5", "INF", "NaN"):
            forms[f"?a / {each}"] = f"rdf_quotient(x, double('{text}'))"
            forms[f"POW(?a, {each})"] = f"rdf_pow(x, double('{text}'))"
    columns = ", ".join(f"rdf_from_double({form})" for form in forms.values())
    sql = f"SELECT {columns} FROM (SELECT n, double(a) AS x FROM terms) ORDER BY n"
    (ours,) = run([(text,) for text in texts], ("exact", sql))
    theirs = embedded_answers(oracle, list(forms), terms)
    for text, our_row, their_row in zip(texts, ours, theirs, strict=True):
        for form, a, b in zip(forms, our_row, their_row, strict=True):
            # Java's logarithms and powers may differ from the C library's in the last bit.
            is_close = (
                a != b and form[0] in "LEP" and math.isclose(float(a), float(b), rel_tol=3e-16)
            )
            assert a == b or (is_close and float(a) != float(b)), (form, text)


def test_calls_stand_anywhere_in_a_statement(run):
    nest = "a"
    for step in range(10):
        nest = f"rdf_{('add', 'multiply')[step % 2]}({nest}, '2')"
    statements = {
        f"SELECT {nest}, 'rdf_add(a, \\'b)' AS `rdf_str(` FROM terms WHERE rdf_lt(a, '2')": [
            ["156", "rdf_add(a, 'b)"]
        ],
        "SELECT rdf_str(b), rdf_negate(max_by(a, rdf_order(a))) FROM terms GROUP BY rdf_str(b) HAVING rdf_lt('1', string(count(*)))": [
            ['"x"', "-10"]
        ],
        "SELECT l.a, rdf_add(NULL, l.a), rdf_concat(NULL, NULL) FROM terms l JOIN terms r ON rdf_bucket(l.a) = rdf_bucket(r.b) AND rdf_eq(l.a, r.b)": [
            ["10", None, None]
        ],
        "SELECT rank() OVER (PARTITION BY rdf_is_numeric(b) ORDER BY rdf_rank(a)) FROM terms ORDER BY n": [
            [1],
            [2],
            [1],
        ],
    }
    rows = [("1", '"x"'), ("10", '"x"'), ("2", "1e1")]
    assert run(rows, *(("quick", sql) for sql in statements)) == list(statements.values())


def test_giving_up_and_limits_are_told_apart(run):
    later = "SELECT rdf_add(a, b) FROM terms"
    answers = run(
        [(typed("2024-01-31", "date"), typed("P1M", "duration"))],
        ("quick", later),
        ("exact", later),
        (
            "quick",
            "SELECT rdf_math_pi(), rdf_regex('\"aa\"', '\"(a)\\\\1\"', '\"\"'), rdf_sum(array_distinct(collect_list(string(n)))) FROM terms",
        ),
        ("quick", "SELECT rdf_math_pow('10', '200000')"),
    )
    assert answers[:3] == [
        "gave up",
        [[typed("2024-02-29", "date")]],
        [["3.141592653589793e0", True, "0"]],
    ]
    assert (
        answers[3]
        == "a number has grown past 100000 digits; round it, or compute with `xsd:double`"
    )
