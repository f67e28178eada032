"""Casts of usual terms to the usual types, in SQL."""

from .forms import quick_form
from .number_spelling import DECIMAL_SPELLING, FLOATING_SPELLING
from .sql_pieces import GIVE_UP, constant_in, sql_let, sql_matches, sql_replace, sql_typed
from .term_parts import BARE_SPELLINGS, XSD_IRI
from .usual_numbers import sql_decimal_term, sql_double, sql_integer, sql_whole_part
from .usual_terms import (
    A_BOOLEAN,
    A_DATE,
    A_DATETIME,
    A_DECIMAL,
    A_DOUBLE,
    A_STRING,
    AN_INTEGER,
    AN_IRI,
    TERM_READER,
    USUAL_DIGITS,
    USUAL_MOMENTS,
    with_read,
)


def _spelt_whole(text: str, pattern: str) -> str:
    return sql_matches(text, rf"^(?:{pattern})\z")


def _printed_double(beyond: str) -> str:
    """Its digits with no exponent. Of two that are as near, Java and a cast may pick either."""
    is_sure = f"""abs(d) > 1e-6 AND abs(d) < {beyond}
        AND (length(string(d)) < 17 OR d * {2**26}e0 % 1e0 != 0e0)"""
    digits = sql_decimal_term("string(CAST(d AS DECIMAL(38, 23)))")
    body = f"CASE WHEN string(d) = '0.0' THEN '0.0' WHEN {is_sure} THEN {digits} ELSE {GIVE_UP} END"
    return sql_let(body, d=sql_double("a"))


def _cast_branches(of_numbers: str, of_boolean: str, pattern: str, of_text: str = "a.t") -> str:
    """The text of the result. Any other literal is read as a string is."""
    has_space = sql_matches("a.t", r"^\s|\s\z")
    return f"""CASE {of_numbers} WHEN a.k = {A_BOOLEAN} THEN {of_boolean}
        WHEN a.k <= {AN_IRI} THEN NULL WHEN {_spelt_whole("a.t", pattern)} THEN {of_text}
        WHEN {has_space} THEN {GIVE_UP} END"""


def _bare_if_it_can_be(text: str, name: str) -> str:
    is_bare = _spelt_whole("t", BARE_SPELLINGS[name])
    return sql_let(f"IF({is_bare}, t, {sql_typed('t', name)})", t=text)


def _cast_to_integer(name: str) -> str:
    double = sql_double("a")
    of_numbers = f"""WHEN a.k = {AN_INTEGER} THEN a.t
        WHEN a.k = {A_DECIMAL} THEN string({sql_whole_part("a.t")})
        WHEN a.k <= {A_DOUBLE}
        THEN IF(abs({double}) < 9.2e18, string(bigint({double})), {GIVE_UP})"""
    text = _cast_branches(of_numbers, "IF(a.t = 'true', '1', '0')", BARE_SPELLINGS["integer"])
    if name == "integer":
        return text
    is_unusual = f"NOT {_spelt_whole('t', USUAL_DIGITS[name])}"
    return sql_let(f"IF({is_unusual}, {GIVE_UP}, {sql_typed('t', name)})", t=text)


def _cast_to_decimal() -> str:
    of_numbers = f"""WHEN a.k <= {A_DECIMAL} THEN a.t
        WHEN a.k <= {A_DOUBLE} THEN {_printed_double("1e15")}"""
    text = _cast_branches(of_numbers, "IF(a.t = 'true', '1.0', '0.0')", DECIMAL_SPELLING)
    return _bare_if_it_can_be(text, "decimal")


def _cast_to_floating(name: str) -> str:
    # The spelling stays if it reads as the same number.
    stays = f"a.k <= {A_DECIMAL} OR {name}(a.t) = {name}({sql_double('a')})"
    widened = f"IF(abs(float(a.t)) >= 1e-3, concat({_printed_double('1e7')}, 'e0'), {GIVE_UP})"
    otherwise = widened if name == "double" else GIVE_UP
    of_numbers = f"WHEN a.k <= {A_DOUBLE} THEN IF({stays}, a.t, {otherwise})"
    text = _cast_branches(of_numbers, "IF(a.t = 'true', '1.0E0', '0.0E0')", FLOATING_SPELLING)
    return _bare_if_it_can_be(text, name) if name == "double" else sql_typed(text, name)


def _cast_to_boolean() -> str:
    of_numbers = f"WHEN a.k <= {A_DOUBLE} THEN string(nanvl({sql_double('a')}, 0) != 0)"
    return _cast_branches(of_numbers, "a.t", "true|false|1|0", "string(a.t IN ('true', '1'))")


def _cast_to_string() -> str:
    decimal = sql_decimal_term(sql_replace("a.t", r"^\+?(-?)(\d*)\.?(\d*)$", "$10$2.$30"))
    number = f"""CASE a.k WHEN {A_DECIMAL} THEN {decimal}
        WHEN {A_DOUBLE} THEN {_printed_double("1e6")} ELSE {GIVE_UP} END"""
    moment = sql_replace(
        sql_replace("a.t", r"[+-]00:00$", "Z"), r"(?:(\.\d*[1-9])|\.)0*(?!\d)", "$1"
    )
    text = f"""CASE WHEN a.k = {AN_INTEGER} THEN string({sql_integer("a.t")})
        WHEN a.k <= {A_DOUBLE} THEN {sql_replace(number, "[.]0$")}
        WHEN a.k = {A_DATETIME} THEN {moment} WHEN a.k >= {AN_IRI} THEN a.t END"""
    return f"""concat('"', {text}, '"')"""


def _cast_to_moment(name: str, kind: int) -> str:
    day = r"^(-?.{4}-..-..)(?:T[\d:.]+)?"
    other = sql_replace("a.t", day, "$1T00:00:00" if kind == A_DATETIME else "$1")
    read = sql_typed("a.t", name)
    may_be_one = sql_matches(
        "a.t", r"^\s*-?\d{4,}-\d\d-\d\d" + ("T" if kind == A_DATETIME else "(?!T)")
    )
    return f"""CASE WHEN a.k = {kind} THEN a.x
        WHEN a.k IN ({A_DATETIME}, {A_DATE}) THEN {sql_typed(other, name)}
        WHEN a.k = {A_STRING} AND {may_be_one}
        THEN IF({sql_matches(read, USUAL_MOMENTS[kind])}, {read}, {GIVE_UP}) END"""


@quick_form("rdf_cast")
def quick_cast(term: str, datatype: str) -> str | None:
    match name := (constant_in(datatype) or "").removeprefix(f"<{XSD_IRI}").removesuffix(">"):
        case "string":
            body = _cast_to_string()
        case "boolean":
            body = _cast_to_boolean()
        case "decimal":
            body = _cast_to_decimal()
        case "float" | "double":
            body = _cast_to_floating(name)
        case "date" | "dateTime":
            body = _cast_to_moment(name, A_DATE if name == "date" else A_DATETIME)
        case _ if name == "integer" or name in USUAL_DIGITS:
            body = _cast_to_integer(name)
        case _:
            return None
    return with_read(TERM_READER, body, term)
