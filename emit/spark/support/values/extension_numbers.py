"""The `fn:` and `afn:` functions on numbers and truth."""

import math
from collections.abc import Callable
from fractions import Fraction

from .exact_arithmetic import map_number, whole_term
from .exact_comparison import term_less, truth_of
from .forms import extension_form
from .number_spelling import number_of, number_term, printed_value
from .number_values import (
    MOST_DIGITS,
    half_to_ceiling,
    in_type_of,
    number_remainder,
    promoted,
    round_number,
)
from .term_parts import boolean_term


def _round_to_places(way: Callable[[Fraction], int], term: str, places: str = "0") -> str | None:
    count = number_of(places)
    if not isinstance(count, int):
        return None
    bounded = max(-MOST_DIGITS - 1, min(count, MOST_DIGITS + 1))
    return map_number(term, lambda number: round_number(number, way, bounded))


extension_form("rdf_fn_boolean", 1)(lambda term: boolean_term(truth_of(term)))
extension_form("rdf_fn_not", 1)(
    lambda term: None if truth_of(term) is None else boolean_term(not truth_of(term))
)
extension_form("rdf_fn_error", 0, 1)(lambda *_: None)
extension_form("rdf_fn_abs", 1)(lambda term: map_number(term, abs))
extension_form("rdf_fn_ceiling", 1)(lambda term: whole_term(term, math.ceil))
extension_form("rdf_fn_floor", 1)(lambda term: whole_term(term, math.floor))
extension_form("rdf_fn_round", 1, 2)(lambda *terms: _round_to_places(half_to_ceiling, *terms))
extension_form("rdf_fn_round_half_to_even", 1, 2)(lambda *terms: _round_to_places(round, *terms))


@extension_form("rdf_fn_numeric_mod", 2)
def remainder_term(a: str, b: str) -> str | None:
    x, y = number_of(a), number_of(b)
    return None if x is None or y is None else number_term(number_remainder(x, y))


@extension_form("rdf_fn_numeric_integer_divide", 2)
def whole_quotient_term(a: str, b: str) -> str | None:
    dividend, divisor = number_of(a), number_of(b)
    if dividend is None or divisor is None:
        return None
    x, y = promoted(dividend, divisor)
    if not y:
        return None
    quotient = printed_value(in_type_of(x, x / y)) if isinstance(x, float) else Fraction(x, y)
    return None if quotient is None else number_term(int(quotient))


@extension_form("rdf_afn_eveninteger", 1)
def is_even_term(term: str) -> str | None:
    number = number_of(term)
    return boolean_term(number % 2 == 0) if isinstance(number, int) else None


def _number_precedes(a: str, b: str) -> bool | None:
    """NaN counts as the greatest number, as it does in `ORDER BY`."""
    x, y = number_of(a), number_of(b)
    return None if x is None or y is None else term_less(a, b) or (x == x and y != y)


extension_form("rdf_afn_min", 2)(
    lambda a, b: {True: b, False: a, None: None}[_number_precedes(b, a)]
)
extension_form("rdf_afn_max", 2)(
    lambda a, b: {True: b, False: a, None: None}[_number_precedes(a, b)]
)
