"""Operators and functions on numbers, and the operators on times."""

import math
import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from .durations import duration_between
from .forms import ValueLimitError, exact_form
from .meanings import meaning_of
from .number_spelling import number_of, number_term, printed_value, spell_exact
from .number_values import (
    as_double,
    calculate_numbers,
    half_to_ceiling,
    in_type_of,
    number_remainder,
    round_number,
)

ARITHMETIC_SIGNS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


def calculate_terms(sign: str, a: str, b: str) -> str | None:
    (kind, x), (other_kind, y) = meaning_of(a), meaning_of(b)
    match kind, sign, other_kind:
        case "number", _, "number":
            return number_term(calculate_numbers(ARITHMETIC_SIGNS[sign], x, y))
        case "duration", "/", "duration":
            return number_term(x.ratio(y))
        case "moment", "+" | "-", "duration":
            result = (y if sign == "+" else y.negated()).after(x)
        case "moment", "-", "moment":
            result = duration_between(y, x)
        case "duration", "+" | "-", "duration":
            result = x.plus(y if sign == "+" else y.negated())
        case "duration", "*", "number" if x.shape() == "dayTimeDuration":
            factor = printed_value(y)
            result = None if factor is None else x.scaled(factor, 1)
        case "duration", "/", "number":
            result = x.scaled(1, printed_value(y) or 0)
        case _:
            result = None
    return None if result is None else str(result.term())


def map_number(term: str, change: Callable[[Any], Any]) -> str | None:
    """Changes the value and keeps the type."""
    number = number_of(term)
    return None if number is None else number_term(in_type_of(number, change(number)))


def whole_term(term: str, way: Callable[[Fraction], int]) -> str | None:
    """An integer stays the term that it is."""
    is_integer = isinstance(number_of(term), int)
    return term if is_integer else map_number(term, lambda number: round_number(number, way))


exact_form("rdf_add")(lambda a, b: calculate_terms("+", a, b))
exact_form("rdf_subtract")(lambda a, b: calculate_terms("-", a, b))
exact_form("rdf_multiply")(lambda a, b: calculate_terms("*", a, b))
exact_form("rdf_divide")(lambda a, b: calculate_terms("/", a, b))
exact_form("rdf_negate")(lambda term: map_number(term, operator.neg))
exact_form("rdf_plus")(lambda term: None if number_of(term) is None else term)
exact_form("rdf_abs")(lambda term: map_number(term, abs))
exact_form("rdf_ceil")(lambda term: whole_term(term, math.ceil))
exact_form("rdf_floor")(lambda term: whole_term(term, math.floor))
exact_form("rdf_round")(lambda term: whole_term(term, half_to_ceiling))
exact_form("rdf_is_numeric", "BOOLEAN")(lambda term: number_of(term) is not None)
exact_form("rdf_is_double", "BOOLEAN")(lambda term: isinstance(number_of(term), float))


@exact_form("rdf_mod")
def modulus_of(a: str, b: str) -> str | None:
    x, y = number_of(a), number_of(b)
    rest = number_remainder(x, y) if x is not None and y else None
    # Adding zero takes the sign from -0.
    return None if rest is None else number_term(in_type_of(rest, rest + 0))


@exact_form("rdf_to_double", "DOUBLE")
def double_of(term: str) -> float | None:
    number = number_of(term)
    return None if number is None else as_double(number)


@exact_form("rdf_to_decimal", "DECIMAL(38,18)")
def short_decimal_of(term: str) -> Decimal | None:
    number = number_of(term)
    if number is None or isinstance(number, float):
        return None
    if not -(10**20) < number < 10**20 or 10**18 % number.denominator:
        raise ValueLimitError(
            f"Spark takes 20 digits before the point and 18 after it here, which {term[:60]} "
            "exceeds; round it, or compute with `xsd:double`"
        )
    return Decimal(spell_exact(number))
