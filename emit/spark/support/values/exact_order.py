"""Bytes that sort as terms do."""

import math
import struct

from .forms import exact_form
from .meanings import meaning_of
from .number_spelling import printed_value, spell_exact
from .number_values import Exact, Number, as_double
from .term_parts import datatype_of, language_of, spelling_of, xsd_type_of

SECONDS_IN_A_MEAN_MONTH = 2_629_746
# Moments go by their own kind, and those that are not listed count as a dateTime.
ORDER_OF_KINDS = (
    *("blank", "iri", "string", "tagged", "number", "boolean"),
    *("gDay", "gMonth", "dateTime", "date", "time", "duration", "unknown"),
)


def _text_key(text: str) -> bytes:
    """It ends below any character, so what follows cannot change the order."""
    return text.encode().replace(b"\0", b"\0\1") + b"\0\0"


def _exact_key(number: Exact) -> bytes:
    whole, _, fraction = spell_exact(number).lstrip("-").partition(".")
    size = struct.pack(">I", len(whole)) + f"{whole}{fraction}\0".encode()
    return b"\1" + bytes(255 - byte for byte in size) if number < 0 else b"\2" + size


def _number_key(number: Number) -> bytes:
    """The nearest double, and then the digits. NaN comes last."""
    double = as_double(number) + 0.0
    if math.isnan(double):
        return b"\xff" * 9
    (bits,) = struct.unpack(">Q", struct.pack(">d", double))
    nearest = struct.pack(">Q", bits ^ (2**64 - 1 if double < 0 else 2**63))
    exact = printed_value(number)
    return nearest + ((b"\0" if double < 0 else b"\3") if exact is None else _exact_key(exact))


def _value_key(term: str) -> bytes:
    kind, value = meaning_of(term)
    if kind == "number":
        place = _number_key(value)
    elif kind == "boolean":
        place = bytes([value])
    elif kind == "moment":
        kind = "gMonth" if value.kind == "gMonthDay" else value.kind
        place = _exact_key(value.instant())
    elif kind == "duration":
        place = _exact_key(value.months() * SECONDS_IN_A_MEAN_MONTH + value.seconds())
    else:
        place = _text_key(language_of(term).lower()) + _text_key(value)
    return bytes([ORDER_OF_KINDS.index(kind if kind in ORDER_OF_KINDS else "dateTime")]) + place


@exact_form("rdf_order", "BINARY")
def order_key(term: str) -> bytes:
    """The order of `ORDER BY`, in which equal values go by spelling."""
    datatype = "" if xsd_type_of(term) == "string" else datatype_of(term) or ""
    return _value_key(term) + _text_key(spelling_of(term)) + datatype.encode()


@exact_form("rdf_rank", "BINARY")
def rank_key(term: str) -> bytes:
    """The coarser order of a window's keys, in which equal values tie."""
    if term[0] in "_<":
        return b"\0" if term[0] == "_" else b"\1" + spelling_of(term).encode()
    if meaning_of(term)[0] == "number" or xsd_type_of(term) == "dateTime":
        return b"\2" + _value_key(term)
    return b"\3" + spelling_of(term).encode()
