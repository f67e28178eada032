"""Reading the sets of characters in a regular expression: `[a-z-[aeiou]]`, `\\s`, `\\p{Lu}`."""

import re

from .character_sets import (
    CODE_POINTS,
    ESCAPED_SETS,
    CodeRanges,
    category_ranges,
    other_ranges,
    property_ranges,
    ranges_in,
    ranges_in_any_case,
    ranges_without,
)
from .forms import ValueLimitError

DEEPEST_CLASS = 64
CONTROL_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", "f": "\f", "a": "\a", "e": "\x1b"}
# What follows the backslash and its letter, and in which base.
CODE_ESCAPES = {
    "x": (r"\{[0-9a-fA-F]+\}|[0-9a-fA-F]{2}", 16),
    "u": ("[0-9a-fA-F]{4}", 16),
    "0": ("[0-7]{1,3}", 8),
}


class WrongPatternError(Exception):
    """An error for the row, and not for the job."""


class ClassReader:
    def __init__(self, pattern: str) -> None:
        self.pattern = self.rest = pattern
        self.flags: set[str] = set()

    def beyond_reach(self, what: str) -> ValueLimitError:
        return ValueLimitError(f"Spark cannot match `{self.pattern}`, because of {what}")

    def take(self, expected: str) -> str:
        """Moves past what a Python pattern matches, if it does."""
        found = re.match(expected, self.rest, re.S)
        self.rest = self.rest[found.end() if found else 0 :]
        return found[0] if found else ""

    def need(self, expected: str) -> str:
        if taken := self.take(expected):
            return taken
        raise WrongPatternError

    def folded(self, ranges: CodeRanges) -> CodeRanges:
        return ranges_in_any_case(ranges) if "i" in self.flags else ranges

    def quoted(self) -> str:
        """After a `\\Q`."""
        text, _, self.rest = self.rest.partition("\\E")
        return text

    def character_class(self, depth: int = 0) -> CodeRanges:
        """After the `[`."""
        if depth > DEEPEST_CLASS:
            raise WrongPatternError
        is_negated = self.take(r"\^")
        operands = [self._class_item(depth)]
        while not self.rest.startswith(("]", "-[")):
            if self.take(r"&&\["):
                operands.append(self.character_class(depth + 1))
            else:
                operands[-1] = operands[-1] + self._class_item(depth)
        outside = [gap for operand in operands for gap in other_ranges(self.folded(operand))]
        ranges = outside if is_negated else other_ranges(outside)
        while self.take(r"-\["):
            ranges = ranges_without(ranges, self.character_class(depth + 1))
        if self.need(".") != "]":
            raise self.beyond_reach("what follows a subtraction in its class")
        return ranges

    def _class_item(self, depth: int) -> CodeRanges:
        if self.take(r"\["):
            return self.character_class(depth + 1)
        if self.take(r"\\Q"):
            return [(ord(letter), ord(letter) + 1) for letter in self.quoted()]
        if ranges := self.escaped_set():
            return ranges
        first = self.character()
        last = self.character() if self.take(r"-(?![\[\]])") else first
        if last < first:
            raise WrongPatternError
        return [(first, last + 1)]

    def escaped_set(self) -> CodeRanges:
        """Nothing, unless one comes next."""
        letter = self.take(r"\\[dwshvicpDWSHVICP]")[1:]
        if not letter:
            return []
        if letter in "pP":
            name = self.need(r"\{[^}]*\}|[^{]").strip("{}")
            if not (ranges := property_ranges(name)):
                raise self.beyond_reach(f"the property `{name}`")
        else:
            categories, listing = ESCAPED_SETS[letter.lower()]
            ranges = category_ranges(categories) + ranges_in(listing)
        return other_ranges(self.folded(ranges)) if letter.isupper() else ranges

    def character(self) -> int:
        if not self.take(r"\\"):
            return ord(self.need("."))
        letter = self.need("[nrtfaexu0]|[^a-zA-Z0-9]")
        if letter not in CODE_ESCAPES:
            return ord(CONTROL_ESCAPES.get(letter, letter))
        digits, base = CODE_ESCAPES[letter]
        code = int(self.need(digits).strip("{}"), base)
        if letter == "u" and 0xD800 <= code < 0xDC00:
            low = int(self.need(r"\\u[dD][c-fC-F][0-9a-fA-F]{2}")[2:], 16)
            code = 0x10000 + (code - 0xD800 << 10) + low - 0xDC00
        if code >= CODE_POINTS or 0xD800 <= code < 0xE000:
            raise WrongPatternError
        return code
