"""Casts to the types of XML Schema.

The value is XPath's. The spelling is the source's if that reads as the right value in the new type:
`xsd:double(5)` is `"5"^^xsd:double`.
"""

import re
from fractions import Fraction
from typing import Any

from .durations import DURATION_TYPES
from .forms import ValueLimitError, exact_form
from .meanings import meaning_of
from .moments import MOMENT_LAYOUTS, Moment, zone_as_spelt
from .number_spelling import (
    INTEGER_BOUNDS,
    NUMERIC_TYPES,
    printed_value,
    read_number,
    spell_as_xpath,
    spell_number,
)
from .number_values import Number, as_double, as_single
from .term_parts import (
    XML_NAME_REST,
    XML_NAME_START,
    XML_SPACE,
    boolean_term,
    collapse_space,
    spelling_of,
    xsd_name,
    xsd_term,
    xsd_type_of,
)

MOMENT_TYPES = (*MOMENT_LAYOUTS, "dateTimeStamp")
VALUE_TYPES = ("boolean", *NUMERIC_TYPES, *MOMENT_TYPES, *DURATION_TYPES)
TEXT_SPELLINGS = {
    "string": ".*",
    "normalizedString": ".*",
    "token": ".*",
    "language": "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*",
    "Name": f"[:{XML_NAME_START}][:{XML_NAME_REST}]*",
    "NCName": f"[{XML_NAME_START}][{XML_NAME_REST}]*",
    "NMTOKEN": f"[:{XML_NAME_REST}]+",
    # Nearly any text will do, but a leading `12:` is neither a scheme nor a path.
    "anyURI": "([a-zA-Z][-+.a-zA-Z0-9]*:|(?![^/?#]*:))([^%]|%[0-9a-fA-F]{2})*",
    "hexBinary": "([0-9a-fA-F]{2})*",
    # The bits that padding leaves over must be zeros.
    "base64Binary": "(([a-zA-Z0-9+/] ?){4})*"
    "(([a-zA-Z0-9+/] ?){2}[AEIMQUYcgkosw048] ?=|[a-zA-Z0-9+/] ?[AQgw] ?= ?=)?",
}


def _literal_spelt(text: str, target: str) -> str | None:
    """The literal that a text spells, if it spells one of this type."""
    if target == "normalizedString":
        text = re.sub(f"[{XML_SPACE}]", " ", text)
    elif target not in ("string", "anyURI"):
        text = collapse_space(text)
    term = xsd_term(text, target)
    if target in TEXT_SPELLINGS:
        return term if re.fullmatch(TEXT_SPELLINGS[target], text, re.S) else None
    kind, value = meaning_of(term)
    return None if kind == "unknown" else boolean_term(value) if kind == "boolean" else term


def _number_spelt_as(spelling: str, number: Number, target: str) -> str | None:
    if target in ("float", "double"):
        rough = as_single(number) if target == "float" else as_double(number)
        return spelling if read_number(spelling, target) == rough else spell_number(rough)
    if isinstance(number, int):
        return spelling
    exact = printed_value(number)
    if exact is None:
        return None
    return spell_number(Fraction(exact) if target == "decimal" else int(exact))


def _moment_spelt_as(term: str, moment: Moment, target: str) -> str | None:
    kind = "dateTime" if target == "dateTimeStamp" else target
    if moment.kind != "dateTime" and (moment.kind != "date" or kind == "time"):
        return None
    # Years, months and days leave the zone behind, and so compare with those in data.
    zone = zone_as_spelt(term) if kind in ("dateTime", "date", "time") else ""
    return moment.narrowed(kind)._replace(zone=None).spell() + zone


def _spelt_as(term: str, kind: str, value: Any, target: str) -> str | None:
    match kind:
        case "number" if target == "string":
            return spell_as_xpath(value)
        case "number" if target in NUMERIC_TYPES:
            return _number_spelt_as(spelling_of(term), value, target)
        case "number" | "boolean" if target in ("boolean", "string"):
            return boolean_term(abs(value) > 0)
        case "boolean" if target in NUMERIC_TYPES:
            fraction = "" if target in INTEGER_BOUNDS else ".0" if target == "decimal" else ".0E0"
            return f"{int(value)}{fraction}"
        case "moment" if target == "string" and value.kind == "dateTime":
            return str(value._replace(places=0).spell())
        case "moment" if target in MOMENT_TYPES:
            return _moment_spelt_as(term, value, target)
        case "duration" if target in DURATION_TYPES:
            return str(value.narrowed(target).spell())
    is_barred = target in MOMENT_TYPES and kind != "string" and xsd_type_of(term) != target
    return None if is_barred else spelling_of(term)


@exact_form("rdf_cast")
def cast_term(term: str, datatype: str) -> str | None:
    target = xsd_name(datatype[1:-1])
    if target not in VALUE_TYPES and target not in TEXT_SPELLINGS:
        raise ValueLimitError(f"there is no cast to {datatype}")
    kind, value = meaning_of(term)
    if kind == "blank" or (kind == "iri" and target != "string"):
        return None
    if kind != "unknown" and target in VALUE_TYPES and xsd_type_of(term) == target:
        return term
    text = _spelt_as(term, kind, value, target)
    return None if text is None else _literal_spelt(text, target)
