"""Durations. They keep their fields as they were spelt, since arithmetic does: `P1DT25H`."""

import math
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from .moments import Moment
from .number_spelling import printed_value, read_decimal, spell_exact
from .number_values import Exact, as_double, exact_quotient, places_of, within_limit
from .term_parts import XML_SPACE, spelling_of, xsd_term, xsd_type_of

DURATION_TYPES = ("duration", "yearMonthDuration", "dayTimeDuration")
DURATION_SPELLING = (
    r"-?P(?=.)(?:([0-9]+)Y)?(?:([0-9]+)M)?(?:([0-9]+)D)?"
    r"(?:T(?=.)(?:([0-9]+)H)?(?:([0-9]+)M)?(?:([0-9]+|[0-9]*\.[0-9]+)S)?)?"
)
# How many of each field make one of the field before. No number of days makes a month.
PER_LARGER_FIELD = (0, 12, 0, 24, 60, 60)


class Duration(NamedTuple):
    kind: str
    # From years to seconds, or None if not spelt. No two have opposite signs.
    fields: Sequence[Exact | None]
    # How many digits of a second are spelt out, even if they are zeros.
    places: int = 0

    def amounts(self) -> list[Exact]:
        return [field or 0 for field in self.fields]

    def spelt(self) -> list[bool]:
        return [field is not None for field in self.fields]

    def shape(self) -> str:
        """The narrowest kind that has its fields, whatever its datatype is."""
        if not any(self.spelt()[:2]):
            return "dayTimeDuration"
        return "duration" if any(self.spelt()[2:]) else "yearMonthDuration"

    def months(self) -> int:
        years, months = self.amounts()[:2]
        return int(years * 12 + months)

    def seconds(self) -> Exact:
        days, hours, minutes, seconds = self.amounts()[2:]
        return ((days * 24 + hours) * 60 + minutes) * 60 + seconds

    def negated(self) -> "Duration":
        return self._replace(fields=[field and -field for field in self.fields])

    def after(self, start: Moment) -> Moment:
        later = start.plus(self.months(), self.seconds())
        return later._replace(places=max(start.places, self.places))

    def compare(self, other: "Duration") -> int | None:
        """None for different shapes, and where the answer depends on the lengths of the months."""
        if self.shape() != other.shape():
            return None
        months, seconds = self.months() - other.months(), self.seconds() - other.seconds()
        if months * seconds >= 0:
            return (months + seconds > 0) - (months + seconds < 0)
        # XML Schema names these as the starts of the longest and shortest runs of months.
        starts = [Moment("dateTime", y, m) for y, m in [(1696, 9), (1697, 2), (1903, 3), (1903, 7)]]
        orders = {self.after(start).compare(other.after(start)) for start in starts}
        return orders.pop() if len(orders) == 1 else None

    def narrowed(self, kind: str) -> "Duration":
        kept = {"duration": range(6), "yearMonthDuration": range(2)}.get(kind, range(2, 6))
        amounts = [amount * (index in kept) for index, amount in enumerate(self.amounts())]
        spelt = [is_spelt and index in kept for index, is_spelt in enumerate(self.spelt())]
        return duration_from(kind, amounts, spelt, self.places)

    def plus(self, other: "Duration") -> "Duration | None":
        """Field by field. None if the months and the days end up with opposite signs."""
        amounts = [a + b for a, b in zip(self.amounts(), other.amounts(), strict=True)]
        _borrow_fields(amounts, range(2))
        _borrow_fields(amounts, range(2, 6))
        if min(amounts) < 0 < max(amounts):
            return None
        spelt = [a or b for a, b in zip(self.spelt(), other.spelt(), strict=True)]
        kind = self.kind if self.kind == other.kind else "duration"
        places = max(self.places, other.places) if amounts[5] else 0
        return duration_from(kind, amounts, spelt, places)

    def scaled(self, factor: Exact, divisor: Exact) -> "Duration | None":
        """Field by field, each handing its fraction down. None if a fraction of a month is left."""
        amounts: list[Exact] = []
        left: Exact = 0
        for index, amount in enumerate(self.amounts()):
            if not divisor or (index == 2 and left):
                return None
            whole = amount * factor + left * PER_LARGER_FIELD[index]
            share = exact_quotient(whole, divisor) if index == 5 else int(Fraction(whole, divisor))
            amounts.append(share)
            left = whole - share * divisor
        places = self.places + (places_of(Fraction(factor, divisor)) or 0)
        return duration_from("duration", amounts, self.spelt(), places)

    def ratio(self, other: "Duration") -> Fraction | None:
        """It has the digits of a double, as in Jena."""
        a, b = (each.months() + each.seconds() for each in (self, other))
        if self.shape() != other.shape() or self.shape() == "duration" or not b:
            return None
        rough = printed_value(as_double(a) / as_double(b)) if as_double(b) else None
        return exact_quotient(a, b) if rough is None else Fraction(rough)

    def spell(self) -> str:
        parts = [
            ""
            if field is None
            else spell_exact(abs(Fraction(field)), self.places * (unit == "S")) + unit
            for field, unit in zip(self.fields, "YMDHMS", strict=True)
        ]
        sign = "-" if min(self.amounts()) < 0 else ""
        return f"{sign}P{''.join(parts[:3])}T{''.join(parts[3:])}".removesuffix("T")

    def term(self) -> str:
        return xsd_term(self.spell(), self.kind)


