"""`=`, `<`, `<=` and truth on usual terms, in SQL."""

from .forms import quick_form
from .sql_pieces import GIVE_UP, sql_let, sql_matches
from .usual_numbers import sql_double, sql_mantissa, sql_places
from .usual_terms import (
    A_BLANK,
    A_BOOLEAN,
    A_DATE,
    A_DATETIME,
    A_DECIMAL,
    A_DOUBLE,
    A_FLOAT,
    A_STRING,
    A_TAGGED,
    A_YEAR,
    AN_IRI,
    AN_UNKNOWN,
    TERM_READER,
    sql_instant,
    sql_suffix,
    with_read,
)

FOURTEEN_HOURS = 14 * 3600 * 10**6


def _numbers_compared(sign: str) -> str:
    """Doubles decide, unless two exact numbers have the same."""
    mantissas = f"{sql_mantissa('p[0].t', 's')} {sign} {sql_mantissa('p[1].t', 's')}"
    places = f"greatest({sql_places('p[0].t')}, {sql_places('p[1].t')})"
    body = f"""CASE WHEN isnan(u) OR isnan(v) THEN false
        WHEN p[0].k | p[1].k = {A_FLOAT} THEN float(p[0].t) {sign} float(p[1].t)
        WHEN u != v OR p[0].k | p[1].k > {A_DECIMAL} OR p[0].t = p[1].t THEN u {sign} v
        ELSE coalesce({sql_let(mantissas, s=places)}, {GIVE_UP}) END"""
    return sql_let(body, u=sql_double("p[0]"), v=sql_double("p[1]"))


def _moments_compared(sign: str) -> str:
    has_zone, other_has_zone = (sql_matches(p, "Z|[+-]..:") for p in ("p[0].t", "p[1].t"))
    is_decided = f"({has_zone}) = ({other_has_zone}) OR abs(gap) > {FOURTEEN_HOURS}"
    gap = f"{sql_instant('p[0].t')} - {sql_instant('p[1].t')}"
    return sql_let(f"IF({is_decided}, gap {sign} 0, NULL)", gap=gap)


def _terms_compared(sign: str) -> str:
    # An unknown literal might stand for any value, but for no node and no tagged string.
    unequal = f"""WHEN p[0].k + p[1].k = {A_YEAR + A_DATETIME} AND {A_YEAR} IN (p[0].k, p[1].k)
        THEN {GIVE_UP} WHEN greatest(p[0].k, p[1].k) < {AN_UNKNOWN}
        OR least(p[0].k, p[1].k) IN ({A_BLANK}, {AN_IRI}, {A_TAGGED}) THEN false"""
    return f"""CASE WHEN p[0].k IS NULL OR p[1].k IS NULL THEN NULL
        WHEN p[0].k | p[1].k <= {A_DOUBLE} THEN {_numbers_compared(sign)}
        WHEN p[0].x = p[1].x THEN {"=" in sign}
        WHEN p[0].k = p[1].k AND p[0].k IN ({A_YEAR}, {A_DATETIME}, {A_DATE})
        THEN {_moments_compared(sign)}
        WHEN p[0].k = p[1].k AND p[0].k IN ({A_STRING}, {A_BOOLEAN})
        OR p[0].k = {A_TAGGED} AND {sql_suffix("p[0].x")} = {sql_suffix("p[1].x")}
        THEN p[0].t {sign} p[1].t {unequal if sign == "=" else ""} END"""


quick_form("rdf_lt")(lambda a, b: with_read(TERM_READER, _terms_compared("<"), a, b))
quick_form("rdf_le")(lambda a, b: with_read(TERM_READER, _terms_compared("<="), a, b))


@quick_form("rdf_eq")
def quick_equality(a: str, b: str) -> str:
    """A node equals only itself, so nothing need be read."""
    by_value = with_read(TERM_READER, _terms_compared("="), "l", "r")
    return sql_let(f"IF(greatest(ascii(l), ascii(r)) IN (60, 95), l = r, {by_value})", l=a, r=b)


def _quick_choice(sign: str, a: str, b: str) -> str:
    are_iris = f"p[0].k = {AN_IRI} AND p[1].k = {AN_IRI}"
    is_beaten = f"IF({are_iris}, p[0].t {sign} p[1].t, {_terms_compared(sign)})"
    choice = sql_let("CASE WHEN c THEN p[1].x WHEN NOT c THEN p[0].x END", c=is_beaten)
    return with_read(TERM_READER, choice, a, b)


quick_form("rdf_least")(lambda a, b: _quick_choice(">", a, b))
quick_form("rdf_greatest")(lambda a, b: _quick_choice("<", a, b))


@quick_form("rdf_ebv")
def quick_truth(term: str) -> str:
    body = f"""CASE WHEN a.k = {A_BOOLEAN} THEN a.t = 'true'
        WHEN a.k IN ({A_STRING}, {A_TAGGED}) THEN a.t != ''
        WHEN a.k <= {A_DOUBLE} THEN nanvl({sql_double("a")}, 0) != 0 END"""
    return with_read(TERM_READER, body, term)


@quick_form("rdf_bucket")
def quick_bucket(term: str) -> str:
    # Adding zero takes the sign from -0.
    body = f"""CASE WHEN a.k <= {A_DOUBLE} THEN string(float({sql_double("a")}) + 0)
        WHEN a.k IN ({A_DATETIME}, {A_DATE}) THEN string({sql_instant("a.t")}) ELSE a.x END"""
    return with_read(TERM_READER, body, term)
