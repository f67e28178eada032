"""The forms of the `rdf_` functions. Each module enters its own, so a job has only what it uses."""

from collections.abc import Callable
from typing import Any, TypeVar

AnyForm = TypeVar("AnyForm", bound=Callable[..., Any])

# The Python that equals the embedded store on every term, and the SQL type of its result.
EXACT_FORMS: dict[str, tuple[Callable[..., Any], str]] = {}
# From the SQL of the arguments to that of the call, or to None if only the exact form will do.
QUICK_FORMS: dict[str, Callable[..., str | None]] = {}
# Likewise, for functions that need no Python for any value.
SOLE_FORMS: dict[str, Callable[..., str | None]] = {}

# Spark hands the driver only the text of a worker's error, so both are known by their words.
GIVING_UP_MARK = "sparqal: this value needs the exact functions"
LIMIT_MARK = "sparqal: past a limit: "


class ValueLimitError(Exception):
    """Fails the job. An error that SPARQL lets a query survive is a None instead."""

    def __str__(self) -> str:
        return LIMIT_MARK + " ".join(self.args[0].splitlines())


def sql_form(
    forms: dict[str, Callable[..., str | None]], name: str
) -> Callable[[AnyForm], AnyForm]:
    def enter(form: AnyForm) -> AnyForm:
        forms[name] = form
        return form

    return enter
