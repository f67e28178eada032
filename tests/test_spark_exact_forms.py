"""The exact forms of a Spark job's functions, against the embedded store."""

import itertools
import re
import sys

import pytest

from support.rows import XSD
from support.spark_values import (
    BASE,
    EXACT,
    VALUES,
    Limit,
    as_term,
    ask,
    embedded_answers,
    random_doubles,
    term,
    typed,
)
from support.value_calls import ANY, FAMILIES, GROUPS, Family, calls, prefixed
from test_values import HEAD, TERMS, query_of

pytest_plugins = ["support.spark_values"]

OPERATORS = {
    "=": "eq",
    "<": "lt",
    "<=": "le",
    "+": "add",
    "-": "subtract",
    "*": "multiply",
    "/": "divide",
}
SPECIAL_CALLS = {
    "-?a": EXACT["negate"],
    "+?a": EXACT["plus"],
    "IF(?a, 1, 2)": lambda a: {True: "1", False: "2", None: None}[EXACT["ebv"](a)],
    "isNUMERIC(?a)": EXACT["is_numeric"],
    "IRI(?a)": lambda a: EXACT["iri"](a, BASE),
    "SUM(?a)": lambda a: EXACT["sum"]([a]),
    "SUM(?a, ?b)": lambda a, b: EXACT["sum"]([a, b]),
    "MIN(?a, ?b)": lambda a, b: min(a, b, key=EXACT["order"]),
}
CONSTANTS = {
    "xsd:integer": f"<{XSD}integer>",
    "xsd:string": f"<{XSD}string>",
    ":unknown": "<http://example.org/unknown>",
}


def exact_form_of(expression):
    """What a job computes for an expression in ?a, ?b and ?c, if that is one of its functions."""
    if expression in SPECIAL_CALLS:
        return SPECIAL_CALLS[expression]
    if found := re.fullmatch(r"\?a (\S+) \?b", expression):
        return EXACT.get(OPERATORS.get(found[1]))
    if found := re.fullmatch(r"xsd:(\w+)\(\?a\)", expression):
        return lambda a: EXACT["cast"](a, f"<{XSD}{found[1]}>")
    found = re.fullmatch(r"([\w:-]+)\(([^(]*)\)", expression)
    name = found and re.sub("[:-]", "_", found[1].lower())
    if name not in EXACT or expression == "CONCAT()":
        return None
    words = [CONSTANTS.get(word, word.replace("'", '"')) for word in found[2].split(", ") if word]
    return lambda *terms: EXACT[name](
        *(terms["abc".index(word[1])] if word[0] == "?" else word for word in words)
    )


MORE_CASTS = "unsignedByte dateTimeStamp normalizedString token language Name NCName NMTOKEN hexBinary base64Binary"
MORE_FAMILIES = [
    calls("casts that Jena lacks", prefixed("xsd", MORE_CASTS), ANY + " texts tags"),
    calls("choices", "LEAST GREATEST", ANY, ANY),
    calls("remainders", "MOD", "numbers others", "numbers others"),
    calls("odd powers", "math:pow", "numbers", "factors positions"),
]
# Python has no tables of scripts, and no possessive repetition before 3.11.
BEYOND_REACH = {r'"\p{IsLatin}+"', *(['"t++l"'] if sys.version_info < (3, 11) else [])}


def covered(family):
    expressions = [each for each in family.expressions if exact_form_of(each)]
    return Family(family.title, expressions, family.arguments, family.is_grouped)


@pytest.mark.parametrize(
    "family",
    [family for family in map(covered, FAMILIES + MORE_FAMILIES) if family.expressions],
    ids=lambda family: family.title,
)
def test_exact_forms_give_the_embedded_stores_terms(oracle, awkward, family):
    rows = ask(oracle, query_of(family))
    assert len(rows) == len(family.rows())
    differing = []
    for index, expression in enumerate(family.expressions):
        form = exact_form_of(expression)
        for row in rows:
            terms = [awkward[TERMS[int(row[f"id{name}"]["value"])]] for name in family.variables]
            try:
                ours, theirs = as_term(form(*terms)), term(row.get(f"r{index}"))
            except Limit:
                assert BEYOND_REACH & set(terms), (expression, terms)
                continue
            if ours != theirs:
                differing.append(f"{expression} of {terms}: {ours}, not {theirs}")
    assert not differing, "\n".join(differing[:30])


def test_every_extension_function_is_tried():
    texts = " ".join(each for family in FAMILIES for each in family.expressions)
    tried = {re.sub("[:-]", "_", name.lower()) for name in re.findall(r"([\w:-]+)\(", texts)}
    assert {name for name in EXACT if name.startswith(("fn_", "afn_", "math_"))} <= tried


def test_floats_and_doubles_have_the_embedded_stores_digits(oracle):
    terms = [typed(repr(d), name) for d in random_doubles(200) for name in ("double", "float")]
    expressions = ["-?a", *(f"xsd:{name}(?a)" for name in ("string", "decimal", "float", "double"))]
    ours = [[exact_form_of(expression)(each) for expression in expressions] for each in terms]
    assert ours == embedded_answers(oracle, expressions, terms)


def test_ranks_are_those_of_a_window(oracle, awkward):
    rows = ask(
        oracle,
        HEAD + "SELECT ?term (DENSE_RANK() OVER (ORDER BY ?term) AS ?n) { ?node :term ?term }",
    )
    theirs = {term(row["term"]): int(row["n"]["value"]) for row in rows}
    keys = sorted({EXACT["rank"](each) for each in awkward.values()})
    assert {each: keys.index(EXACT["rank"](each)) + 1 for each in theirs} == theirs


def test_equal_terms_share_a_bucket(awkward):
    terms = [awkward[each] for name in ANY.split() for each in GROUPS[name]]
    buckets = {each: EXACT["bucket"](each) for each in terms}
    equal = [(a, b) for a, b in itertools.combinations(terms, 2) if EXACT["eq"](a, b)]
    assert len(equal) > 20
    assert [(a, b) for a, b in equal if buckets[a] != buckets[b]] == []
    assert len(set(buckets.values())) > len(terms) * 2 / 3


@pytest.mark.parametrize(
    ("name", "terms", "message"),
    [
        ("math_pow", ["10", "200000"], "100000 digits"),
        ("multiply", ["1" + "0" * 60000] * 2, "100000 digits"),
        ("add", [typed("2024", "gYear"), typed(f"P{10**19}Y", "duration")], "year has grown"),
        ("math_sqrt", ["1", "2"], "`math:sqrt` cannot take 2 arguments"),
        ("to_decimal", ["0.333333333333333333333333"], "18 after"),
        ("regex", ['"ab"', '"(?<=a+)b"', '""'], "look-behind"),
        ("regex", [f'"{"a" * 60}"', '"(a*)*b"', '""'], "backtracks too much"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_computed_is_a_limit(monkeypatch, name, terms, message):
    monkeypatch.setattr(VALUES["exact_regex"], "MOST_MATCHING_SECONDS", 0.05)
    with pytest.raises(Limit, match=message):
        EXACT[name](*terms)
