"""Functions on DOUBLE columns."""

from .forms import SOLE_FORMS, sql_form


@sql_form(SOLE_FORMS, "rdf_from_double")
def double_as_term(double: str) -> str:
    return f"""transform(array(string(double({double}))), j -> CASE
        WHEN j IN ('NaN', 'Infinity', '-Infinity')
        THEN concat('"', replace(j, 'Infinity', 'INF'), '"^^<http://www.w3.org/2001/XMLSchema#double>')
        WHEN contains(j, 'E') THEN j ELSE concat(j, 'e0') END)[0]"""
