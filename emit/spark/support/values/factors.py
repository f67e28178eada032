"""A general term beside a DOUBLE in `*` or `/`."""

from .forms import LIMIT_MARK, SOLE_FORMS, sql_form
from .sql_pieces import XSD_SUFFIX, sql_let, sql_string


@sql_form(SOLE_FORMS, "rdf_factor")
def sql_factor(term: str) -> str:
    """The term itself, unless the result would be a duration, which a DOUBLE cannot hold."""
    message = "a duration is scaled by a double; compile with `--no-pass native-types`"
    body = (
        f"IF(endswith({{0}}, 'uration>') AND contains({{0}}, '{XSD_SUFFIX}'), "
        f"raise_error({sql_string(LIMIT_MARK + message)}), {{0}})"
    )
    return sql_let(body.format("x"), x=term) if "(" in term else body.format(term)
