"""`sparqalc` as a function."""

from typing import Literal, Unpack

from sparqal import _native
from sparqal.calls import call
from sparqal.settings import Path, Shaping, input_of, one_of, plan_settings


def compile(
    source: Path,
    *,
    emit: Literal["plan", "algebra", "procedure", "dot", "html", "explanation"] = "plan",
    **shaping: Unpack[Shaping],
) -> str:
    """The plan of a source, which is its text or its path. For the target `spark`, it is a job."""
    form = one_of("emit", emit, ["plan", "algebra", "procedure", "dot", "html", "explanation"])
    given, plan = input_of(source), plan_settings(shaping, allows_spark=True)
    return call(lambda control: _native.compile(given, plan, form, control))
