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


def exact_form(name: str, result: str = "STRING") -> Callable[[AnyForm], AnyForm]:
    """For a function that is an error if an argument is one, so it never sees a None."""

    def enter(form: AnyForm) -> AnyForm:
        EXACT_FORMS[name] = (lambda *terms: None if None in terms else form(*terms), result)
        return form

    return enter


def extension_form(name: str, least: int, most: int | None = 0) -> Callable[[AnyForm], AnyForm]:
    """For a function that has an IRI, whose arguments the compiler has not counted."""

    def enter(form: AnyForm) -> AnyForm:
        def counted(*terms: str | None) -> Any:
            if len(terms) < least or (most is not None and len(terms) > max(least, most)):
                _, prefix, local = name.split("_", 2)
                call = f"{prefix}:{local.replace('_', '-')}"
                raise ValueLimitError(f"`{call}` cannot take {len(terms)} arguments")
            return None if None in terms else form(*terms)

        EXACT_FORMS[name] = (counted, "STRING")
        return form

    return enter


def quick_form(name: str) -> Callable[[AnyForm], AnyForm]:
    return sql_form(QUICK_FORMS, name)
