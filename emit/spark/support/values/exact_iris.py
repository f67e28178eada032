"""`IRI`: checking a reference by RFC 3987, and resolving it."""

import ipaddress
import re

from .forms import EXACT_FORMS
from .term_parts import spelling_of, xsd_type_of

IRI_PLANES = "".join(f"{chr(n << 16)}-{chr(n << 16 | 0xFFFD)}" for n in range(1, 14))
IRI_ASCII = "-a-zA-Z0-9!$&'()*+,.;=_~"
IRI_LETTERS = f"{IRI_ASCII}\xa0-\ud7ff\uf900-\ufdcf\ufdf0-\uffef{IRI_PLANES}\U000e1000-\U000efffd%"
IRI_PRIVATE = "\ue000-\uf8ff\U000f0000-\U000ffffd\U00100000-\U0010fffd"
IRI_REFERENCE = (
    "(?P<scheme>[a-zA-Z][-+.a-zA-Z0-9]*:|(?![^/?#]*:))"
    rf"(?P<authority>//(?:[{IRI_LETTERS}:]*@)?"
    rf"(?:\[(?:[vV][0-9a-fA-F]+\.[{IRI_ASCII}:]+|(?P<address>[0-9a-fA-F:.]+))\]|[{IRI_LETTERS}]*)"
    r"(?::[0-9]*)?(?![^/?#])|(?!//))"
    rf"(?P<path>[{IRI_LETTERS}:@/]*)(?P<query>\?[{IRI_LETTERS}{IRI_PRIVATE}:@/?]*|)"
    rf"(?P<fragment>#[{IRI_LETTERS}:@/?]*|)"
)


def _iri_parts(text: str) -> re.Match[str] | None:
    parts = re.fullmatch(IRI_REFERENCE, text)
    if not parts or re.search("%(?![0-9a-fA-F]{2})", text):
        return None
    try:
        ipaddress.IPv6Address(parts["address"] or "::")
    except ValueError:
        return None
    return parts


def _merged_path(base: str, reference: str, has_authority: bool) -> str:
    """Only the reference loses its dot segments."""

    def folder(path: str) -> str:
        return path[: path.rfind("/") + 1] or "/" * has_authority

    path = "/" if reference.startswith("/") else folder(base)
    for segment in re.findall("[^/]*/|[^/]+", reference.removeprefix("/")):
        if segment.rstrip("/") == "..":
            path = folder(path[:-1])
        elif segment.rstrip("/") != ".":
            path += segment
    return path


def resolved_iri(term: str | None, base_term: str | None) -> str | None:
    if term is None or term[0] == "<":
        return term
    text = spelling_of(term)
    parts = _iri_parts(text) if xsd_type_of(term) == "string" else None
    if not parts or parts["scheme"]:
        return f"<{text}>" if parts else None
    base = _iri_parts(base_term[1:-1]) if base_term else None
    if not base or not base["scheme"]:
        return None
    if parts["authority"]:
        return f"<{base['scheme']}{text}>"
    path, query = base["path"], parts["query"] or base["query"]
    if parts["path"]:
        path, query = _merged_path(path, parts["path"], bool(base["authority"])), parts["query"]
    if path.startswith("//") and not base["authority"]:
        return None
    return f"<{base['scheme']}{base['authority']}{path}{query}{parts['fragment']}>"


EXACT_FORMS["rdf_iri"] = (resolved_iri, "STRING")
