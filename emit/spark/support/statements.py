"""Runs a statement: with the quick forms of its functions, and if those give up, the exact ones."""

import re
from collections.abc import Callable
from typing import TypeVar

from pyspark.sql import DataFrame, SparkSession

from .failure import ExitStatus, Failure, spark_failure
from .functions import Functions, gave_up, limit_in
from .parsing import NT_XSD
from .quoting import spark_string
from .watchdog import Watchdog

ActionResult = TypeVar("ActionResult")

NOW_OR_QUOTED = re.compile(r"""\b(rdf_now\(\))|'[^'\\]*(?:\\.[^'\\]*)*'|`[^`]*`""", re.DOTALL)


class Statements:
    def __init__(self, spark: SparkSession, watchdog: Watchdog, started: str) -> None:
        self._spark = spark
        self._watchdog = watchdog
        self._functions = Functions(spark)
        self._given_up: set[str] = set()
        self._now = spark_string(f'"{started}"^^<{NT_XSD}dateTime>')

    def run(self, sql: str, action: Callable[[DataFrame], ActionResult], note: str) -> ActionResult:
        """`note` tells where the job is, should it fail."""
        self._watchdog.check(note)
        is_exact = sql in self._given_up
        try:
            text = self._functions.exact(sql) if is_exact else self._functions.quick(sql)
            if "rdf_now" in text:
                text = NOW_OR_QUOTED.sub(lambda found: self._now if found[1] else found[0], text)
            return action(self._spark.sql(text))
        except Failure:
            raise
        except Exception as error:
            self._watchdog.check(note)
            if is_exact or not gave_up(error):
                raise statement_failure(error, note) from error
        self._given_up.add(sql)
        return self.run(sql, action, note)


def statement_failure(error: Exception, note: str) -> Failure:
    if message := limit_in(error):
        return Failure(ExitStatus.FAILED, message, note=note)
    if re.search(r"\[(BINARY_)?ARITHMETIC_OVERFLOW", str(error)):
        hint = "compile with `--no-pass native-types`"
        return Failure(ExitStatus.FAILED, "an integer does not fit in 64 bits", "", note, hint)
    return spark_failure(error, note)
