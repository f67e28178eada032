"""The values of xsd:dateTime, and of the types that hold a part of one."""

import calendar
import re
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from .forms import ValueLimitError
from .number_spelling import read_decimal, spell_exact
from .number_values import Exact
from .term_parts import XML_SPACE, spelling_of, xsd_term, xsd_type_of

TIME_FIELDS = ("year", "month", "day", "hour", "minute", "second")
MOMENT_LAYOUTS = {
    "dateTime": "{year}-{month}-{day}T{hour}:{minute}:{second}",
    "date": "{year}-{month}-{day}",
    "time": "{hour}:{minute}:{second}",
    "gYear": "{year}",
    "gYearMonth": "{year}-{month}",
    "gMonth": "--{month}",
    "gMonthDay": "--{month}-{day}",
    "gDay": "---{day}",
}
FIELD_SPELLINGS = {
    "year": "(?P<year>-?(?:[0-9]{4}|[1-9][0-9]{4,18}))",
    "month": "(?P<month>0[1-9]|1[0-2])",
    "day": "(?P<day>0[1-9]|[12][0-9]|3[01])",
    "hour": "(?P<hour>[01][0-9]|2[0-4])",
    "minute": "(?P<minute>[0-5][0-9])",
    "second": r"(?P<second>[0-5][0-9](?:\.[0-9]+)?)",
}
ZONE_SPELLING = "Z|[+-](?:(?:0[0-9]|1[0-3]):[0-5][0-9]|14:00)"
MOMENT_SPELLINGS = {
    kind: f"{layout.format(**FIELD_SPELLINGS)}(?P<zone>{ZONE_SPELLING})?"
    for kind, layout in MOMENT_LAYOUTS.items()
}
WIDEST_ZONE = 14 * 60
# The calendar repeats after these, which takes Python's dates to any year.
DAYS_IN_400_YEARS = 146_097


def days_in_month(year: int, month: int) -> int:
    return calendar.monthrange(2000 + year % 400, month)[1]


class Moment(NamedTuple):
    """The fields that its kind lacks are those of a leap year's start."""

    kind: str
    year: int = 1972
    month: int = 1
    day: int = 1
    hour: int = 0
    minute: int = 0
    second: Exact = 0
    # How many digits of a second are spelt out, even if they are zeros.
    places: int = 0
    # Minutes east of Greenwich.
    zone: int | None = None

    def has(self, field: str) -> bool:
        return field in MOMENT_LAYOUTS[self.kind]

    def narrowed(self, kind: str) -> "Moment":
        kept = {field: getattr(self, field) for field in TIME_FIELDS if Moment(kind).has(field)}
        return Moment(kind, **kept, places=self.places if "second" in kept else 0, zone=self.zone)

    def instant(self, assumed_zone: int = 0) -> Exact:
        """Seconds on the time line."""
        eras, year = divmod(self.year - 1, 400)
        days = eras * DAYS_IN_400_YEARS + date(year + 1, self.month, self.day).toordinal() - 1
        zone = assumed_zone if self.zone is None else self.zone
        return ((days * 24 + self.hour) * 60 + self.minute - zone) * 60 + self.second

    def compare(self, other: "Moment") -> int | None:
        """None if just one has a zone, and the answer depends on the other's."""
        gaps = [self.instant(zone) - other.instant(zone) for zone in (WIDEST_ZONE, -WIDEST_ZONE)]
        east, west = ((gap > 0) - (gap < 0) for gap in gaps)
        return east if east == west else None

    def plus(self, months: int, seconds: Exact) -> "Moment":
        """The months go first, and stop at a short month's last day."""
        year, month = divmod(self.year * 12 + self.month - 1 + months, 12)
        day = min(self.day, days_in_month(year, month + 1))
        local = self._replace(year=year, month=month + 1, day=day, zone=0).instant() + seconds
        minutes, second = divmod(Fraction(local), 60)
        days, minutes = divmod(minutes, 24 * 60)
        eras, days = divmod(days, DAYS_IN_400_YEARS)
        year, month, day = date.fromordinal(days + 1).timetuple()[:3]
        year += eras * 400
        if not -(2**63) <= year < 2**63:
            raise ValueLimitError("a date's year has grown past 18 digits")
        later = self._replace(year=year, month=month, day=day, second=second)
        return later._replace(hour=minutes // 60, minute=minutes % 60).narrowed(self.kind)

    def in_zone(self, zone: int | None) -> "Moment":
        """The same instant. If either zone is missing, the clock stays as it is."""
        minutes = 0 if zone is None or self.zone is None else zone - self.zone
        return self.plus(0, minutes * 60)._replace(zone=zone)

    def spell_field(self, field: str) -> str:
        if field == "second":
            return "0" * (self.second < 10) + spell_exact(self.second, self.places)
        return f"{getattr(self, field):0{4 + (self.year < 0) if field == 'year' else 2}}"

    def spell(self) -> str:
        local = MOMENT_LAYOUTS[self.kind].format(**{f: self.spell_field(f) for f in TIME_FIELDS})
        if not self.zone:
            return local if self.zone is None else f"{local}Z"
        hours, minutes = divmod(abs(self.zone), 60)
        return f"{local}{'-' if self.zone < 0 else '+'}{hours:02}:{minutes:02}"

    def term(self) -> str:
        return xsd_term(self.spell(), self.kind)


def read_moment(text: str, name: str) -> Moment | None:
    kind = "dateTime" if name == "dateTimeStamp" else name
    found = re.fullmatch(MOMENT_SPELLINGS[kind], text) if kind in MOMENT_SPELLINGS else None
    if not found or (kind != name and not found["zone"]):
        return None
    fields = found.groupdict()
    zone, second = fields.pop("zone"), fields.pop("second", "00")
    moment = Moment(kind, **{field: int(digits) for field, digits in fields.items()})
    moment = moment._replace(second=read_decimal(second), places=len(second[3:]))
    if zone:
        minutes = 0 if zone == "Z" else int(zone[:3]) * 60 + int(zone[0] + zone[4:])
        moment = moment._replace(zone=minutes)
    if abs(moment.year) >= 2**63 or moment.day > days_in_month(moment.year, moment.month):
        return None
    if moment.hour == 24:
        # It is the next day's start, and adding nothing carries it there.
        return None if moment.minute or moment.second else moment.plus(0, 0)
    return moment


def moment_of(term: str) -> Moment | None:
    return read_moment(spelling_of(term).strip(XML_SPACE), xsd_type_of(term))


def zone_as_spelt(term: str) -> str:
    found = re.search(f"(?:{ZONE_SPELLING})$", spelling_of(term).strip(XML_SPACE))
    return found[0] if found else ""
