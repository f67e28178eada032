"""`SUM` of usual numbers by Spark's own aggregates, with no list and no rounding until the end.

Exact numbers are summed as whole parts and fractions. Doubles are summed as three whole limbs: what
is before the binary point, and twice 60 bits after it.
"""

import re

from .forms import quick_form
from .sql_pieces import GIVE_UP, sql_let, sql_matches, sql_replace
from .usual_numbers import (
    sql_decimal_term,
    sql_floating_term,
    sql_mantissa,
    sql_places,
    sql_scaled_term,
    sql_whole_part,
)
from .usual_terms import (
    A_DECIMAL,
    A_DOUBLE,
    A_FLOAT,
    AN_INTEGER,
    USUAL_NUMBERS,
    sql_number_kind,
    sql_numeral,
)

SUMMED_LIST = r"collect_list\(\s*((?:\w+|`[^`]*`|\.)+)\s*\)(\s+OVER\s+\w+)?"
LIMB = 2**60
NO_NUMBER = 2 * A_DOUBLE + 1


def _summed_parts(term: str, window: str) -> str:
    text = sql_numeral(term)
    double = f"IF(endswith({term}, '#float>'), float({text}), double({text}))"
    is_exact, is_rough = (
        sql_matches(term, f"^(?:{USUAL_NUMBERS[one]}|{USUAL_NUMBERS[other]})")
        for one, other in [(AN_INTEGER, A_DECIMAL), (A_DOUBLE, A_FLOAT)]
    )
    fraction = sql_replace(text, r"^([+-]?)\d*", "$10")
    is_short = f"{sql_places(text)} <= 28"
    limbs = {
        "high": f"IF(abs(d) < {LIMB}e0 AND d * {LIMB**2}e0 % 1e0 = 0e0, bigint(d), {GIVE_UP})",
        "middle": f"bigint(d % 1e0 * {LIMB}e0)",
        "low": f"bigint(d * {LIMB}e0 % 1e0 * {LIMB}e0)",
    }
    parts = {
        "k": f"bit_or(IF({term} IS NULL, NULL, coalesce({sql_number_kind(term)}, {NO_NUMBER})))",
        "whole": f"try_sum(IF({is_exact}, {sql_whole_part(text)}, 0BD))",
        "fraction": f"""sum(IF(contains({term}, '.') AND {is_exact},
            CAST(IF({is_short}, {fraction}, {GIVE_UP}) AS DECIMAL(28, 28)), NULL))""",
    }
    for name, limb in limbs.items():
        parts[name] = (
            f"sum(IF({is_rough}, CAST({sql_let(limb, d=double)} AS DECIMAL(19, 0)), NULL))"
        )
    return f"struct({', '.join(f'{part}{window} AS {name}' for name, part in parts.items())})"


def _rounded_limbs() -> str:
    """Java reads hexadecimal digits with one rounding. Of the two signs, one gives such digits."""

    def carry(limb: str) -> str:
        return f"({limb} - pmod({limb}, {LIMB})) DIV {LIMB}"

    def digits(limb: str) -> str:
        return f"lpad(hex(bigint(pmod({limb}, {LIMB}))), 15, '0')"

    is_whole = "coalesce(p.fraction, 0) % 1 = 0 AND abs(p.whole) < 9e15"
    exact = f"IF({is_whole}, bigint(p.whole) + bigint(coalesce(p.fraction, 0)), {GIVE_UP})"
    high = f"coalesce(try_cast(s * (p.high + {exact}) + {carry('m')} AS BIGINT), {GIVE_UP})"
    size = f"double(concat('0x', hex(h), '.', {digits('m')}, {digits('s * p.low')}, 'p0'))"
    signed = sql_let(f"IF(h >= 0, s * {size} + 0e0, NULL)", h=high)
    carried = sql_let(signed, m=f"s * p.middle + {carry('s * p.low')}")
    return f"coalesce(array_max(transform(array(1, -1), s -> {carried})), {GIVE_UP})"


@quick_form("rdf_sum")
def quick_total(terms: str) -> str | None:
    if not (found := re.fullmatch(SUMMED_LIST, terms)):
        return None
    mantissa = f"try_add({sql_mantissa('p.whole', 's')}, {sql_mantissa('f', 's')})"
    decimal = sql_let(
        sql_let(sql_scaled_term(mantissa, "s"), s=sql_places("f")),
        f=sql_decimal_term("string(coalesce(p.fraction, 0.0))"),
    )
    body = f"""CASE WHEN p.k IS NULL THEN '0'
        WHEN p.k = {AN_INTEGER} THEN string(coalesce(p.whole, {GIVE_UP}))
        WHEN p.k = {A_DECIMAL} THEN {decimal}
        WHEN p.k <= {A_DOUBLE} THEN {sql_floating_term(_rounded_limbs(), "p.k")} END"""
    return sql_let(body, p=_summed_parts(found[1], found[2] or ""))
