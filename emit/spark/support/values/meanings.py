"""What a term stands for, apart from its spelling."""

from typing import Any

from .durations import read_duration
from .moments import read_moment
from .number_spelling import read_number
from .term_parts import STRING_TYPES, XML_SPACE, boolean_of, language_of, spelling_of, xsd_type_of


def meaning_of(term: str) -> tuple[str, Any]:
    """The kind of value, and the value. A literal that is ill-formed is of the kind `unknown`."""
    text, name = spelling_of(term), xsd_type_of(term)
    if term[0] in "<_":
        return "iri" if term[0] == "<" else "blank", text
    if name in STRING_TYPES:
        return "string", text
    if language_of(term):
        return "tagged", text
    if (truth := boolean_of(term)) is not None:
        return "boolean", truth
    readers = {"number": read_number, "moment": read_moment, "duration": read_duration}
    for kind, read in readers.items():
        if (value := read(text.strip(XML_SPACE), name)) is not None:
            return kind, value
    return "unknown", text
