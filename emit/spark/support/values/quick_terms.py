"""Functions that take a term apart or make one, in SQL."""

from .forms import quick_form
from .sql_pieces import GIVE_UP, sql_let, sql_matches
from .term_parts import BARE_SPELLINGS, LANG_STRING_IRI, XSD_IRI
from .usual_strings import STRING_READER, sql_is_tagged, sql_string_term
from .usual_terms import sql_any_spelling, sql_ascii_lower, sql_suffix, with_read

IS_NODE = "ascii(x) IN (60, 95)"
USUAL_IRI_PART = r"[-\w!$&'()*+,.;=~%:@/?\xA0-\uD7FF]*+"
USUAL_IRI_STRING = (
    r'^(?!.*%(?!\p{XDigit}{2}))"[a-zA-Z][-+.a-zA-Z0-9]*:(?://[-\w.~]*(?::\d*)?(?=[/?#"])|(?!//))'
    rf'{USUAL_IRI_PART}(?:#{USUAL_IRI_PART})?"$'
)


@quick_form("rdf_text")
def quick_text(term: str) -> str:
    return sql_let(f"IF(startswith(x, '_'), NULL, {sql_any_spelling('x')})", x=term)


quick_form("rdf_str")(lambda term: sql_string_term(quick_text(term)))


@quick_form("rdf_lang")
def quick_language(term: str) -> str:
    suffix = sql_suffix("x")
    body = f"""CASE WHEN startswith({suffix}, '@') THEN {sql_string_term(f"substr({suffix}, 2)")}
        WHEN NOT {IS_NODE} THEN '""' END"""
    return sql_let(body, x=term)


@quick_form("rdf_datatype")
def quick_datatype(term: str) -> str:
    body = f"""CASE WHEN x IS NULL OR {IS_NODE} THEN NULL
        WHEN endswith(x, '"') THEN '<{XSD_IRI}string>'
        WHEN endswith(x, '>') THEN substr({sql_suffix("x")}, 3)
        WHEN startswith(x, '"') THEN '<{LANG_STRING_IRI}>'
        WHEN x IN ('true', 'false') THEN '<{XSD_IRI}boolean>'
        WHEN contains(x, 'e') OR contains(x, 'E') THEN '<{XSD_IRI}double>'
        WHEN contains(x, '.') THEN '<{XSD_IRI}decimal>' ELSE '<{XSD_IRI}integer>' END"""
    return sql_let(body, x=term)


@quick_form("rdf_iri")
def quick_iri(term: str, _base: str) -> str:
    body = f"""CASE WHEN startswith(x, '<') THEN x
        WHEN {sql_matches("x", USUAL_IRI_STRING)} THEN concat('<', btrim(x, '"'), '>')
        WHEN endswith(x, '"') THEN {GIVE_UP} END"""
    return sql_let(body, x=term)


@quick_form("rdf_strlang")
def quick_tagging(term: str, language: str) -> str:
    is_usual = sql_matches("p[1].t", r"^[a-z]{2,}(?:-[A-Z][a-z]{3})?(?:-[A-Z]{2})?\z")
    body = f"""CASE WHEN {sql_is_tagged("p[0]")} OR {sql_is_tagged("p[1]")} THEN NULL
        WHEN {is_usual} THEN {sql_string_term("p[0].t", "'@', p[1].t")}
        WHEN p[1].t != '' THEN {GIVE_UP} END"""
    return with_read(STRING_READER, body, term, language)


@quick_form("rdf_strdt")
def quick_typing(term: str, datatype: str) -> str:
    is_bare = " OR ".join(
        f"d = '<{XSD_IRI}{name}>' AND " + sql_matches("a.t", rf"^(?:{pattern})\z")
        for name, pattern in BARE_SPELLINGS.items()
    )
    body = f"""CASE WHEN {sql_is_tagged("a")} OR NOT startswith(d, '<') OR d = '<{LANG_STRING_IRI}>'
        THEN NULL WHEN d = '<{XSD_IRI}string>' THEN {sql_string_term("a.t")}
        WHEN {is_bare} THEN a.t ELSE {sql_string_term("a.t", "'^^', d")} END"""
    return sql_let(body, a=f"transform(array({term}), {STRING_READER})[0]", d=datatype)


@quick_form("rdf_langmatches")
def quick_language_match(language: str, language_range: str) -> str:
    tag, wanted = (f"concat({sql_ascii_lower(text)}, '-')" for text in ("p[0].t", "p[1].t"))
    body = f"""CASE WHEN p[1].t = '*' THEN p[0].t != '' WHEN contains(p[1].t, '*') THEN {GIVE_UP}
        ELSE startswith({tag}, {wanted}) END"""
    return with_read(STRING_READER, body, language, language_range)
