"""Literals as Python's values."""

import re
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import partial

from sparqal.terms import IRI, BlankNode, Literal

XSD = "http://www.w3.org/2001/XMLSchema#"

_DECIMAL = r"[+-]?(\d+\.?\d*|\.\d+)"
_DATE = r"\d{4}-\d\d-\d\d"
# Python has no digits past the microsecond.
_SECONDS = r"(\.\d{1,6}0*)?"
_TIME = r"\d\d:\d\d:\d\d" + _SECONDS
_ZONE = r"(Z|[+-]\d\d:\d\d)?"
_DURATION = rf"(-?)P(?=.)(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+{_SECONDS})S)?)?"
_INTEGERS = """integer long int short byte nonNegativeInteger positiveInteger nonPositiveInteger
    negativeInteger unsignedLong unsignedInt unsignedShort unsignedByte"""


def _duration(match: re.Match[str]) -> timedelta:
    days, hours, minutes, seconds = (Decimal(part or 0) for part in match.groups()[1:5])
    length = timedelta(
        microseconds=int((((days * 24 + hours) * 60 + minutes) * 60 + seconds) * 10**6)
    )
    return -length if match[1] else length


# Python's own readers take more than XML Schema does, so a pattern comes first.
_TYPES: list[tuple[str, str, Callable[[re.Match[str]], object]]] = [
    (_INTEGERS, r"[+-]?\d+", lambda match: int(match[0])),
    ("decimal", _DECIMAL, lambda match: Decimal(match[0])),
    ("double float", _DECIMAL + r"([eE][+-]?\d+)?|[+-]?INF|NaN", lambda match: float(match[0])),
    ("boolean", "(true|1)|false|0", lambda match: bool(match[1])),
    ("date", f"({_DATE}){_ZONE}", lambda match: date.fromisoformat(match[1])),
    (
        "dateTime dateTimeStamp",
        f"{_DATE}T{_TIME}{_ZONE}",
        lambda match: datetime.fromisoformat(match[0]),
    ),
    ("time", _TIME + _ZONE, lambda match: time.fromisoformat(match[0])),
    ("dayTimeDuration duration", _DURATION, _duration),
]
_READERS = {
    XSD + name: (re.compile(pattern, re.ASCII), read)
    for names, pattern, read in _TYPES
    for name in names.split()
}


# The check of `IRI` is needless here, and slow.
_iri = partial(str.__new__, IRI)


class Values:
    """Makes the cells of an answer."""

    iri = staticmethod(_iri)
    blank = BlankNode

    @staticmethod
    def literal(text: str, datatype: str, language: str) -> object:
        if datatype in _READERS:
            pattern, read = _READERS[datatype]
            try:
                if match := pattern.fullmatch(text):
                    return read(match)
            except (ValueError, OverflowError):
                pass
        return Literal(text, datatype, language)


class Terms:
    """Makes them with each literal as it is spelt."""

    iri = staticmethod(_iri)
    blank = BlankNode
    literal = Literal
