"""The embedded store gives the very terms that Fuseki gives, but for the listed departures."""

import itertools
import json
import math
import re
import struct
from functools import partial
from http.client import IncompleteRead
from urllib.error import HTTPError

import pytest

from support.cases import read_cases
from support.programs import ROOT, output, sparqalc
from support.rows import PROLOGUE, XSD
from support.value_calls import EXTREMES, FAMILIES, GROUPS, NAMESPACES, Family, sections

PREFIXES = "".join(f"PREFIX {name}: <{iri}> " for name, iri in NAMESPACES.items())
HEAD = "BASE <http://example.org/a/b?c> " + PROLOGUE + PREFIXES
CASES = read_cases("values")
DEPARTURES = sections("values-departures.txt")
TERMS = list(dict.fromkeys(term for terms in GROUPS.values() for term in terms))
DATA = "".join(f":t{index} :id {index} ; :term {term} .\n" for index, term in enumerate(TERMS))
DATA += "".join(f":{name} :has :t{TERMS.index(t)} .\n" for name in GROUPS for t in GROUPS[name])


def turtle(cell):
    """A cell of SPARQL JSON, with nothing of its spelling lost."""
    if cell is None:
        return "error"
    if cell["type"] != "literal":
        return f"<{cell['value']}>" if cell["type"] == "uri" else "_:node"
    text = json.dumps(cell["value"], ensure_ascii=False)
    if "xml:lang" in cell:
        return f"{text}@{cell['xml:lang']}"
    datatype = cell.get("datatype", XSD + "string").replace(XSD, "xsd:")
    bare = {"xsd:boolean": "true|false", "xsd:integer": r"-?\d+", "xsd:decimal": r"-?\d+\.\d+"}
    if datatype in bare and re.fullmatch(bare[datatype], cell["value"]):
        return cell["value"]
    return text if datatype == "xsd:string" else f"{text}^^{datatype}"


def solutions(document):
    return json.loads(document)["results"]["bindings"]


def query_of(family, wrap="{}"):
    patterns = [
        f"{{ SELECT DISTINCT ?{name} ?id{name} {{ VALUES ?group {{ :{' :'.join(groups.split())} }} "
        f"?group :has ?node . ?node :id ?id{name} ; :term ?{name} }} }}"
        for name, groups in zip(family.variables, family.arguments, strict=True)
    ]
    keys = " ".join(f"?id{name}" for name in family.variables)
    expressions = [wrap.format(expression) for expression in family.expressions]
    if family.is_grouped and len(family.arguments) == 2:
        patterns.append("VALUES ?first { true false } BIND(IF(?first, ?a, ?b) AS ?each)")
        expressions = [expression.replace("?a, ?b", "?each") for expression in expressions]
    columns = " ".join(f"({e} AS ?r{index})" for index, e in enumerate(expressions))
    grouping = f"GROUP BY {keys}" if family.is_grouped else ""
    return f"{HEAD} SELECT {keys} {columns} {{ {' '.join(patterns)} }} {grouping}"


def call_of(expression, arguments):
    return re.sub(r"\?([a-d])\b", lambda match: arguments["abcd".index(match[1])], expression)


def answers(family, document):
    """For each call, written out with its arguments, its result."""
    found = {}
    for row in solutions(document):
        arguments = [TERMS[int(row[f"id{name}"]["value"])] for name in family.variables]
        for index, expression in enumerate(family.expressions):
            found[call_of(expression, arguments)] = turtle(row.get(f"r{index}"))
    assert len(found) == len(family.rows()) * len(family.expressions)
    return found


def ask_jena(fuseki, family):
    try:
        return answers(family, fuseki.query(query_of(family)))
    except (HTTPError, IncompleteRead, json.JSONDecodeError):
        # Some errors, such as 1 / 0.0, abort Jena's whole query unless they happen in a FILTER.
        guarded = "IF(EXISTS {{ FILTER(isLITERAL({0}) || true) }}, {0}, ?error)"
        return answers(family, fuseki.query(query_of(family, guarded)))


def is_alike(call, ours, theirs):
    """The same term, but for the last digits that depend on the version of Java or of libm."""
    if ours == theirs:
        return True
    a, b = (
        re.fullmatch(r'"(-?[\d.]+(?:[eE]-?\d+)?)"\^\^xsd:(float|double)', t) for t in (ours, theirs)
    )
    if not (a and b and a[2] == b[2]):
        return False
    x, y = float(a[1]), float(b[1])
    if call.startswith("math:") and x != y:
        return abs(x - y) <= math.ulp(x)
    form = "f" if a[2] == "float" else "d"
    return "E" in a[1] and len(a[1]) < len(b[1]) and struct.pack(form, x) == struct.pack(form, y)


