"""The `fn:` and `afn:` functions on dates, times and durations."""

from collections.abc import Callable

from .durations import carried_amounts, duration_of
from .exact_dates import amount_term, time_field, zone_as_duration
from .forms import extension_form
from .moments import TIME_FIELDS, WIDEST_ZONE, moment_of
from .term_parts import simple_text_of, xsd_term


def _moment_part(field: str) -> Callable[[str], str | None]:
    """As in Jena, it takes any moment that has the field."""
    return lambda term: time_field(term, field) if moment_of(term) else None


def _duration_part(field: str) -> Callable[[str], str | None]:
    def part(term: str) -> str | None:
        if not (duration := duration_of(term)):
            return None
        amounts = carried_amounts(duration.months(), duration.seconds())
        return amount_term(amounts[TIME_FIELDS.index(field)], field)

    return part


extension_form("rdf_fn_year_from_datetime", 1)(_moment_part("year"))
extension_form("rdf_fn_month_from_datetime", 1)(_moment_part("month"))
extension_form("rdf_fn_day_from_datetime", 1)(_moment_part("day"))
extension_form("rdf_fn_hours_from_datetime", 1)(_moment_part("hour"))
extension_form("rdf_fn_minutes_from_datetime", 1)(_moment_part("minute"))
extension_form("rdf_fn_seconds_from_datetime", 1)(_moment_part("second"))
extension_form("rdf_fn_timezone_from_datetime", 1)(zone_as_duration)
extension_form("rdf_fn_year_from_date", 1)(_moment_part("year"))
extension_form("rdf_fn_month_from_date", 1)(_moment_part("month"))
extension_form("rdf_fn_day_from_date", 1)(_moment_part("day"))
extension_form("rdf_fn_timezone_from_date", 1)(zone_as_duration)
extension_form("rdf_fn_hours_from_time", 1)(_moment_part("hour"))
extension_form("rdf_fn_minutes_from_time", 1)(_moment_part("minute"))
extension_form("rdf_fn_seconds_from_time", 1)(_moment_part("second"))
extension_form("rdf_fn_timezone_from_time", 1)(zone_as_duration)
extension_form("rdf_fn_years_from_duration", 1)(_duration_part("year"))
extension_form("rdf_fn_months_from_duration", 1)(_duration_part("month"))
extension_form("rdf_fn_days_from_duration", 1)(_duration_part("day"))
extension_form("rdf_fn_hours_from_duration", 1)(_duration_part("hour"))
extension_form("rdf_fn_minutes_from_duration", 1)(_duration_part("minute"))
extension_form("rdf_fn_seconds_from_duration", 1)(_duration_part("second"))
extension_form("rdf_fn_implicit_timezone", 0)(lambda: xsd_term("PT0S", "dayTimeDuration"))


@extension_form("rdf_fn_datetime", 2)
def date_at_time(date_term: str, time_term: str) -> str | None:
    day, time = moment_of(date_term), moment_of(time_term)
    if not day or not time or (day.kind, time.kind) != ("date", "time"):
        return None
    zones = {day.zone, time.zone} - {None}
    moment = time._replace(kind="dateTime", year=day.year, month=day.month, day=day.day)
    return None if len(zones) > 1 else moment._replace(zone=next(iter(zones), None)).term()


@extension_form("rdf_fn_adjust_datetime_to_timezone", 1, 2)
@extension_form("rdf_fn_adjust_date_to_timezone", 1, 2)
@extension_form("rdf_fn_adjust_time_to_timezone", 1, 2)
@extension_form("rdf_afn_adjust_to_timezone", 1, 2)
def adjusted_to_zone(term: str, zone: str | None = None) -> str | None:
    """To the zone that a duration gives, to UTC if there is none, or out of any zone for `""`."""
    moment = moment_of(term)
    if not moment or moment.kind not in ("dateTime", "date", "time"):
        return None
    if zone is None or simple_text_of(zone) == "":
        return moment.in_zone(None if zone else 0).term()
    if not (offset := duration_of(zone)) or offset.months() or offset.seconds() % 60:
        return None
    minutes = offset.seconds() // 60
    return moment.in_zone(minutes).term() if abs(minutes) <= WIDEST_ZONE else None
