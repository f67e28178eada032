"""The `fn:` and `afn:` functions on strings."""

import re
import unicodedata
from typing import Any

from .exact_strings import (
    encoded_for_uri,
    in_lower_case,
    in_upper_case,
    string_after,
    string_before,
    string_contains,
    string_digest,
    string_ends,
    string_length,
    string_starts,
    substring_of,
)
from .exact_terms import language_matches
from .forms import extension_form
from .number_spelling import number_of, number_term
from .term_parts import (
    XML_NAME_REST,
    XML_NAME_START,
    boolean_of,
    boolean_term,
    collapse_space,
    language_of,
    string_term,
    string_text_of,
    text_of,
)

extension_form("rdf_fn_substring", 2, 3)(substring_of)
extension_form("rdf_fn_string_length", 1)(lambda term: number_term(string_length(term)))
extension_form("rdf_afn_strlen", 1)(lambda term: number_term(string_length(term)))
extension_form("rdf_fn_upper_case", 1)(in_upper_case)
extension_form("rdf_fn_lower_case", 1)(in_lower_case)
extension_form("rdf_fn_encode_for_uri", 1)(encoded_for_uri)
extension_form("rdf_fn_contains", 2)(lambda a, b: boolean_term(string_contains(a, b)))
extension_form("rdf_fn_starts_with", 2)(lambda a, b: boolean_term(string_starts(a, b)))
extension_form("rdf_fn_ends_with", 2)(lambda a, b: boolean_term(string_ends(a, b)))
extension_form("rdf_fn_substring_before", 2)(string_before)
extension_form("rdf_fn_substring_after", 2)(string_after)


def _any_text_of(term: str) -> str | None:
    return boolean_term(boolean_of(term)) or text_of(term)


@extension_form("rdf_afn_strjoin", 1, None)
def joined_texts(separator: str, *terms: str) -> str | None:
    between = text_of(separator)
    texts = [text for text in map(_any_text_of, terms) if text is not None]
    return None if between is None or len(texts) < len(terms) else f'"{between.join(texts)}"'


extension_form("rdf_fn_concat", 0, None)(lambda *terms: joined_texts('""', *terms))


@extension_form("rdf_fn_normalize_space", 1)
def with_normal_space(term: str) -> str | None:
    text = _any_text_of(term)
    return string_term(text and collapse_space(text))


@extension_form("rdf_fn_normalize_unicode", 1, 2)
def in_normal_form(term: str, name: str = '"NFC"') -> str | None:
    text, spelt = _any_text_of(term), string_text_of(name)
    form: Any = spelt and spelt.strip().upper()
    if text is None or form not in ("", "NFC", "NFD", "NFKC", "NFKD"):
        return None
    return string_term(unicodedata.normalize(form, text) if form else text)


@extension_form("rdf_afn_sha1sum", 1)
def digest_of_text(term: str) -> str | None:
    string = string_term(text_of(term))
    return string and string_digest("sha1", string)


@extension_form("rdf_afn_langeq", 2)
def is_in_language(term: str, wanted: str) -> str | None:
    is_node = term[0] in "<_"
    return None if is_node else boolean_term(language_matches(f'"{language_of(term)}"', wanted))


@extension_form("rdf_afn_substr", 2, 3)
@extension_form("rdf_afn_substring", 2, 3)
def between_offsets(term: str, start: str, end: str | None = None) -> str | None:
    """They count from 0, and must be within the string."""
    text = string_text_of(term)
    first, last = number_of(start), number_of(end) if end else len(text or "")
    if text is None or not isinstance(first, int) or not isinstance(last, int):
        return None
    return f'"{text[first:last]}"' if 0 <= first <= last <= len(text) else None


def _split_iri(term: str) -> tuple[str | None, str | None]:
    """The local name is the longest XML name at the end, so that of `<http://a.b/12c>` is `c`."""
    if term[0] != "<":
        return None, None
    iri = term[1:-1]
    # Neither half of `%C3` can start the name, and `mailto:` is no namespace.
    namespace = f"(?:mailto:.(?=[{XML_NAME_REST}]*$)|.*[^{XML_NAME_REST}]|.)"
    found = re.match(f"{namespace}(?:(?<=%)[0-9a-fA-F]{{0,2}})?[^{XML_NAME_START}]*", iri)
    end = found.end() if found else 0
    return f'"{iri[:end]}"', f'"{iri[end:]}"'


extension_form("rdf_afn_namespace", 1)(lambda term: _split_iri(term)[0])
extension_form("rdf_afn_localname", 1)(lambda term: _split_iri(term)[1])