def unexplained(title, ours, theirs):
    """The calls that differ without a reason, and the reasons that no call needs."""
    differing = {c: (ours[c], theirs[c]) for c in ours if not is_alike(c, ours[c], theirs[c])}
    needless = []
    for line in filter(None, DEPARTURES.get(title, "").splitlines()):
        pattern = re.compile(".*".join(map(re.escape, line.split("…"))))
        explained = [call for call in differing if pattern.fullmatch(f"{call} => {ours[call]}")]
        needless += [] if explained else [line]
        for call in explained:
            del differing[call]
    return differing, needless


def ask_embedded(embedded, query):
    embedded.load(DATA)
    if "ADJUST" in query:
        # The engine has this keyword of SPARQL 1.2 and the language has not, so it goes in a plan.
        source = query.replace("ADJUST", "<urn:example:adjust>")
        plan = output(sparqalc("--target", "embedded", source=source))
        query = plan.replace("<urn:example:adjust>", "ADJUST")
    return output(embedded.run(source=query))


@pytest.fixture(scope="module")
def jena(open_store):
    fuseki = open_store("fuseki")
    fuseki.update(f"{HEAD} DROP ALL; INSERT DATA {{ {DATA} }}")
    yield fuseki
    fuseki.clear()


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.title)
def test_answers_are_jenas(embedded, jena, family):
    ours = answers(family, ask_embedded(embedded, query_of(family)))
    differing, needless = unexplained(family.title, ours, ask_jena(jena, family))
    lines = [f"{call} => {a}, but Jena has {b}" for call, (a, b) in differing.items()]
    assert not differing, "\n".join(lines[:60])
    assert not needless


def in_order(ask, groups, key):
    query = query_of(Family("", [], [groups])) + f" ORDER BY {key}"
    return [TERMS[int(row["ida"]["value"])] for row in solutions(ask(query))]


@pytest.mark.parametrize("key", ["?a", "DESC(?a)"])
def test_order_is_jenas_where_jena_has_one(embedded, jena, key):
    groups = "numbers edges strings others"
    ours = in_order(partial(ask_embedded, embedded), groups, key)
    assert ours == in_order(jena.query, groups, key)


def test_order_agrees_with_min_on_every_pair(embedded):
    least = answers(EXTREMES, ask_embedded(embedded, query_of(EXTREMES)))
    order = in_order(partial(ask_embedded, embedded), EXTREMES.arguments[0], "?a")
    for a, b in itertools.combinations(order, 2):
        assert least[f"MIN({a}, {b})"] == least[f"MIN({b}, {a})"] == least[f"MIN({a}, {a})"]


def test_every_departure_has_a_family():
    assert set(DEPARTURES) <= {family.title for family in FAMILIES}


def test_every_function_is_tried():
    def names(file, table, prefix=""):
        source = (ROOT / "engine/values/src" / file).read_text(encoding="utf-8")
        body = re.search(rf"{table}.*?^ *(\];|_ => return None)", source, flags=re.S | re.M)[0]
        found = {prefix + name for name in re.findall(r'^ +\(?"([\w-]+)"', body, flags=re.M)}
        assert found
        return found

    defined = names("functions/sparql.rs", "FUNCTIONS") | names("xsd.rs", "pub fn of", "xsd:")
    defined |= names("functions/xpath.rs", "FUNCTIONS", "fn:")
    defined |= names("functions/xpath.rs", "MATH", "math:")
    defined |= names("functions/jena.rs", "FUNCTIONS", "afn:")
    texts = [expression for family in FAMILIES for expression in family.expressions]
    texts += [case.source for case in CASES if case.title == "casts that Jena lacks"]
    called = re.findall(r"([\w:-]+)\(", " ".join(texts))
    assert defined - {name if ":" in name else name.upper() for name in called} == set()


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.title)
def test_case(embedded, case, level):
    embedded.load(case.data)
    rows = embedded.rows(PREFIXES + case.source, level, *case.flags)
    assert case.holds_for(rows), rows


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ("math:pow(?n, 200000)", "100000 digits"),
        ("math:pow(?n, 99999) * math:pow(?n, 99999)", "100000 digits"),
        (r'REGEX(STR(math:pow(?n, 60)), "^1(0*)*\\1x")', "backtracks too much"),
        ("afn:nothing(?n)", "function#nothing"),
        ("math:sqrt(?n, 2)", "takes 1 argument, not 2"),
    ],
)
def test_what_cannot_be_answered_fails_the_run(embedded, expression, message):
    embedded.load(":a :n 10 .")
    run = embedded.run(source=f"{HEAD} SELECT ?n {{ :a :n ?n FILTER({expression}) }}")
    assert run.returncode != 0
    assert message in run.stderr
