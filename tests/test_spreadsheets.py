"""No text in CSV or TSV starts a formula, and no value is changed for fear of one."""

import pytest

from support.programs import output, sparqal

XSD = "http://www.w3.org/2001/XMLSchema#"


def printed(term, *flags):
    source = f"SELECT ({term} AS ?v) {{}}"
    return output(sparqal("--data", "--format", *flags, source=source)).splitlines()[1]


@pytest.mark.parametrize(
    ("text", "datatype"),
    [
        ("-0044-03-15", "date"),
        ("-0500-01-01T00:00:00+01:00", "dateTime"),
        ("--12-25Z", "gMonthDay"),
        ("-P1Y2M3DT4H5M6.5S", "duration"),
        ("-INF", "double"),
    ],
)
def test_a_value_with_a_sign_is_left_alone(text, datatype):
    term = f'"{text}"^^<{XSD}{datatype}>'
    assert (printed(term, "csv"), printed(term, "tsv")) == (text, term)


@pytest.mark.parametrize("suffix", ["", "@en", f"^^<{XSD}token>", f"^^<{XSD}date>"])
def test_a_formula_is_guarded(suffix):
    term = f'"-SUM(A1)"{suffix}'
    assert printed(term, "csv") == "'-SUM(A1)"
    assert printed(term, "tsv") == term.replace("-", "\\u002D")


def test_raw_csv():
    assert printed('"=1+1"', "csv", "--raw-csv") == "=1+1"
