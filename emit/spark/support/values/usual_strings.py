"""Reading strings in SQL. It covers them all, so it never gives up.

A string that has been read is a struct: `t` is its text, or NULL for any other term, and `s` is
what follows its closing quote.
"""

from .sql_pieces import sql_matches
from .term_parts import STRING_TYPES
from .usual_terms import XSD_PATTERN, sql_spelling, sql_suffix

IS_DERIVED_STRING = sql_matches("x", f"{XSD_PATTERN}(?:{'|'.join(STRING_TYPES)})>$")
STRING_READER = f"""x -> struct({sql_suffix("x")} AS s, CASE
    WHEN endswith(x, '"') THEN substr(x, 2, length(x) - 2)
    WHEN startswith({sql_suffix("x")}, '@') OR {IS_DERIVED_STRING}
    THEN {sql_spelling("x")} END AS t)"""


def sql_string_term(text: str, suffix: str = "''") -> str:
    return f"""concat('"', {text}, '"', {suffix})"""


def sql_is_tagged(string: str) -> str:
    return f"startswith({string}.s, '@')"
