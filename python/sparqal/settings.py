"""The keywords that `compile` and `Store.run` share."""

import os
import re
from collections.abc import Collection, Mapping, Sequence
from typing import Literal, TypeAlias, TypedDict

from sparqal import _native
from sparqal.errors import UsageError, warn
from sparqal.spelling import is_plain_text, spelt
from sparqal.tables import Table, add_table
from sparqal.terms import Term

Path: TypeAlias = str | os.PathLike[str]

_FILE_NAME = re.compile(r"[^\n{<#]*\.(rq|ru|sparql|sparqal)")


class Shaping(TypedDict, total=False):
    """Each but the first two is as the flag of that name."""

    params: Mapping[str, object] | None
    tables: Mapping[str, Table] | None
    target: str | None
    level: Literal[0, 2]
    strategy: Literal["updates", "values", "remote"] | None
    no_pass: str | Sequence[str]
    prefixes: Path | Sequence[Path]
    base: str | None
    default_graph: str | None
    unroll: int | None
    into: str | None
    allow_unproven: bool


def listed(keyword: str, items: Path | Sequence[Path]) -> list[str]:
    every = [items] if isinstance(items, str | os.PathLike) else list(items)
    if not all(isinstance(item, str | os.PathLike) for item in every):
        raise UsageError(f"`{keyword}` takes a string or a path, or a list of them")
    return [os.fspath(item) for item in every]


def one_of(keyword: str, value: object, choices: Collection[object]) -> str:
    """Empty for `None`."""
    if value is not None and value not in choices:
        raise UsageError(f"`{keyword}` takes {', '.join(map(repr, choices))}, not {value!r}")
    return "" if value is None else str(value)


def count(keyword: str, value: int, most: int = 10**18) -> int:
    if not isinstance(value, int) or not 1 <= value <= most:
        raise UsageError(f"`{keyword}` takes a whole number from 1 to {most:,}, not {value!r}")
    return value


def input_of(source: Path) -> _native.Input:
    if isinstance(source, str) and not _FILE_NAME.fullmatch(source):
        return _native.Input.of_text(source.encode(errors="surrogatepass"))
    return _native.Input.of_file(os.fsencode(source))


def _argument(name: str, value: object) -> str:
    if not re.fullmatch(r"\$?\w+", name):
        raise UsageError(f"{name!r} is no name of a parameter")
    if is_plain_text(value) and re.fullmatch(r"<?(https?://|urn:)\S+|:\w+", value):
        warn(
            f"`params[{name!r}]` is a string, and matches no IRI\nhint: wrap it in `sparqal.IRI`,"
            " in `sparqal.Term` if it is spelt as in the source, or in `sparqal.Literal` to keep it"
        )
    try:
        return f"{name}={value if isinstance(value, Term) else spelt(value)}"
    except UsageError as error:
        raise UsageError(f"`params[{name!r}]`: {error}") from None


def plan_settings(given: Shaping, allows_spark: bool = False) -> _native.PlanSettings:
    if unknown := given.keys() - Shaping.__annotations__.keys():
        raise TypeError(f"there is no keyword argument {min(unknown)!r}")
    plan = _native.PlanSettings()
    plan.target = one_of("target", given.get("target"), _native.target_names(allows_spark))
    plan.level = one_of("level", given.get("level"), [0, 2])
    plan.strategy = one_of("strategy", given.get("strategy"), ["updates", "values", "remote"])
    plan.no_pass = listed("no_pass", given.get("no_pass", ()))
    plan.prefixes = listed("prefixes", given.get("prefixes", ()))
    plan.base = str(given.get("base") or "")
    plan.default_graph = str(given.get("default_graph") or "")
    plan.into = str(given.get("into") or "")
    plan.allow_unproven = bool(given.get("allow_unproven"))
    if (rounds := given.get("unroll")) is not None:
        plan.unroll = count("unroll", rounds)
    plan.params = [_argument(*entry) for entry in (given.get("params") or {}).items()]
    for name, table in (given.get("tables") or {}).items():
        add_table(plan, name, table)
    return plan
