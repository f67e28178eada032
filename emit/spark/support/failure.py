"""Why a job ends early, and what Spark's errors mean to its user."""

import re
from dataclasses import dataclass
from enum import IntEnum


class ExitStatus(IntEnum):
    REFUSED = 1
    USAGE = 2
    FAILED = 3
    ROUND_LIMIT = 4
    INTERRUPTED = 130


@dataclass(eq=False)
class Failure(Exception):
    status: ExitStatus
    message: str
    place: str = ""
    note: str = ""
    hint: str = ""


def printable(text: str, most: int = 300) -> str:
    """Text from a file or from Spark, cut short, and with nothing that a terminal would obey."""
    shown = "".join(c if c.isprintable() else repr(c)[1:-1] for c in text[:most])
    return shown + "..." * (len(text) > most)


def root_cause(error: BaseException) -> str:
    """The one line of a Java stack trace that says what went wrong."""
    text = str(error).strip() or type(error).__name__
    causes = re.findall(r"^(?:Caused by)?: (.+)", text, re.MULTILINE)
    return printable(causes[-1] if causes else text.splitlines()[0], 600)


def spark_failure(error: BaseException, note: str = "") -> Failure:
    return Failure(
        ExitStatus.FAILED,
        f"Spark failed: {root_cause(error)}",
        note=note,
        hint="`--conf spark.log.level=WARN` shows Spark's own log",
    )
