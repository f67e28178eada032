"""What the job says: plain lines for a person, or lines of JSON for a program."""

import json
import sys
from collections.abc import Sequence
from dataclasses import asdict, dataclass

from .failure import ExitStatus, Failure


@dataclass
class LoopRound:
    line: int
    column: int
    number: int
    total: int | None


def round_text(rounds: Sequence[LoopRound]) -> str:
    """`round 2.5` is the fifth round of a loop inside the second round of another."""
    numbers = ".".join(str(each.number) for each in rounds)
    return f"round {numbers} of the loop at line {rounds[-1].line}"


class Progress:
    def __init__(self, source: str) -> None:
        self.source = source
        self.events: str | None = None

    def send_to(self, events: str) -> None:
        try:
            open(events, "w").close()
        except OSError as error:
            raise Failure(ExitStatus.USAGE, f"cannot write: {error.strerror}", events) from error
        self.events = events

    def rounds(self, rounds: Sequence[LoopRound], is_new: bool = False) -> None:
        line = ""
        if is_new:
            total = f" (of {rounds[-1].total})" if rounds[-1].total else ""
            line = f"{self.source}: {round_text(rounds)}{total}"
        self._say(line, event="rounds", rounds=[asdict(each) for each in rounds])

    def step(self, name: str, rows: int, seconds: float) -> None:
        self._say("", event="step", name=name, rows=rows, seconds=round(seconds, 3))

    def warn(self, message: str) -> None:
        self._say(f"{self.source}: warning: {message}", event="warning", message=message)

    def fail(self, failure: Failure) -> None:
        lines = [f"{failure.place or self.source}: error: {failure.message}"]
        lines += [f"note: {failure.note}"] if failure.note else []
        lines += [f"hint: {failure.hint}"] if failure.hint else []
        self._say("\n".join(lines), event="failed", **vars(failure))

    def _say(self, line: str, **event: object) -> None:
        if self.events:
            with open(self.events, "a", encoding="utf-8") as events:
                print(json.dumps(event), file=events)
        elif line:
            print(line, file=sys.stderr, flush=True)
