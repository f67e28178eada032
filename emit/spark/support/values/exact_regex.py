"""`REGEX` and `REPLACE`."""

import re
import signal
import threading
from collections.abc import Callable
from typing import TypeVar

from .forms import ValueLimitError, exact_form
from .regex_classes import WrongPatternError
from .regex_dialect import Translation
from .term_parts import simple_text_of, string_text_of, with_text

Matched = TypeVar("Matched")
CompiledPattern = tuple[Translation, re.Pattern[str]]

MOST_MATCHING_SECONDS = 10
MOST_REMEMBERED_PATTERNS = 1024
_REMEMBERED_PATTERNS: dict[tuple[str, str], CompiledPattern | None] = {}


def compiled_pattern(pattern: str | None, flags: str | None) -> CompiledPattern | None:
    """None for a pattern that is wrong, and a limit for one that is out of reach."""
    if pattern is None or flags is None:
        return None
    if (pattern, flags) not in _REMEMBERED_PATTERNS:
        if len(_REMEMBERED_PATTERNS) >= MOST_REMEMBERED_PATTERNS:
            _REMEMBERED_PATTERNS.clear()
        try:
            translation = Translation(pattern, flags)
            _REMEMBERED_PATTERNS[pattern, flags] = translation, re.compile(translation.spell())
        except WrongPatternError:
            _REMEMBERED_PATTERNS[pattern, flags] = None
        except (re.error, RecursionError, OverflowError) as error:
            reason = getattr(error, "msg", "it is too large")
            raise ValueLimitError(f"Spark cannot match `{pattern}`: {reason}") from None
    return _REMEMBERED_PATTERNS[pattern, flags]


def _matched_in_time(pattern: str, match: Callable[[], Matched]) -> Matched:
    """Python counts no steps back, so only a timer can end a match that would take years."""

    def stop(*_: object) -> None:
        raise ValueLimitError(f"the regular expression `{pattern}` backtracks too much")

    if not hasattr(signal, "setitimer") or threading.current_thread() != threading.main_thread():
        return match()
    signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, MOST_MATCHING_SECONDS)
    try:
        return match()
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


@exact_form("rdf_regex", "BOOLEAN")
def matches_pattern(term: str, pattern: str, flags: str = '""') -> bool | None:
    text = string_text_of(term)
    if text is None:
        return None
    compiled = compiled_pattern(simple_text_of(pattern), simple_text_of(flags))
    if compiled is None:
        return None
    translation, regex = compiled
    return _matched_in_time(translation.pattern, lambda: regex.search(text)) is not None


def replacement_pieces(template: str | None, compiled: CompiledPattern) -> list[str | int] | None:
    """Texts and groups, from `$1` or `${name}` for a group and `\\$` for a dollar."""
    translation, regex = compiled
    if template is None or "q" in translation.flags:
        return None if template is None else [template]
    pieces: list[str | int] = []
    while template:
        found = re.match(r"([^\\$]+)|\\(.)|\$\{([^}]*)\}|\$([0-9])", template, re.S)
        if not found or (found[3] is not None and found[3] not in regex.groupindex):
            return None
        template = template[found.end() :]
        if found[4]:
            # `$12` is group 1 and a `2`, unless there are twelve groups.
            digits = found[4]
            while re.match("[0-9]", template) and int(digits + template[0]) <= regex.groups:
                digits, template = digits + template[0], template[1:]
            pieces.append(int(digits) if int(digits) <= regex.groups else "")
        else:
            pieces.append(found[1] or found[2] or regex.groupindex[found[3]])
    return pieces


def _replace_matches(regex: re.Pattern[str], pieces: list[str | int], text: str) -> str:
    parts: list[str] = []
    copied = start = 0
    while start <= len(text) and (found := regex.search(text, start)):
        # XPath forbids a pattern that can match nothing. Jena counts such a match if it is first.
        if found[0] or not parts:
            parts.append(text[copied : found.start()])
            parts += [piece if isinstance(piece, str) else found[piece] or "" for piece in pieces]
            copied = found.end()
        start = found.end() + (not found[0])
    return "".join(parts) + text[copied:]


@exact_form("rdf_replace")
def replace_pattern(term: str, pattern: str, replacement: str, flags: str = '""') -> str | None:
    text = string_text_of(term)
    if text is None:
        return None
    compiled = compiled_pattern(string_text_of(pattern), simple_text_of(flags))
    pieces = replacement_pieces(string_text_of(replacement), compiled) if compiled else None
    if compiled is None or pieces is None:
        return None
    translation, regex = compiled
    if translation.repeats_nothing:
        raise translation.beyond_reach("a repeated group that can be empty")
    replaced = _matched_in_time(translation.pattern, lambda: _replace_matches(regex, pieces, text))
    return with_text(term, replaced)
