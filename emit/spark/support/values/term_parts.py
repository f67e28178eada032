"""Taking the text of a term apart, and putting it together."""

import re

XSD_IRI = "http://www.w3.org/2001/XMLSchema#"
LANG_STRING_IRI = "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString"
XML_SPACE = " \t\n\r"
STRING_TYPES = ("string", "normalizedString", "token", "language", "Name", "NCName", "NMTOKEN")

# What may start an XML name, but for the colon, and what may continue one.
XML_NAME_START = (
    "A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c-\u200d\u2070-\u218f"
    "\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\U00010000-\U000effff"
)
XML_NAME_REST = XML_NAME_START + "\\-.0-9\xb7\u0300-\u036f\u203f-\u2040"

BARE_SPELLINGS = {
    "integer": r"[+-]?[0-9]+",
    "decimal": r"[+-]?[0-9]*\.[0-9]+",
    "double": r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)[eE][+-]?[0-9]+",
    "boolean": "true|false",
}


def text_of(term: str) -> str | None:
    """What `STR` gives."""
    return None if term[0] == "_" else spelling_of(term)


def spelling_of(term: str) -> str:
    if term[0] == '"':
        return term[1 : term.rindex('"')]
    return term[1:-1] if term[0] == "<" else term


def suffix_of(term: str) -> str:
    """What follows the closing quote."""
    return term[term.rindex('"') + 1 :] if term[0] == '"' else ""


def language_of(term: str) -> str:
    suffix = suffix_of(term)
    return suffix[1:] if suffix.startswith("@") else ""


def datatype_of(term: str) -> str | None:
    if term[0] in "<_":
        return None
    if term[0] == '"':
        suffix = suffix_of(term)
        return LANG_STRING_IRI if suffix.startswith("@") else suffix[3:-1] or XSD_IRI + "string"
    if term[0] in "tf":
        return XSD_IRI + "boolean"
    return XSD_IRI + ("double" if "e" in term.lower() else "decimal" if "." in term else "integer")


def xsd_name(datatype: str | None) -> str:
    """Such as `int`. It is empty for any other namespace."""
    return datatype[len(XSD_IRI) :] if datatype and datatype.startswith(XSD_IRI) else ""


def xsd_type_of(term: str) -> str:
    return xsd_name(datatype_of(term))


def xsd_term(text: str, name: str) -> str:
    if name == "string":
        return f'"{text}"'
    is_bare = name in BARE_SPELLINGS and re.fullmatch(BARE_SPELLINGS[name], text)
    return text if is_bare else f'"{text}"^^<{XSD_IRI}{name}>'


def string_term(text: str | None) -> str | None:
    return None if text is None else f'"{text}"'


def boolean_term(truth: bool | None) -> str | None:
    return None if truth is None else str(truth).lower()


def simple_text_of(term: str) -> str | None:
    """The text of a string that has no language."""
    return spelling_of(term) if xsd_type_of(term) in STRING_TYPES else None


def string_text_of(term: str) -> str | None:
    """The text of a string, with or without a language."""
    return spelling_of(term) if language_of(term) else simple_text_of(term)


def with_text(term: str, text: str) -> str:
    """Another string of the same language or type."""
    return f'"{text}"{suffix_of(term)}'


def boolean_of(term: str) -> bool | None:
    truths = {"true": True, "1": True, "false": False, "0": False}
    is_boolean = xsd_type_of(term) == "boolean"
    return truths.get(spelling_of(term).strip(XML_SPACE)) if is_boolean else None


def collapse_space(text: str) -> str:
    return re.sub(f"[{XML_SPACE}]+", " ", text).strip(" ")
