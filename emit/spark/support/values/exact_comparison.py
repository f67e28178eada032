"""`=`, `<`, `<=` and truth, on any terms."""

import operator
from collections.abc import Callable
from typing import Any

from .forms import exact_form
from .meanings import meaning_of
from .moments import Moment
from .number_spelling import NUMERIC_TYPES
from .number_values import as_double, as_single, promoted
from .term_parts import language_of, xsd_type_of


def _may_overlap(a: Moment, b: Moment) -> bool:
    """For two kinds, whether `=` is undecided: a year might be one of its own instants."""
    if {a.kind, b.kind} & {"date", "time"}:
        return False
    for part in ("year", "month"):
        if a.has(part) != b.has(part):
            break
        if a.in_zone(0).spell_field(part) != b.in_zone(0).spell_field(part):
            return False
    return True


def compare_terms(holds: Callable[[Any, Any], bool], a: str, b: str) -> bool | None:
    (kind, x), (other_kind, y) = meaning_of(a), meaning_of(b)
    is_equality = holds is operator.eq
    match kind if kind == other_kind else None:
        case "number":
            return holds(*promoted(x, y))
        case "string" | "boolean" | "tagged" if language_of(a) == language_of(b):
            return holds(x, y)
        case "duration" if is_equality:
            return (x.months(), x.seconds()) == (y.months(), y.seconds())
        case "moment" if x.kind != y.kind:
            return False if is_equality and not _may_overlap(x, y) else None
        case "moment" | "duration":
            order = x.compare(y)
            return None if order is None else holds(order, 0)
    if a == b:
        return holds(0, 0)
    # An unknown literal might stand for any value, but for no node and no tagged string.
    kinds = {kind, other_kind}
    is_undecided = "unknown" in kinds and not kinds & {"iri", "blank", "tagged"}
    return False if is_equality and not is_undecided else None


@exact_form("rdf_eq", "BOOLEAN")
def terms_equal(a: str, b: str) -> bool | None:
    return compare_terms(operator.eq, a, b)


@exact_form("rdf_lt", "BOOLEAN")
def term_less(a: str, b: str) -> bool | None:
    return compare_terms(operator.lt, a, b)


@exact_form("rdf_le", "BOOLEAN")
def term_at_most(a: str, b: str) -> bool | None:
    return compare_terms(operator.le, a, b)


def _precedes(a: str, b: str) -> bool | None:
    return a[1:-1] < b[1:-1] if a[0] == b[0] == "<" else term_less(a, b)


@exact_form("rdf_least")
def least_term(a: str, b: str) -> str | None:
    return {True: b, False: a, None: None}[_precedes(b, a)]


@exact_form("rdf_greatest")
def greatest_term(a: str, b: str) -> str | None:
    return {True: b, False: a, None: None}[_precedes(a, b)]


@exact_form("rdf_ebv", "BOOLEAN")
def truth_of(term: str) -> bool | None:
    kind, value = meaning_of(term)
    if kind == "number":
        return bool(abs(value) > 0)
    if kind in ("boolean", "string", "tagged"):
        return bool(value)
    return False if xsd_type_of(term) in (*NUMERIC_TYPES, "boolean") else None


@exact_form("rdf_bucket")
def bucket_of(term: str) -> str:
    """The same for all terms that are equal, and for few others."""
    kind, value = meaning_of(term)
    if kind == "number":
        # Adding zero takes the sign from -0.
        value = as_single(as_double(value)) + 0.0
    elif kind == "moment":
        value = as_double(value.instant())
    elif kind == "duration":
        value = as_double(value.months() + value.seconds())
    return str(value)
