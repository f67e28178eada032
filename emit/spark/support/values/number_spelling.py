"""Reading numbers, and printing them as the embedded store does: `5`, `5.0`, `5.0e0`, `5.0E7`.

Digits go through `Decimal`, since `int` refuses to read or print more than 4,300 of them.
"""

import math
import re
from decimal import ROUND_HALF_EVEN, ROUND_HALF_UP, ROUND_UP, Context, Decimal
from fractions import Fraction

from .number_values import Exact, Number, Single, as_single, places_of
from .term_parts import XML_SPACE, spelling_of, xsd_term, xsd_type_of

INTEGER_BOUNDS: dict[str, tuple[float, float]] = {
    "integer": (-math.inf, math.inf),
    "negativeInteger": (-math.inf, -1),
    "nonPositiveInteger": (-math.inf, 0),
    "nonNegativeInteger": (0, math.inf),
    "positiveInteger": (1, math.inf),
    "long": (-(2**63), 2**63 - 1),
    "int": (-(2**31), 2**31 - 1),
    "short": (-(2**15), 2**15 - 1),
    "byte": (-(2**7), 2**7 - 1),
    "unsignedLong": (0, 2**64 - 1),
    "unsignedInt": (0, 2**32 - 1),
    "unsignedShort": (0, 2**16 - 1),
    "unsignedByte": (0, 2**8 - 1),
}
NUMERIC_TYPES = (*INTEGER_BOUNDS, "decimal", "float", "double")
DECIMAL_SPELLING = r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)"
FLOATING_SPELLING = rf"{DECIMAL_SPELLING}(?:[eE][+-]?[0-9]+)?|[+-]?INF|NaN"


def read_decimal(text: str) -> Fraction:
    return Fraction(Decimal(text))


def read_number(text: str, name: str) -> Number | None:
    if name in INTEGER_BOUNDS and re.fullmatch("[+-]?[0-9]+", text):
        least, greatest = INTEGER_BOUNDS[name]
        integer = int(Decimal(text))
        return integer if least <= integer <= greatest else None
    if name == "decimal" and re.fullmatch(DECIMAL_SPELLING, text):
        return read_decimal(text)
    if name in ("float", "double") and re.fullmatch(FLOATING_SPELLING, text):
        double = float(text)
        if name == "double":
            return double
        return as_single(read_decimal(text) if double and math.isfinite(double) else double)
    return None


def number_of(term: str) -> Number | None:
    return read_number(spelling_of(term).strip(XML_SPACE), xsd_type_of(term))


def spell_exact(number: Exact, least_places: int = 0) -> str:
    places = max(places_of(number) or 0, least_places)
    digits = str(Decimal(int(abs(number) * 10**places))).zfill(places + 1)
    return "-" * (number < 0) + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)


def shortest_digits(number: float, ties: str = ROUND_HALF_EVEN) -> Decimal:
    """The fewest digits that read back as a finite number. The store's casts round ties up."""
    name = "float" if isinstance(number, Single) else "double"
    fewest = 1 if name == "float" else len(repr(number).split("e")[0].replace(".", "").strip("-0"))
    # Above a power of two there is more room than below, so the nearest digits may not do.
    candidates = (
        Context(precision, way).create_decimal_from_float(number)
        for precision in range(max(fewest, 1), 18)
        for way in (ties, ROUND_UP)
    )
    return next(digits for digits in candidates if read_number(str(digits), name) == number)


def printed_value(number: Number) -> Exact | None:
    """A double stands for the digits that it is printed with, unless it is whole within 64 bits."""
    if not isinstance(number, float):
        return number
    if not math.isfinite(number):
        return None
    if number.is_integer() and abs(number) < 2**63:
        return int(number)
    return Fraction(shortest_digits(float(number), ROUND_HALF_UP))


def _is_within(number: float, least: float, beyond: float) -> bool:
    bound = as_single(least) if isinstance(number, Single) else least
    return number == 0 or bound <= abs(number) < beyond


def _spell_scientific(number: float) -> str:
    if not math.isfinite(number):
        return "NaN" if math.isnan(number) else "INF" if number > 0 else "-INF"
    digits, exponent = f"{shortest_digits(number):E}".split("E")
    return f"{digits}{'' if '.' in digits else '.0'}E{int(exponent)}"


def spell_number(number: Number) -> str:
    if not isinstance(number, float):
        return spell_exact(number, 0 if isinstance(number, int) else 1)
    if not _is_within(number, 1e-3, 1e7):
        return _spell_scientific(number)
    if not isinstance(number, Single):
        return f"{number!r}e0"
    return repr(float(shortest_digits(number)))


def spell_as_xpath(number: Number) -> str:
    """As a cast to a string does: `5` in any type, and `5.0E7`."""
    if not isinstance(number, float):
        return spell_exact(number)
    if _is_within(number, 1e-6, 1e6):
        return f"{shortest_digits(number, ROUND_HALF_UP):f}"
    return _spell_scientific(number)


def number_term(number: Number | None) -> str | None:
    if number is None:
        return None
    name = {int: "integer", Fraction: "decimal", Single: "float", float: "double"}[type(number)]
    return xsd_term(spell_number(number), name)
