"""Functions on strings, in SQL."""

from .forms import quick_form
from .sql_pieces import GIVE_UP, sql_let, sql_matches
from .usual_strings import STRING_READER, sql_is_tagged, sql_string_term
from .usual_terms import XSD_PATTERN, sql_numeral, with_read

CAN_SEARCH = f"(NOT {sql_is_tagged('p[1]')} OR p[0].s = p[1].s)"
USUAL_POSITION = (
    rf"^(?:[+-]?\d{{1,8}}(?:\.0+)?(?:e0)?"
    rf'|"[+-]?\d{{1,8}}{XSD_PATTERN}(?:int|long|decimal|double)>)$'
)


def _with_new_text(term: str, text: str) -> str:
    return with_read(STRING_READER, sql_string_term(text, "a.s"), term)


quick_form("rdf_strlen")(lambda term: with_read(STRING_READER, "bigint(length(a.t))", term))
quick_form("rdf_ucase")(lambda term: _with_new_text(term, "upper(a.t)"))
quick_form("rdf_lcase")(lambda term: _with_new_text(term, "lower(a.t)"))


@quick_form("rdf_concat")
def quick_concatenation(a: str, b: str) -> str:
    suffix = f"IF({sql_is_tagged('p[0]')} AND p[0].s = p[1].s, p[0].s, '')"
    return with_read(STRING_READER, sql_string_term("p[0].t, p[1].t", suffix), a, b)


@quick_form("rdf_substr")
@quick_form("rdf_substr3")
def quick_substring(term: str, start: str, length: str | None = None) -> str:
    position = f"""x -> CASE WHEN {sql_matches("x", USUAL_POSITION)}
        THEN int(double({sql_numeral("x")})) WHEN x IS NOT NULL THEN {GIVE_UP} END"""
    count = ", IF(n[0] >= 1, n[1], n[0] + n[1] - 1)" if length else ""
    part = f"substr(a.t, IF(n[0] < 1, 1, n[0]){count})"
    return sql_let(
        sql_string_term(part, "a.s"),
        a=f"transform(array({term}), {STRING_READER})[0]",
        n=f"transform(array({start}, {length or 'NULL'}), {position})",
    )


def _quick_search(function: str, term: str, part: str) -> str:
    body = f"IF({CAN_SEARCH}, {function}(p[0].t, p[1].t), NULL)"
    return with_read(STRING_READER, body, term, part)


quick_form("rdf_contains")(lambda term, part: _quick_search("contains", term, part))
quick_form("rdf_strstarts")(lambda term, part: _quick_search("startswith", term, part))
quick_form("rdf_strends")(lambda term, part: _quick_search("endswith", term, part))


def _quick_side(text: str, term: str, part: str) -> str:
    body = f"""CASE IF({CAN_SEARCH}, contains(p[0].t, p[1].t), NULL)
        WHEN true THEN {sql_string_term(text, "p[0].s")} WHEN false THEN '""' END"""
    return with_read(STRING_READER, body, term, part)


@quick_form("rdf_strbefore")
def quick_before(term: str, part: str) -> str:
    return _quick_side("substr(p[0].t, 1, instr(p[0].t, p[1].t) - 1)", term, part)


@quick_form("rdf_strafter")
def quick_after(term: str, part: str) -> str:
    return _quick_side("substr(p[0].t, instr(p[0].t, p[1].t) + length(p[1].t))", term, part)


@quick_form("rdf_encode_for_uri")
def quick_uri_encoding(term: str) -> str:
    # Spark encodes as a web form does.
    text = "replace(replace(replace(url_encode(a.t), '+', '%20'), '*', '%2A'), '%7E', '~')"
    return with_read(STRING_READER, f"IF(endswith(a.s, '>'), NULL, {sql_string_term(text)})", term)


def _quick_digest(call: str, term: str) -> str:
    digest = sql_string_term(call.format("substr(x, 2, length(x) - 2)"))
    return sql_let(f"""IF(endswith(x, '"'), {digest}, NULL)""", x=term)


quick_form("rdf_md5")(lambda term: _quick_digest("md5({})", term))
quick_form("rdf_sha1")(lambda term: _quick_digest("sha1({})", term))
quick_form("rdf_sha256")(lambda term: _quick_digest("sha2({}, 256)", term))
quick_form("rdf_sha384")(lambda term: _quick_digest("sha2({}, 384)", term))
quick_form("rdf_sha512")(lambda term: _quick_digest("sha2({}, 512)", term))
