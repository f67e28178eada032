"""Telling in SQL the kind of a term, if it is one that the quick forms cover.

A term that has been read is a struct: `x` is the term, `t` its text and `k` its kind.
"""

import re
import string

from .sql_pieces import GIVE_UP, XSD_SUFFIX, sql_let, sql_matches, sql_replace

# The bitwise OR of two numbers' kinds is the kind that they are promoted to.
AN_INTEGER, A_DECIMAL, A_FLOAT, A_DOUBLE = 0, 1, 3, 7
A_BLANK, AN_IRI, A_STRING, A_TAGGED, A_BOOLEAN, A_YEAR, A_DATETIME, A_DATE, AN_UNKNOWN = range(
    8, 17
)

XSD_PATTERN = re.escape(f'"{XSD_SUFFIX}')
# Java would read an exact -0 as the double -0e0.
NO_NEGATIVE_ZERO = r'(?!"?-[0.]+(?:"|$))'
# Each stays within the bounds of its types.
USUAL_DIGITS = {
    "int": r"[+-]?1?\d{1,9}",
    "long": r"[+-]?[0-8]?\d{1,18}",
    "nonNegativeInteger": r"\d{1,37}",
    "positiveInteger": r"[1-9]\d{0,36}",
    "(?:negative|nonPositive)Integer": r"-\d{1,37}",
    "short": r"[+-]?[12]?\d{1,4}",
    "byte": r"[+-]?\d\d?",
    "unsignedLong": r"\d{1,19}",
    "unsignedInt": r"[1-3]?\d{1,9}",
    "unsignedShort": r"[1-5]?\d{1,4}",
    "unsignedByte": r"1?\d\d?",
}
TYPED_DIGITS = "|".join(f"{digits}{XSD_PATTERN}{name}>" for name, digits in USUAL_DIGITS.items())
FLOATING_PATTERN = r"(?:[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|-?INF|NaN)"
USUAL_NUMBERS = {
    AN_INTEGER: rf'^{NO_NEGATIVE_ZERO}(?:[+-]?\d{{1,37}}+|"(?:{TYPED_DIGITS}))$',
    A_DECIMAL: rf"^{NO_NEGATIVE_ZERO}(?:[+-]?\d{{0,30}}+\.\d{{1,36}}+"
    rf'|"[+-]?\d{{1,30}}{XSD_PATTERN}decimal>)$',
    A_DOUBLE: rf'^(?:[-+.0-9]++[eE]|"{FLOATING_PATTERN}{XSD_PATTERN}double>$)',
    A_FLOAT: rf'^"{FLOATING_PATTERN}{XSD_PATTERN}float>$',
}
ANY_VALUE = rf"^[-+.\d]|{XSD_PATTERN}(?!anyURI>)"
ANY_NUMBER = rf"^[-+.\d]|{XSD_PATTERN}(?:\w*(?i:int|long|short|byte)\w*|decimal|float|double)>$"

USUAL_YEAR = r"(?!-0000)-?\d{4}"
LEAP_YEAR = r"(?:\d\d(?:0[48]|[2468][048]|[13579][26])|(?:[02468][048]|[13579][26])00)"
USUAL_DAY = (
    rf"{USUAL_YEAR}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)"
    rf"|(?:0[13578]|1[02])-31|(?<={LEAP_YEAR}-)02-29)"
)
USUAL_TIME = r"T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,6})?"
USUAL_ZONE = r"(?:Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))"
USUAL_MOMENTS = {
    A_DATETIME: f'^"{USUAL_DAY}{USUAL_TIME}{USUAL_ZONE}?{XSD_PATTERN}dateTime>$',
    A_DATE: f'^"{USUAL_DAY}{USUAL_ZONE}?{XSD_PATTERN}date>$',
    A_YEAR: f'^"{USUAL_YEAR}{XSD_PATTERN}gYear>$',
}


def sql_spelling(term: str) -> str:
    """The text of an IRI or of a literal in quotes."""
    suffix = f"IF(startswith({term}, '<'), '', {sql_suffix(term)})"
    return f"substr({term}, 2, length({term}) - length({suffix}) - 2)"


def sql_any_spelling(term: str) -> str:
    return f"IF(ascii({term}) IN (34, 60), {sql_spelling(term)}, {term})"


def sql_suffix(term: str) -> str:
    """What follows the closing quote, or the whole of a term that has none."""
    return f"""substring_index({term}, '"', -1)"""


def sql_numeral(term: str) -> str:
    """The text of a number."""
    return f"""btrim(substring_index({term}, '^', 1), '"')"""


def _kind_branches(term: str, patterns: dict[int, str]) -> str:
    return " ".join(f"WHEN {sql_matches(term, p)} THEN {kind}" for kind, p in patterns.items())


def sql_number_kind(term: str, unusual: str = ANY_NUMBER) -> str:
    """NULL for a term that is no number."""
    branches = _kind_branches(term, USUAL_NUMBERS)
    return f"CASE {branches} WHEN {sql_matches(term, unusual)} THEN {GIVE_UP} END"


def number_reader(unusual: str = ANY_NUMBER) -> str:
    return f"x -> struct(x AS x, {sql_numeral('x')} AS t, {sql_number_kind('x', unusual)} AS k)"


NUMBER_READER = number_reader()
TERM_READER = f"""x -> struct(x AS x, {sql_any_spelling("x")} AS t, CASE
    WHEN startswith(x, '<') THEN {AN_IRI} WHEN startswith(x, '_') THEN {A_BLANK}
    WHEN endswith(x, '"') THEN {A_STRING} WHEN x IN ('true', 'false') THEN {A_BOOLEAN}
    WHEN startswith({sql_suffix("x")}, '@') THEN {A_TAGGED}
    {_kind_branches("x", USUAL_NUMBERS | USUAL_MOMENTS)}
    WHEN {sql_matches("x", ANY_VALUE)} THEN {GIVE_UP}
    WHEN x IS NOT NULL THEN {AN_UNKNOWN} END AS k)"""


def with_read(reader: str, body: str, a: str, b: str | None = None) -> str:
    """The body, in which `a` is a term that has been read, or `p[0]` and `p[1]` are two."""
    if b is None:
        return f"transform(transform(array({a}), {reader}), a -> {body})[0]"
    return sql_let(body, p=f"transform(array({a}, {b}), {reader})")


def sql_instant(text: str) -> str:
    """Microseconds on the time line, where a missing zone is the session's, UTC."""
    midnight = sql_replace(text, r"^(-?.{4}-..-..)(?!T)", "$1T00:00:00")
    return f"unix_micros(timestamp({midnight}))"


def sql_ascii_lower(text: str) -> str:
    return f"translate({text}, '{string.ascii_uppercase}', '{string.ascii_lowercase}')"
