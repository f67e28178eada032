"""Exceptions and warnings, one class for each exit status of the programs."""

import re
import sys
import warnings
from types import FrameType

from sparqal import _native

_FLAG = re.compile(r"`--([a-z-]+)(?: ([^`]*))?`")
_PLACE = re.compile(r"(.*?)(?::(\d+))?(?::(\d+))?", re.S)
_KEYWORDS = """allow_unproven auth base batch_size cacert contact data default_graph endpoint
    fetch_contexts into jobs max_rounds memory named no_pass overwrite prefixes read_from strategy
    strict target threads timeout unroll update_endpoint"""


class Error(Exception):
    """`str(error)` is the whole text, with the line of the source."""

    message: str = ""
    hint: str | None = None
    file: str | None = None
    line: int | None = None
    """From 1. For a run that has failed, that of the statement that it was at."""
    column: int | None = None
    """From 1, in characters."""
    page: str | None = None
    """That of a run with `report=True`, as far as it got."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.message = text

    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of frames that are all ours."""
        return f"{type(self).__name__}: {self}".splitlines()


class InputError(Error):
    """A fault in a source, a table or a data file."""


class UsageError(Error, ValueError):
    """An argument that does not fit."""


class StoreError(Error):
    """The store or the network has failed, or time or memory has run out."""


class RoundLimitError(Error):
    """A loop has reached `max_rounds`, or goes in circles."""


class SparqalWarning(UserWarning):
    """A likely mistake in a source or in data, or news of a store."""


def in_python(text: str) -> str:
    """The library's messages name flags, such as `--max-rounds`, where we have keywords."""

    def keyword(match: re.Match[str]) -> str:
        name, value = match[1].replace("-", "_"), match[2] or ""
        if name in ("param", "table"):
            key = value.partition("=")[0].lstrip("'")
            return f"`{name}s[{key!r}]`" if key else f"`{name}s=`"
        if name not in _KEYWORDS.split():
            return match[0]
        return f"`{name}={value!r}`" if value.islower() else f"`{name}={value}`"

    return _FLAG.sub(keyword, text).rstrip()


def error_of(failure: _native.Failure) -> Error:
    status, text, place, message, hint = failure.args
    kind = {1: InputError, 2: UsageError, 4: RoundLimitError}.get(status, StoreError)
    error = kind(in_python(text.removeprefix("sparqal: error: ")))
    error.message, _, inner_hint = in_python(message).partition("\nhint: ")
    error.hint = in_python(hint) or inner_hint or None
    if place != "sparqal" and (parts := _PLACE.fullmatch(place)):
        error.file = parts[1]
        error.line, error.column = (int(part) if part else None for part in parts.groups()[1:])
    return error


def warn(text: str) -> None:
    """As from the first caller outside this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(in_python(text), SparqalWarning, stacklevel=level)
