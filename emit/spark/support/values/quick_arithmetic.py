"""Operators and functions on usual numbers, in SQL."""

from .forms import quick_form
from .sql_pieces import GIVE_UP, sql_let, sql_matches, sql_replace
from .usual_numbers import (
    sql_decimal_term,
    sql_double,
    sql_floating_term,
    sql_integer,
    sql_mantissa,
    sql_places,
    sql_scaled_term,
)
from .usual_terms import (
    A_DECIMAL,
    A_FLOAT,
    AN_INTEGER,
    ANY_VALUE,
    NUMBER_READER,
    number_reader,
    sql_number_kind,
    with_read,
)

PROMOTED_KIND = "(p[0].k | p[1].k)"
# Times and durations have arithmetic too, which is left to the exact forms.
OPERAND_READER = number_reader(ANY_VALUE)


def _on_pair(a: str, b: str, exact: str, rough: str) -> str:
    """`exact` is for integers and decimals. `rough` is on the doubles `u` and `v`."""
    u, v = (
        f"IF({A_FLOAT} IN ({PROMOTED_KIND}, {p}.k), float({p}.t), double({p}.t))"
        for p in ("p[0]", "p[1]")
    )
    floating = sql_floating_term(sql_let(rough, u=u, v=v), PROMOTED_KIND)
    body = f"""CASE WHEN {PROMOTED_KIND} <= {A_DECIMAL} THEN {exact}
        WHEN {PROMOTED_KIND} >= {A_FLOAT} THEN {floating} END"""
    return with_read(OPERAND_READER, body, a, b)


def _integer_or_decimal(function: str, decimal: str) -> str:
    whole = f"coalesce({function}({sql_integer('p[0].t')}, {sql_integer('p[1].t')}), {GIVE_UP})"
    return f"IF({PROMOTED_KIND} = {AN_INTEGER}, string({whole}), {decimal})"


def _aligned(function: str) -> str:
    mantissa = f"{function}({sql_mantissa('p[0].t', 's')}, {sql_mantissa('p[1].t', 's')})"
    places = f"greatest({sql_places('p[0].t')}, {sql_places('p[1].t')})"
    return _integer_or_decimal(function, sql_let(sql_scaled_term(mantissa, "s"), s=places))


quick_form("rdf_add")(lambda a, b: _on_pair(a, b, _aligned("try_add"), "u + v"))
quick_form("rdf_subtract")(lambda a, b: _on_pair(a, b, _aligned("try_subtract"), "u - v"))


@quick_form("rdf_mod")
def quick_modulus(a: str, b: str) -> str:
    exact = f"IF(double(p[1].t) = 0, NULL, {_aligned('try_mod')})"
    # Adding zero takes the sign from -0.
    return _on_pair(a, b, exact, "try_mod(u, v) + 0")


@quick_form("rdf_multiply")
def quick_product(a: str, b: str) -> str:
    mantissa = f"try_multiply({sql_mantissa('p[0].t', 's')}, {sql_mantissa('p[1].t', 'z')})"
    product = sql_scaled_term(f"IF(s + z <= 37, {mantissa}, NULL)", "s + z")
    decimal = sql_let(product, s=sql_places("p[0].t"), z=sql_places("p[1].t"))
    return _on_pair(a, b, _integer_or_decimal("try_multiply", decimal), "u * v")


@quick_form("rdf_divide")
def quick_quotient(a: str, b: str) -> str:
    """Spark rounds to 24 places, which is right unless the quotient ends after more of them."""
    dividend = "try_cast(concat(p[0].t, 'E', z) AS DECIMAL(38, 24))"
    divisor = "try_cast(concat(p[1].t, 'E', z) AS DECIMAL(15, 0))"
    spare = f"25 - greatest({sql_places('p[0].t')} - z, 0)"
    is_sure = "m % pow(2, s) != 0 AND m % pow(5, s) != 0"
    quotient = f"coalesce(IF({is_sure}, try_divide({dividend}, m), NULL), {GIVE_UP})"
    term = sql_let(
        f"IF(m = 0, NULL, {sql_decimal_term(f'string({quotient})')})", m=divisor, s=spare
    )
    return _on_pair(a, b, sql_let(term, z=sql_places("p[1].t")), "IF(v = 0, u * pow(v, -1), u / v)")


def _on_number(term: str, integer: str, decimal: str, rough: str) -> str:
    floating = sql_floating_term(sql_let(rough, u=sql_double("a")), "a.k")
    body = f"""CASE WHEN a.k = {AN_INTEGER} THEN {integer} WHEN a.k = {A_DECIMAL} THEN {decimal}
        WHEN a.k >= {A_FLOAT} THEN {floating} END"""
    return with_read(NUMBER_READER, body, term)


def _with_sign(term: str, sign: str, rough: str) -> str:
    text = f"concat({sign}, btrim(a.t, '+-'))"
    decimal = sql_let(sql_scaled_term(sql_mantissa(text, "s"), "s"), s=sql_places("a.t"))
    return _on_number(term, f"string({sql_integer(text)})", decimal, rough)


def _made_whole(term: str, exact: str, rough: str) -> str:
    # Of the digits after the first place, it only matters whether all are zeros.
    short = sql_replace("a.t", r"(?<=\.\d)0*[1-9]\d*", "1")
    decimal = f"concat({exact.format(f'CAST({short} AS DECIMAL(35, 2))')}, '.0')"
    return _on_number(term, "a.x", decimal, rough)


quick_form("rdf_negate")(lambda term: _with_sign(term, "IF(startswith(a.t, '-'), '', '-')", "-u"))
quick_form("rdf_abs")(lambda term: _with_sign(term, "''", "abs(u)"))
# Only `rint` takes any double, and keeps the sign of a zero.
quick_form("rdf_floor")(lambda x: _made_whole(x, "floor({})", "rint(u) - int(rint(u) > u)"))
quick_form("rdf_ceil")(lambda x: _made_whole(x, "ceil({})", "-(rint(-u) - int(rint(u) < u))"))
quick_form("rdf_round")(
    lambda x: _made_whole(x, "floor({} + 0.5)", "IF(u - rint(u) = 0.5, u + 0.5, rint(u))")
)


def _by_kind(term: str, body: str) -> str:
    return sql_let(f"IF(x IS NULL, NULL, {body.format(sql_number_kind('x'))})", x=term)


quick_form("rdf_plus")(lambda x: with_read(NUMBER_READER, "IF(a.k IS NULL, NULL, a.x)", x))
quick_form("rdf_is_numeric")(lambda term: _by_kind(term, "{} IS NOT NULL"))
quick_form("rdf_is_double")(lambda term: _by_kind(term, f"coalesce({{}} >= {A_FLOAT}, false)"))


@quick_form("rdf_to_double")
def quick_double(term: str) -> str:
    return with_read(NUMBER_READER, f"IF(a.k IS NULL, NULL, {sql_double('a')})", term)


@quick_form("rdf_to_decimal")
def quick_decimal(term: str) -> str:
    fits = sql_matches("a.t", r"^[+-]?\d{0,20}(\.\d{0,18})?$")
    decimal = f"CAST(IF({fits}, a.t, {GIVE_UP}) AS DECIMAL(38, 18))"
    return with_read(NUMBER_READER, f"IF(a.k <= {A_DECIMAL}, {decimal}, NULL)", term)
