"""Turns the `rdf_` calls of a statement into SQL that Spark can run.

A quick form is SQL that is written out in place, and gives up on an unusual value. An exact form is
a Python UDF.
"""

import re
from collections.abc import Callable, Mapping

from pyspark.sql import SparkSession
from pyspark.sql.functions import udf

from .values.forms import EXACT_FORMS, GIVING_UP_MARK, LIMIT_MARK, QUICK_FORMS, SOLE_FORMS

# Strings, quoted names and comments are matched only to be stepped over.
CALL_TOKENS = re.compile(
    r"""('(?:[^'\\]|\\.)*'|`[^`]*`|--[^\n]*|(?<![\w.])rdf_\w+\(|[(),])""", re.S
)


def rewrite_calls(sql: str, rewrite: Callable[[str, list[str]], str]) -> str:
    """Replaces each call, the inner ones first, by `rewrite(name, arguments)`."""
    # For each open parenthesis, the function before it and the arguments so far.
    opened: list[tuple[str, list[str]]] = [("", [""])]
    for place, token in enumerate(CALL_TOKENS.split(sql)):
        is_token = place % 2 == 1
        if is_token and token.endswith("(") and not token.startswith("--"):
            opened.append((token[:-1], [""]))
        elif token == "," and len(opened) > 1:
            opened[-1][1].append("")
        elif token == ")" and len(opened) > 1:
            name, parts = opened.pop()
            arguments = [part.strip() for part in parts if part.strip()]
            opened[-1][1][-1] += rewrite(name, arguments) if name else f"({','.join(parts)})"
        else:
            opened[-1][1][-1] += token
    return opened[0][1][0] if len(opened) == 1 else sql


class Functions:
    def __init__(self, spark: SparkSession) -> None:
        self._spark = spark
        self._registered: set[str] = set()
        self._is_always_exact = spark.conf.get("spark.sparqal.functions", "quick") == "exact"
        # The analyser takes a few passes for each level of a nest of calls, and stops after 100.
        spark.conf.set("spark.sql.analyzer.maxIterations", "10000")

    def quick(self, sql: str) -> str:
        if self._is_always_exact:
            return self.exact(sql)
        return self._written_out(sql, QUICK_FORMS | SOLE_FORMS)

    def exact(self, sql: str) -> str:
        return self._written_out(sql, SOLE_FORMS)

    def _written_out(self, sql: str, forms: Mapping[str, Callable[..., str | None]]) -> str:
        def rewrite(name: str, arguments: list[str]) -> str:
            if name in forms and (written := forms[name](*arguments)):
                return written
            self._register(name)
            return f"{name}({', '.join(arguments)})"

        return rewrite_calls(sql, rewrite)

    def _register(self, name: str) -> None:
        if name in EXACT_FORMS and name not in self._registered:
            function, result = EXACT_FORMS[name]
            self._spark.udf.register(name, udf(function, result, useArrow=False))
            self._registered.add(name)


def _whole_story(error: BaseException) -> str:
    """A task's error may be only a cause of the one that is raised, in Java or in Python."""
    story = f"{error}\n{getattr(error, '_stackTrace', '')}"
    return f"{story}\n{_whole_story(error.__cause__)}" if error.__cause__ else story


def gave_up(error: BaseException) -> bool:
    return f"[USER_RAISED_EXCEPTION] {GIVING_UP_MARK}" in _whole_story(error)


def limit_in(error: BaseException) -> str | None:
    found = re.search(f"{LIMIT_MARK}(.+)", _whole_story(error))
    return found[1] if found else None
