"""Every operator, function, cast and aggregate, and the groups of terms to try it on."""

import itertools
import re
from dataclasses import dataclass

from support.programs import ROOT

NAMESPACES = {
    "fn": "http://www.w3.org/2005/xpath-functions#",
    "math": "http://www.w3.org/2005/xpath-functions/math#",
    "afn": "http://jena.apache.org/ARQ/function#",
    "old": "http://jena.hpl.hp.com/ARQ/function#",
}


def sections(name):
    """The lines under each `[heading]` of a file in tests/cases, without comments."""
    text = (ROOT / "tests/cases" / name).read_text(encoding="utf-8")
    _, *parts = re.split(r"^\[(.*)\]\n", re.sub(r"^#.*\n", "", text, flags=re.M), flags=re.M)
    return dict(zip(parts[::2], map(str.strip, parts[1::2]), strict=True))


GROUPS = {
    name: re.findall(r'"(?:[^"\\]|\\.)*"\S*|\S+', terms)
    for name, terms in sections("values-terms.txt").items()
}
ANY = "numbers moments parts edges durations strings others"
TIMES = "moments parts edges durations others"
TEXTS = "strings others"


@dataclass
class Family:
    """Expressions in ?a, ?b and so on, and for each variable the names of some groups."""

    title: str
    expressions: list
    arguments: list
    # Whether each expression is an aggregate, over a group that has one row for each argument.
    is_grouped: bool = False

    @property
    def variables(self):
        return "abcd"[: len(self.arguments)]

    def rows(self):
        choices = [[t for name in names.split() for t in GROUPS[name]] for names in self.arguments]
        return list(itertools.product(*map(dict.fromkeys, choices)))


def calls(title, names, *arguments):
    variables = ", ".join(f"?{name}" for name in "abcd"[: len(arguments)])
    return Family(title, [f"{name}({variables})" for name in names.split()], arguments)


def operators(title, signs, *arguments):
    return Family(title, [f"?a {sign} ?b" for sign in signs.split()], arguments)


def prefixed(prefix, names):
    return " ".join(f"{prefix}:{name}" for name in names.split()) + " "


def components(kind, fields):
    return prefixed("fn", " ".join(f"{field}-from-{kind}" for field in fields.split()))


CASTS = """string boolean decimal float double integer long int short byte negativeInteger
    nonPositiveInteger nonNegativeInteger positiveInteger unsignedLong unsignedInt unsignedShort
    dateTime date time gYear gYearMonth gMonth gMonthDay gDay duration yearMonthDuration
    dayTimeDuration anyURI"""
ADJUSTMENTS = """fn:adjust-dateTime-to-timezone fn:adjust-date-to-timezone
    fn:adjust-time-to-timezone afn:adjust-to-timezone"""
AGGREGATES = ["SUM", "AVG", "MIN", "MAX", "SAMPLE", "COUNT", "GROUP_CONCAT"]
EXTREMES = Family("extremes", ["MIN(?a, ?b)", "MAX(?a, ?b)"], [ANY, ANY], is_grouped=True)

# fmt: off
FAMILIES = [
    operators("comparisons", "= != < <= > >=", ANY, ANY),
    operators("arithmetic", "+ - * /", "numbers strings others", "numbers strings others"),
    operators("sums of times", "+ -", "moments durations others", "moments durations others"),
    operators("multiples of durations", "* /", "durations", "factors durations"),
    operators("logic", "&& ||", "factors others", "factors others"),
    Family("signs and truth", ["-?a", "+?a", "!?a", "IF(?a, 1, 2)", "?a IN (1, 'abc')"], [ANY]),
    calls("identity", "sameTerm", "numbers strings", "numbers strings"),
    calls("terms", "STR LANG DATATYPE isIRI isBLANK isLITERAL isNUMERIC fn:boolean fn:not fn:error", ANY),
    calls("IRIs", "IRI", "references others"),
    calls("names", "afn:localname afn:namespace old:localname", "iris others"),
    calls("tagging", "STRLANG", "strings", "tags"),
    calls("languages", "LANGMATCHES afn:langeq", "tags strings", "tags ranges"),
    Family("datatypes", [f"STRDT(?a, {name})" for name in ["xsd:integer", "xsd:string", ":unknown", "'x'"]], ["texts " + TEXTS]),
    calls("casts", prefixed("xsd", CASTS), ANY + " texts"),
    calls("constants", "math:pi afn:pi afn:e fn:implicit-timezone CONCAT"),
    calls("rounding", "ABS CEIL FLOOR ROUND afn:evenInteger " + prefixed("fn", "abs ceiling floor round round-half-to-even"), "numbers others"),
    calls("rounding to places", "fn:round fn:round-half-to-even", "roundable", "places"),
    calls("mathematics", prefixed("math", "exp log log10 sqrt sin cos tan asin acos atan") + "afn:sqrt", "numbers others"),
    calls("powers of ten", "math:exp10", "positions"),
    calls("powers", "math:pow math:atan2", "roundable positions", "positions"),
    calls("pairs of numbers", "afn:min afn:max fn:numeric-mod fn:numeric-integer-divide", "roundable", "roundable"),
    calls("pictures", "fn:format-number", "amounts", "pictures"),
    calls("formats", "afn:sprintf", "formats", "amounts"),
    calls("one string", "STRLEN UCASE LCASE ENCODE_FOR_URI MD5 SHA1 SHA256 SHA384 SHA512 afn:strlen afn:sha1sum "
          + prefixed("fn", "string-length upper-case lower-case encode-for-uri normalize-space normalize-unicode"), TEXTS + " factors"),
    calls("two strings", "CONCAT CONTAINS STRSTARTS STRENDS STRBEFORE STRAFTER "
          + prefixed("fn", "concat contains starts-with ends-with substring-before substring-after"), TEXTS, TEXTS),
    calls("joins", "afn:strjoin", "factors", "factors", "strings"),
    calls("normal forms", "fn:normalize-unicode", "strings", "forms"),
    calls("tails", "SUBSTR fn:substring afn:substr afn:substring", "subjects", "positions"),
    calls("substrings", "SUBSTR fn:substring afn:substr afn:substring", "subjects", "positions", "positions"),
    calls("matches", "REGEX fn:matches", "subjects", "patterns"),
    calls("matches with flags", "REGEX", "subjects", "patterns", "flags"),
    Family("what is replaced", ["REPLACE(?a, ?b, '<$0>')", "fn:replace(?a, ?b, '-', 'i')"], ["subjects", "patterns"]),
    Family("replacements", ["REPLACE(?a, '([a-z])([A-Z])', ?b)"], ["subjects", "replacements"]),
    calls("fields", "YEAR MONTH DAY HOURS MINUTES SECONDS TIMEZONE TZ", TIMES),
    calls("components", components("dateTime", "year month day hours minutes seconds timezone")
          + components("date", "year month day timezone") + components("time", "hours minutes seconds timezone")
          + components("duration", "years months days hours minutes seconds"), TIMES),
    calls("dates at times", "fn:dateTime", "moments", "moments"),
    calls("to UTC", ADJUSTMENTS, "moments parts"),
    calls("to a zone", ADJUSTMENTS + " ADJUST", "moments parts", "zones"),
    Family("one in a group", [f"{name}(?a)" for name in AGGREGATES], [ANY], is_grouped=True),
    Family("totals", ["SUM(?a, ?b)", "AVG(?a, ?b)", "COUNT(DISTINCT ?a, ?b)", "STRLEN(GROUP_CONCAT(?a, ?b))"], ["numbers others"] * 2, is_grouped=True),
    EXTREMES,
]
# fmt: on
