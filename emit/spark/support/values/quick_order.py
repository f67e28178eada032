"""Structs that sort as usual terms do, in SQL."""

from .forms import quick_form
from .sql_pieces import GIVE_UP, XSD_SUFFIX, sql_matches
from .usual_numbers import sql_double
from .usual_terms import (
    A_BLANK,
    A_DATE,
    A_DATETIME,
    A_DECIMAL,
    A_DOUBLE,
    A_TAGGED,
    A_YEAR,
    AN_INTEGER,
    AN_IRI,
    AN_UNKNOWN,
    TERM_READER,
    sql_ascii_lower,
    sql_instant,
    sql_suffix,
    with_read,
)


def _number_fields() -> str:
    """The nearest double, and how far a long integer or decimal is from that double's digits."""
    fits = sql_matches("a.t", r"^[+-]?(?!0*\.0{7})\d{0,8}\.\d{1,28}$")
    return f"""IF(a.k <= {A_DOUBLE}, {sql_double("a")} + 0e0, NULL), CASE
        WHEN a.k > {A_DECIMAL} OR length(a.t) <= 15 THEN 0BD
        WHEN a.k = {AN_INTEGER} AND abs(double(a.t)) < 9.2e18
        THEN CAST(bigint(a.t) - bigint(double(a.t)) AS DECIMAL(4, 0))
        WHEN {fits} THEN CAST(a.t AS DECIMAL(37, 28)) - CAST(double(a.t) AS DECIMAL(37, 28))
        ELSE {GIVE_UP} END"""


@quick_form("rdf_order")
def quick_order_key(term: str) -> str:
    # Numbers come between tagged strings and booleans, and years count as dateTimes.
    group = f"""CASE WHEN a.k <= {A_DOUBLE} THEN {2 * A_TAGGED + 1}
        WHEN a.k = {A_YEAR} THEN {2 * A_DATETIME} ELSE 2 * a.k END"""
    instant = f"IF(a.k IN ({A_YEAR}, {A_DATETIME}, {A_DATE}), {sql_instant('a.t')}, NULL)"
    tag = f"IF(a.k = {A_TAGGED}, {sql_ascii_lower(sql_suffix('a.x'))}, NULL)"
    # Any other bare term comes before those of its text and value, and so does its suffix.
    datatype = f"""CASE WHEN a.k = {AN_INTEGER} AND a.x = a.t THEN '{XSD_SUFFIX}integer'
        WHEN a.k <= {A_DOUBLE} OR a.k = {AN_UNKNOWN} THEN btrim({sql_suffix("a.x")}, '>') END"""
    key = f"struct({group}, {_number_fields()}, {instant}, {tag}, a.t AS t, {datatype})"
    return with_read(TERM_READER, f"IF(a.k IS NULL, NULL, {key})", term)


@quick_form("rdf_rank")
def quick_rank_key(term: str) -> str:
    group = f"""CASE WHEN a.k = {A_BLANK} THEN 0 WHEN a.k = {AN_IRI} THEN 1
        WHEN a.k <= {A_DOUBLE} THEN 2 WHEN a.k = {A_DATETIME} THEN 3 ELSE 4 END"""
    instant = f"IF(a.k = {A_DATETIME}, {sql_instant('a.t')}, NULL)"
    text = f"IF(a.k > {A_BLANK} AND a.k != {A_DATETIME}, a.t, NULL)"
    key = f"struct({group}, {_number_fields()}, {instant}, {text})"
    return with_read(TERM_READER, f"IF(a.k IS NULL, NULL, {key})", term)
