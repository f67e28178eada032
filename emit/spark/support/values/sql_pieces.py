"""What forms in SQL are put together from.

A form names each argument in a lambda. Written out at every use, a nest of calls would double in
size at each level, and so would a filter that Spark pushes through a projection.
"""

import re

from .forms import GIVING_UP_MARK

GIVE_UP = f"raise_error('{GIVING_UP_MARK}')"
XSD_SUFFIX = "^^<http://www.w3.org/2001/XMLSchema#"


def sql_let(body: str, **values: str) -> str:
    """The body, with one or two names for values that are computed once."""
    arrays = ", ".join(f"array({value})" for value in values.values())
    names = ", ".join(values)
    if len(values) == 1:
        return f"transform({arrays}, {names} -> {body})[0]"
    return f"zip_with({arrays}, ({names}) -> {body})[0]"


def sql_string(text: str) -> str:
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"


def sql_matches(value: str, pattern: str) -> str:
    return f"{value} RLIKE {sql_string(pattern)}"


def sql_replace(value: str, pattern: str, replacement: str = "") -> str:
    return f"regexp_replace({value}, {sql_string(pattern)}, {sql_string(replacement)})"


def sql_extract(value: str, pattern: str) -> str:
    return f"regexp_extract({value}, {sql_string(pattern)}, 1)"


def sql_typed(text: str, name: str) -> str:
    """The long spelling of a literal."""
    return f"""concat('"', {text}, '"{XSD_SUFFIX}{name}>')"""


def constant_in(sql: str) -> str | None:
    """The text of a string literal, unless it has a rare escape."""
    escapes = {"n": "\n", "r": "\r", "t": "\t", "\\": "\\", "'": "'", '"': '"'}
    if not re.fullmatch(r"""'([^'\\]|\\[nrt\\'"])*'""", sql):
        return None
    return re.sub(r"\\(.)", lambda found: escapes[found[1]], sql[1:-1])
