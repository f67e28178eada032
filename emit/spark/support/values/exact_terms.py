"""Functions that take a term apart, or make one."""

import re

from .forms import exact_form
from .term_parts import (
    LANG_STRING_IRI,
    datatype_of,
    language_of,
    simple_text_of,
    string_term,
    string_text_of,
    text_of,
    xsd_name,
    xsd_term,
)

exact_form("rdf_text")(text_of)
exact_form("rdf_str")(lambda term: string_term(text_of(term)))
exact_form("rdf_lang")(lambda term: datatype_of(term) and string_term(language_of(term)))
exact_form("rdf_datatype")(lambda term: datatype_of(term) and f"<{datatype_of(term)}>")


def _tag_in_usual_case(tag: str) -> str:
    """As RFC 5646 recommends: `en-GB`, `zh-Hant-TW`, `de-x-ab`."""
    parts = tag.lower().split("-")
    for place, part in enumerate(parts):
        if len(part) == 1:
            break
        if place > 0:
            parts[place] = {2: part.upper(), 4: part.capitalize()}.get(len(part), part)
    return "-".join(parts)


@exact_form("rdf_strlang")
def tagged_term(string: str, language: str) -> str | None:
    text, tag = simple_text_of(string), simple_text_of(language) or ""
    if text is None or not re.fullmatch("[a-zA-Z]+(-[a-zA-Z0-9]+)*", tag):
        return None
    return f'"{text}"@{_tag_in_usual_case(tag)}'


@exact_form("rdf_strdt")
def typed_term(string: str, datatype: str) -> str | None:
    text, name = simple_text_of(string), xsd_name(datatype[1:-1])
    if text is None or datatype[0] != "<" or datatype == f"<{LANG_STRING_IRI}>":
        return None
    return xsd_term(text, name) if name else f'"{text}"^^{datatype}'


@exact_form("rdf_langmatches", "BOOLEAN")
def language_matches(language: str, language_range: str) -> bool | None:
    """Basic filtering of RFC 4647. As in Jena, `*` also stands for any one part of a tag."""
    tag, wanted = string_text_of(language), string_text_of(language_range)
    if tag is None or wanted is None:
        return None
    if wanted == "*":
        return tag != ""
    parts, patterns = (text.encode().lower().split(b"-") for text in (tag, wanted))
    fits = (pattern in (b"*", part) for part, pattern in zip(parts, patterns, strict=False))
    return len(parts) >= len(patterns) and all(fits)
