"""Python's values as terms of SPARQL. A text stays a text, whatever it holds."""

import json
import math
import numbers
import re
import sys
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from sparqal.errors import UsageError
from sparqal.terms import IRI, BlankNode, Literal, Term
from sparqal.values import XSD

_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\\ud800-\udfff]')
_SURROGATE = re.compile(r"[\ud800-\udfff]")


def is_of(value: object, module: str, name: str) -> bool:
    """As `isinstance`, for a package that need not be installed."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def _iri(text: str) -> str:
    if _NOT_IN_IRI.search(text) or ":" not in text[1:]:
        hint = "\nhint: in `params`, `Term` takes a prefixed name" if text[:1] == ":" else ""
        raise UsageError(f"{str(text)!r} is no absolute IRI{hint}")
    return f"<{str(text)}>"


def _literal(text: str, datatype: str | None = None, language: str | None = None) -> str:
    if _SURROGATE.search(text):
        raise UsageError(f"{str(text)!r} is no valid Unicode")
    quoted = json.dumps(str(text), ensure_ascii=False)
    if language:
        return f"{quoted}@{language}"
    return f"{quoted}^^{_iri(datatype)}" if datatype else quoted


def _double(number: float) -> str:
    if math.isfinite(number):
        return repr(number) if "e" in repr(number) else f"{number!r}e0"
    return "NaN" if math.isnan(number) else "INF" if number > 0 else "-INF"


def _duration(length: timedelta) -> str:
    seconds = Decimal(abs(length) // timedelta(microseconds=1)).scaleb(-6).normalize()
    return f"{'-' * (length < timedelta())}PT{seconds:f}S"


def _text_and_type(value: Any) -> tuple[str, str]:
    if is_of(value, "numpy", "datetime64") or is_of(value, "numpy", "timedelta64"):
        # With a finer unit than Python's, NumPy would give a bare number.
        value = (
            value.item()
            if isinstance(value.item(), date | timedelta)
            else value.astype(f"{value.dtype.kind}8[us]").item()
        )
    if isinstance(value, bool) or is_of(value, "numpy", "bool_"):
        return str(bool(value)).lower(), "boolean"
    if isinstance(value, numbers.Integral):
        return str(int(value)), "integer"
    if isinstance(value, Decimal) and value.is_finite():
        return f"{value:f}", "decimal"
    if isinstance(value, float) or is_of(value, "numpy", "floating"):
        return _double(float(value)), "double"
    if isinstance(value, timedelta):
        return _duration(value), "dayTimeDuration"
    for kind, name in ((datetime, "dateTime"), (date, "date"), (time, "time")):
        if isinstance(value, kind):
            return value.isoformat().replace("+00:00", "Z"), name
    raise UsageError(f"{value!r} is of no type that RDF has a term for")


def spelt(value: Any) -> str:
    """An IRI in angle brackets, or a literal as N-Triples has it."""
    if isinstance(value, IRI) or is_of(value, "rdflib", "URIRef"):
        return _iri(value)
    if isinstance(value, Literal) or is_of(value, "rdflib", "Literal"):
        return _literal(value, value.datatype, value.language)
    if isinstance(value, BlankNode) or is_of(value, "rdflib", "BNode"):
        raise UsageError("a blank node cannot be passed in, since it has no name outside its data")
    if isinstance(value, Term):
        raise UsageError("a `Term` is only for `params`\nhint: use `IRI` or `Literal`")
    if isinstance(value, str):
        return _literal(value)
    text, name = _text_and_type(value)
    return _literal(text, XSD + name)
