"""The fields of usual dates and times, in SQL."""

from .forms import quick_form
from .sql_pieces import GIVE_UP, sql_extract, sql_let, sql_matches, sql_replace, sql_typed
from .usual_terms import USUAL_MOMENTS, USUAL_ZONE, XSD_PATTERN

ANY_TIME = f"{XSD_PATTERN}(?:date|time|g[A-Z]|\\w*[dD]uration)"


def _quick_field(term: str, pattern: str, result: str = "IF(f = '', NULL, f)") -> str:
    """In the result, `f` is the pattern's group."""
    is_usual = sql_matches("x", f"^(?:{'|'.join(USUAL_MOMENTS.values())})")
    field = f"""CASE WHEN {is_usual} THEN {sql_extract("x", pattern)}
        WHEN {sql_matches("x", ANY_TIME)} THEN {GIVE_UP} END"""
    return sql_let(result, f=sql_let(field, x=term))


quick_form("rdf_year")(lambda term: _quick_field(term, r'^"(-?\d+)'))
quick_form("rdf_month")(lambda term: _quick_field(term, r'^"-?\d+-(..)'))
quick_form("rdf_day")(lambda term: _quick_field(term, r'^"-?\d+-..-(..)'))
quick_form("rdf_hours")(lambda term: _quick_field(term, r"T(\d\d)"))
quick_form("rdf_minutes")(lambda term: _quick_field(term, r"T..:(\d\d)"))
quick_form("rdf_tz")(lambda x: _quick_field(x, f'({USUAL_ZONE})"', """concat('"', f, '"')"""))


@quick_form("rdf_seconds")
def quick_seconds(term: str) -> str:
    result = f"CASE WHEN contains(f, '.') THEN f WHEN f != '' THEN {sql_typed('f', 'decimal')} END"
    return _quick_field(term, r"T..:..:([\d.]+)", result)


@quick_form("rdf_timezone")
def quick_zone(term: str) -> str:
    fields = sql_replace("f", r"\+?(-?)0?(\d+):0?(\d+)", "$1PT$2H$3M")
    duration = (
        f"IF(f IN ('Z', '+00:00', '-00:00'), 'PT0S', {sql_replace(fields, '(?<![0-9])0[HM]')})"
    )
    result = f"IF(f != '', {sql_typed(duration, 'dayTimeDuration')}, NULL)"
    return _quick_field(term, f'({USUAL_ZONE})"', result)
