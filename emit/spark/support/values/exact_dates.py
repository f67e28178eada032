"""The fields of dates, times and durations."""

from fractions import Fraction

from .durations import carried_amounts, duration_from, duration_of
from .forms import exact_form
from .moments import TIME_FIELDS, moment_of, zone_as_spelt
from .number_spelling import number_term
from .number_values import Exact
from .term_parts import xsd_term


def amount_term(amount: Exact, field: str) -> str | None:
    return number_term(Fraction(amount) if field == "second" else int(amount))


def time_field(term: str, field: str) -> str | None:
    """A moment's keeps its leading zeros. A duration's is as it was spelt, without the sign."""
    if (moment := moment_of(term)) and moment.has(field):
        return xsd_term(moment.spell_field(field), "decimal" if field == "second" else "integer")
    if duration := duration_of(term):
        return amount_term(abs(Fraction(duration.amounts()[TIME_FIELDS.index(field)])), field)
    return None


exact_form("rdf_year")(lambda term: time_field(term, "year"))
exact_form("rdf_month")(lambda term: time_field(term, "month"))
exact_form("rdf_day")(lambda term: time_field(term, "day"))
exact_form("rdf_hours")(lambda term: time_field(term, "hour"))
exact_form("rdf_minutes")(lambda term: time_field(term, "minute"))
exact_form("rdf_seconds")(lambda term: time_field(term, "second"))
exact_form("rdf_tz")(lambda term: moment_of(term) and f'"{zone_as_spelt(term)}"')


@exact_form("rdf_timezone")
def zone_as_duration(term: str) -> str | None:
    moment = moment_of(term)
    if moment is None or moment.zone is None:
        return None
    return duration_from("dayTimeDuration", carried_amounts(0, moment.zone * 60)).term()
