"""Functions on strings. Positions and lengths count code points."""

import hashlib
import math
from urllib.parse import quote

from .forms import exact_form
from .number_spelling import number_of
from .number_values import as_double, half_to_ceiling, round_number
from .term_parts import language_of, spelling_of, string_text_of, with_text, xsd_type_of


@exact_form("rdf_strlen", "BIGINT")
def string_length(term: str) -> int | None:
    text = string_text_of(term)
    return None if text is None else len(text)


@exact_form("rdf_ucase")
def in_upper_case(term: str) -> str | None:
    text = string_text_of(term)
    return None if text is None else with_text(term, text.upper())


@exact_form("rdf_lcase")
def in_lower_case(term: str) -> str | None:
    text = string_text_of(term)
    return None if text is None else with_text(term, text.lower())


@exact_form("rdf_concat")
def joined_strings(a: str, b: str) -> str | None:
    first, second = string_text_of(a), string_text_of(b)
    if first is None or second is None:
        return None
    shares_language = language_of(a) and language_of(a) == language_of(b)
    return with_text(a, first + second) if shares_language else f'"{first}{second}"'


@exact_form("rdf_substr")
@exact_form("rdf_substr3")
def substring_of(term: str, *bounds: str) -> str | None:
    """The characters whose positions, counted from 1, lie in the rounded range."""
    text, numbers = string_text_of(term), map(number_of, bounds)
    rounded = [as_double(round_number(n, half_to_ceiling)) for n in numbers if n is not None]
    if text is None or len(rounded) < len(bounds):
        return None
    start, end = rounded[0], sum(rounded) if rounded[1:] else math.inf
    if not start < end:
        return with_text(term, "")
    first, last = (int(min(max(position - 1, 0), len(text))) for position in (start, end))
    return with_text(term, text[first:last])


def _can_search(term: str, part: str) -> bool:
    """Both are strings, and the part has the same language or none."""
    are_strings = None not in (string_text_of(term), string_text_of(part))
    return are_strings and language_of(part) in ("", language_of(term))


@exact_form("rdf_contains", "BOOLEAN")
def string_contains(term: str, part: str) -> bool | None:
    return spelling_of(part) in spelling_of(term) if _can_search(term, part) else None


@exact_form("rdf_strstarts", "BOOLEAN")
def string_starts(term: str, part: str) -> bool | None:
    return spelling_of(term).startswith(spelling_of(part)) if _can_search(term, part) else None


@exact_form("rdf_strends", "BOOLEAN")
def string_ends(term: str, part: str) -> bool | None:
    return spelling_of(term).endswith(spelling_of(part)) if _can_search(term, part) else None


@exact_form("rdf_strbefore")
def string_before(term: str, part: str) -> str | None:
    if not _can_search(term, part):
        return None
    start = spelling_of(term).find(spelling_of(part))
    return '""' if start < 0 else with_text(term, spelling_of(term)[:start])


@exact_form("rdf_strafter")
def string_after(term: str, part: str) -> str | None:
    if not _can_search(term, part):
        return None
    text, wanted = spelling_of(term), spelling_of(part)
    return with_text(term, text[text.find(wanted) + len(wanted) :]) if wanted in text else '""'


@exact_form("rdf_encode_for_uri")
def encoded_for_uri(term: str) -> str | None:
    is_string = language_of(term) or xsd_type_of(term) == "string"
    return f'"{quote(spelling_of(term), safe="")}"' if is_string else None


def string_digest(algorithm: str, term: str) -> str | None:
    digest = hashlib.new(algorithm, spelling_of(term).encode(), usedforsecurity=False)
    return f'"{digest.hexdigest()}"' if xsd_type_of(term) == "string" else None


exact_form("rdf_md5")(lambda term: string_digest("md5", term))
exact_form("rdf_sha1")(lambda term: string_digest("sha1", term))
exact_form("rdf_sha256")(lambda term: string_digest("sha256", term))
exact_form("rdf_sha384")(lambda term: string_digest("sha384", term))
exact_form("rdf_sha512")(lambda term: string_digest("sha512", term))