def duration_from(
    kind: str, amounts: Sequence[Exact], spelt: Sequence[bool] = (False,) * 6, places: int = 0
) -> Duration:
    """Zeros are left out unless they are `spelt`, but `P0M` or `PT0S` is left."""
    fields = [within_limit(a) if a or s else None for a, s in zip(amounts, spelt, strict=True)]
    if fields.count(None) == 6:
        fields[1 if kind == "yearMonthDuration" else 5] = 0
    return Duration(kind, fields, places)


def carried_amounts(months: int, seconds: Exact) -> list[Exact]:
    """With every overflow carried: 25 hours are 1 day and 1 hour."""
    amounts: list[Exact] = [0, months, 0, 0, 0, seconds]
    for index in (5, 4, 3, 1):
        _carry_field(amounts, index, int(Fraction(amounts[index], PER_LARGER_FIELD[index])))
    return amounts


def _carry_field(amounts: list[Exact], index: int, count: int) -> None:
    amounts[index - 1] += count
    amounts[index] -= count * PER_LARGER_FIELD[index]


def _borrow_fields(amounts: list[Exact], fields: range) -> None:
    """Each borrows from the one before until they agree in sign: 1 day, -1 hour is 23 hours."""
    while True:
        first = next((amounts[index] for index in fields if amounts[index]), 0)
        index = next((index for index in fields if amounts[index] * first < 0), None)
        if index is None:
            return
        share = Fraction(amounts[index], PER_LARGER_FIELD[index])
        _carry_field(amounts, index, math.ceil(share) if first < 0 else math.floor(share))


def duration_between(start: Moment, end: Moment) -> Duration | None:
    """With every field from the first that is not zero: `P3DT0H0M0.000S`."""
    starts_alike = start.kind == end.kind or (start.has("year") and end.has("year"))
    if not starts_alike or (start.zone is None) != (end.zone is None):
        return None
    amounts = carried_amounts(0, end.instant() - start.instant())
    return duration_from("duration", amounts, [any(amounts[:n]) or n == 5 for n in range(6)], 3)


def read_duration(text: str, kind: str) -> Duration | None:
    found = re.fullmatch(DURATION_SPELLING, text) if kind in DURATION_TYPES else None
    if not found:
        return None
    fields = [read_decimal(digits) if digits else None for digits in found.groups()]
    duration = Duration(kind, fields, len((found[6] or "").partition(".")[2]))
    if kind not in ("duration", duration.shape()):
        return None
    return duration.negated() if text[0] == "-" else duration


def duration_of(term: str) -> Duration | None:
    return read_duration(spelling_of(term).strip(XML_SPACE), xsd_type_of(term))
