"""`SUM` with no rounding until the end, so that it does not depend on the order of its terms."""

import math
from fractions import Fraction

from .forms import exact_form
from .number_spelling import number_of, number_term
from .number_values import Exact, as_double, as_single, within_limit


def _rounded_sum(doubles: list[float]) -> float:
    if unbounded := [double for double in doubles if not math.isfinite(double)]:
        return sum(unbounded)
    try:
        return math.fsum(doubles)
    except OverflowError:
        return as_double(sum(map(Fraction, doubles)))


@exact_form("rdf_sum")
def sum_of_terms(terms: list[str]) -> str | None:
    exact: Exact = 0
    rough: list[float] = []
    for number in map(number_of, terms):
        if number is None:
            return None
        if isinstance(number, float):
            rough.append(number)
        else:
            exact += number
    if not rough:
        return number_term(within_limit(exact))
    total = _rounded_sum([*rough, as_double(exact)])
    return number_term(total if float in map(type, rough) else as_single(total))
