"""Functions on DOUBLE columns, which need no Python."""

import re

from .forms import SOLE_FORMS, sql_form
from .sql_pieces import sql_let, sql_replace, sql_typed


def _with_doubles(body: str, **values: str) -> str:
    """Short arguments are written out at each use, which is quicker to plan and to run."""
    doubles = {name: f"CAST({value} AS DOUBLE)" for name, value in values.items()}
    if any(len(value) > 100 or re.search(r"rand\w*\(", value, re.I) for value in values.values()):
        return sql_let(body.format(**{name: name for name in values}), **doubles)
    return f"({body.format(**doubles)})"


def sql_is_power_of_two(double: str) -> str:
    return f"pow(2e0, rint(log2(abs({double})))) = abs({double})"


def sql_is_misprinted(double: str, printed: str) -> str:
    """Java 17 may print more digits than are needed, as in 1.9999999999999998E23 for 2e23.

    It does so only from 2^54 to 2^86, for powers of two, and below the normal numbers.
    """
    return f"""abs({double}) < 2.3e-308 AND contains({printed}, 'E') OR instr({printed}, 'E') > 16
        AND ({sql_is_power_of_two(double)} OR abs({double}) > 1e16 AND abs({double}) < 1e26)"""


def sql_double_term(printed: str) -> str:
    """From Java's spelling of a double."""
    special = sql_typed(f"replace({printed}, 'Infinity', 'INF')", "double")
    return f"""CASE WHEN contains({printed}, 'E') THEN {printed}
        WHEN contains({printed}, '.') THEN concat({printed}, 'e0') ELSE {special} END"""


@sql_form(SOLE_FORMS, "rdf_from_double")
def double_as_term(double: str) -> str:
    shortest = """format_string(CASE d WHEN double(format_string('%.14E', d)) THEN '%.14E'
        WHEN double(format_string('%.15E', d)) THEN '%.15E' ELSE '%.16E' END, d)"""
    mended = sql_replace(shortest, r"(\.\d+?)0*E\+?(-?)0*", "$1E$2")
    term = sql_let(
        f"IF({sql_is_misprinted('d', 'j')}, {mended}, {sql_double_term('j')})", j="string(d)"
    )
    return sql_let(term, d=f"CAST({double} AS DOUBLE)")


@sql_form(SOLE_FORMS, "rdf_quotient")
def sql_quotient(a: str, b: str) -> str:
    # Spark refuses to divide by zero. This power is the infinity with that zero's sign.
    return _with_doubles("IF({b} = 0, {a} * pow({b}, -1), {a} / {b})", a=a, b=b)


@sql_form(SOLE_FORMS, "rdf_sqrt")
def sql_square_root(x: str) -> str:
    return f"nanvl(sqrt({x}), NULL)"


@sql_form(SOLE_FORMS, "rdf_ln")
def sql_logarithm(x: str) -> str:
    return _with_doubles("IF({x} = 0, double('-INF'), nanvl(ln({x}), NULL))", x=x)


@sql_form(SOLE_FORMS, "rdf_exp")
def sql_exponential(x: str) -> str:
    return f"exp({x})"


@sql_form(SOLE_FORMS, "rdf_pow")
def sql_power(a: str, b: str) -> str:
    # For these powers of 1 and -1, Java has NaN where IEEE 754 has 1.
    body = """CASE WHEN {a} = 1 AND {b} IS NOT NULL OR {a} = -1 AND abs({b}) = double('INF') THEN 1
        WHEN nanvl({a}, -1) >= 0 OR rint({b}) = nanvl({b}, 0) THEN pow({a}, {b}) END"""
    return _with_doubles(body, a=a, b=b)
