"""Numbers of XPath's four types: `int`, `Fraction` for a decimal, `Single` and `float`."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from .forms import ValueLimitError

MOST_DIGITS = 100_000
QUOTIENT_PLACES = 24


class Single(float):
    """An xsd:float."""


Exact = int | Fraction
Number = int | Fraction | float


def as_double(number: Number) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def as_single(number: Number) -> Single:
    """It rounds once, which a way through a double would not."""
    double = as_double(number)
    if double == 0 or not abs(double) < 2.0**128:
        return Single(double and double * math.inf)
    unit = Fraction(2) ** max(math.frexp(double)[1] - 24, -149)
    nearest = abs(round(Fraction(number) / unit) * unit)
    return Single(math.copysign(nearest if nearest < 2**128 else math.inf, double))


def in_type_of(model: Number, number: Number) -> Number:
    if isinstance(model, float):
        return as_single(number) if isinstance(model, Single) else as_double(number)
    return int(number) if isinstance(model, int) else Fraction(number)


def promoted(a: Number, b: Number) -> tuple[Any, Any]:
    """Both in the wider of their types."""
    widest = max(a, b, key=lambda number: [int, Fraction, Single, float].index(type(number)))
    return in_type_of(widest, a), in_type_of(widest, b)


def places_of(number: Exact) -> int | None:
    """How many digits follow the point, or None if they do not end."""
    twos = (number.denominator & -number.denominator).bit_length() - 1
    rest = number.denominator >> twos
    fives = round(math.log(rest, 5))
    return max(twos, fives) if 5**fives == rest else None


def too_many_digits() -> ValueLimitError:
    return ValueLimitError(
        f"a number has grown past {MOST_DIGITS} digits; round it, or compute with `xsd:double`"
    )


def within_limit(number: Exact) -> Exact:
    places = places_of(number) or 0
    bits = int(number * 10**places).bit_length()
    if places > MOST_DIGITS or bits > MOST_DIGITS * math.log2(10) + 1:
        raise too_many_digits()
    return number


def exact_quotient(a: Exact, b: Exact) -> Fraction:
    quotient = Fraction(a, b)
    return round(quotient, QUOTIENT_PLACES) if places_of(quotient) is None else quotient


def calculate_numbers(operation: Callable[[Any, Any], Any], a: Number, b: Number) -> Number | None:
    x, y = promoted(a, b)
    is_division = operation is operator.truediv
    if isinstance(x, float):
        by_zero = is_division and y == 0
        return in_type_of(x, x * math.copysign(math.inf, y) if by_zero else operation(x, y))
    if is_division:
        return within_limit(exact_quotient(x, y)) if y else None
    return within_limit(operation(x, y))


def number_remainder(a: Number, b: Number) -> Number | None:
    """What is left after a division towards zero."""
    x, y = promoted(a, b)
    if isinstance(x, float):
        return in_type_of(x, math.nan if y == 0 or math.isinf(x) else math.fmod(x, y))
    return x - int(Fraction(x, y)) * y if y else None


def half_to_ceiling(number: Fraction) -> int:
    return math.floor(number + Fraction(1, 2))


def round_number(number: Number, way: Callable[[Fraction], int], places: int = 0) -> Number:
    """The type stays, and so does the sign of a zero."""
    if isinstance(number, float) and not math.isfinite(number):
        return number
    unit = Fraction(10) ** -places
    rounded = way(Fraction(number) / unit) * unit
    if isinstance(number, float):
        return in_type_of(number, math.copysign(as_double(rounded), number))
    return in_type_of(number, rounded)
