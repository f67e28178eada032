"""XPath's `math:` functions."""

import math
from collections.abc import Callable

from .forms import extension_form
from .number_spelling import number_of, number_term
from .number_values import MOST_DIGITS, as_double, too_many_digits, within_limit


def on_doubles(function: Callable[..., float]) -> Callable[..., str | None]:
    """Python raises where IEEE 754 has a value."""

    def apply(*terms: str) -> str | None:
        doubles = [as_double(number) for number in map(number_of, terms) if number is not None]
        if len(doubles) < len(terms):
            return None
        try:
            return number_term(function(*doubles))
        except OverflowError:
            return number_term(math.inf)
        except ValueError:
            return number_term(-math.inf if doubles[0] == 0 else math.nan)

    return apply


def _double_power(base: float, exponent: float) -> float:
    try:
        return math.pow(base, exponent)
    except (OverflowError, ValueError):
        if base < 0 and not exponent.is_integer():
            return math.nan
        return math.copysign(math.inf, base if exponent % 2 == 1 else 1)


def power_term(base: str, exponent: str) -> str | None:
    """An exact integer if both are integers and the exponent is not negative, as in Jena."""
    whole, times = number_of(base), number_of(exponent)
    if not (isinstance(whole, int) and isinstance(times, int) and times >= 0):
        return on_doubles(_double_power)(base, exponent)
    if (whole.bit_length() - 1) * times > 4 * MOST_DIGITS:
        raise too_many_digits()
    return number_term(within_limit(whole**times))


extension_form("rdf_math_pi", 0)(on_doubles(lambda: math.pi))
extension_form("rdf_math_exp", 1)(on_doubles(math.exp))
extension_form("rdf_math_exp10", 1)(lambda exponent: power_term("10", exponent))
extension_form("rdf_math_log", 1)(on_doubles(math.log))
extension_form("rdf_math_log10", 1)(on_doubles(math.log10))
extension_form("rdf_math_pow", 2)(power_term)
extension_form("rdf_math_sqrt", 1)(on_doubles(math.sqrt))
extension_form("rdf_math_sin", 1)(on_doubles(math.sin))
extension_form("rdf_math_cos", 1)(on_doubles(math.cos))
extension_form("rdf_math_tan", 1)(on_doubles(math.tan))
extension_form("rdf_math_asin", 1)(on_doubles(math.asin))
extension_form("rdf_math_acos", 1)(on_doubles(math.acos))
extension_form("rdf_math_atan", 1)(on_doubles(math.atan))
extension_form("rdf_math_atan2", 2)(on_doubles(math.atan2))
extension_form("rdf_afn_pi", 0)(on_doubles(lambda: math.pi))
extension_form("rdf_afn_e", 0)(on_doubles(lambda: math.e))
extension_form("rdf_afn_sqrt", 1)(on_doubles(math.sqrt))
