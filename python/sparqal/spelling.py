"""Python's values as terms of SPARQL. A text stays a text, whatever it holds."""

import json
import math
import numbers
import sys
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from typing import Any, TypeGuard

from sparqal.errors import UsageError
from sparqal.terms import IRI, BlankNode, Literal, Term, has_surrogates, is_absolute_iri
from sparqal.values import XSD

_quoted = json.JSONEncoder(ensure_ascii=False).encode


def is_of(value: object, module: str, name: str) -> bool:
    """As `isinstance`, for a package that need not be installed."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def is_plain_text(value: object) -> TypeGuard[str]:
    """Whether it is a `str` that does not say which kind of term it is."""
    return type(value) is str or (
        isinstance(value, str)
        and not isinstance(value, IRI | BlankNode | Literal | Term)
        and not is_of(value, "rdflib.term", "Identifier")
    )


def is_missing(value: Any) -> bool:
    """`None`, `NA` or `NaT`."""
    pandas = sys.modules.get("pandas")
    if value is None or (pandas and (value is pandas.NA or value is pandas.NaT)):
        return True
    return _is_numpy_time(value) and bool(sys.modules["numpy"].isnat(value))


def _is_numpy_time(value: object) -> bool:
    return is_of(value, "numpy", "datetime64") or is_of(value, "numpy", "timedelta64")


def _iri(text: str) -> str:
    if not is_absolute_iri(text):
        hint = "\nhint: in `params`, `Term` takes a prefixed name" if text[:1] == ":" else ""
        raise UsageError(f"{str(text)!r} is no absolute IRI{hint}")
    return f"<{str(text)}>"


def _literal(text: str, datatype: str | None = None, language: str | None = None) -> str:
    if has_surrogates(text):
        raise UsageError(f"{str(text)!r} is no valid Unicode")
    quoted = _quoted(text)
    if language:
        return f"{quoted}@{language}"
    return f"{quoted}^^{_iri(datatype)}" if datatype else quoted


def _double(number: float) -> str:
    if math.isfinite(number):
        return repr(number) if "e" in repr(number) else f"{number!r}e0"
    return "NaN" if math.isnan(number) else "INF" if number > 0 else "-INF"


def _duration(nanoseconds: int) -> tuple[str, str]:
    whole, fraction = divmod(abs(nanoseconds), 10**9)
    seconds = f"{whole}.{fraction:09}".rstrip("0").rstrip(".")
    return f"{'-' * (nanoseconds < 0)}PT{seconds}S", "dayTimeDuration"


def _numpy_time(value: Any) -> tuple[str, str]:
    """`item` gives a bare number for a unit that Python has not."""
    item = value.item()
    if isinstance(item, date | timedelta):
        return _text_and_type(item)
    if value.dtype.name == "timedelta64[ns]":
        return _duration(item)
    if value.dtype.name == "datetime64[ns]":
        coarse = value.astype("datetime64[us]")
        return _text_and_type(coarse) if coarse == value else (str(value), "dateTime")
    raise UsageError(f"{value!r} has a unit or a size that is not supported")


def _text_and_type(value: Any) -> tuple[str, str]:
    if is_missing(value):
        raise UsageError(f"{value!r} is no term")
    if _is_numpy_time(value):
        return _numpy_time(value)
    if isinstance(value, bool) or is_of(value, "numpy", "bool_"):
        return str(bool(value)).lower(), "boolean"
    if isinstance(value, numbers.Integral):
        return str(int(value)), "integer"
    if isinstance(value, Decimal) and value.is_finite():
        return f"{value:f}", "decimal"
    if isinstance(value, float):
        return _double(float(value)), "double"
    if is_of(value, "numpy", "floating"):
        # By its digits, so that a `float32` of 0.1 is 0.1 and not 0.10000000149.
        return _double(float(str(value))), "double"
    if isinstance(value, timedelta):
        microseconds = value // timedelta(microseconds=1)
        return _duration(1000 * microseconds + getattr(value, "nanoseconds", 0))
    # Old local times are off by seconds too, which XML Schema cannot spell.
    if isinstance(value, datetime) and (value.utcoffset() or timedelta()) % timedelta(minutes=1):
        value = value.astimezone(UTC)
    for kind, name in ((datetime, "dateTime"), (date, "date"), (time, "time")):
        if isinstance(value, kind):
            return value.isoformat().replace("+00:00", "Z"), name
    raise UsageError(f"{value!r} is of no type that RDF has a term for")


def spelt(value: Any) -> str:
    """An IRI in angle brackets, or a literal as N-Triples has it."""
    if is_plain_text(value):
        return _literal(value)
    if isinstance(value, IRI) or is_of(value, "rdflib", "URIRef"):
        return _iri(value)
    if isinstance(value, Literal) or is_of(value, "rdflib", "Literal"):
        return _literal(value, value.datatype, value.language)
    if isinstance(value, BlankNode) or is_of(value, "rdflib", "BNode"):
        raise UsageError("a blank node cannot be passed in, since it has no name outside its data")
    if isinstance(value, Term):
        raise UsageError("a `Term` is only for `params`\nhint: use `IRI` or `Literal`")
    text, name = _text_and_type(value)
    return f'"{text}"^^<{XSD}{name}>'
