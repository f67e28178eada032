"""`REGEX` and `REPLACE` in SQL, for a constant pattern that Java is sure to match alike."""

import re

from .character_sets import CODE_POINTS, other_ranges, ranges_without, spell_ranges
from .exact_regex import CompiledPattern, compiled_pattern, replacement_pieces
from .forms import ValueLimitError, quick_form
from .regex_dialect import Translation
from .sql_pieces import GIVE_UP, constant_in, sql_matches, sql_replace
from .term_parts import simple_text_of
from .usual_strings import STRING_READER, sql_string_term
from .usual_terms import with_read

# Java tries the ranges of a set one by one, so a set such as `\w` is cut down to the usual letters.
MOST_JAVA_RANGES = 40
RARER_CHARACTERS = [(0x530, 0x1E00), (0x1F00, 0x2000), (0x2070, CODE_POINTS)]


def _constant_text(sql: str) -> str | None:
    term = constant_in(sql)
    return simple_text_of(term) if term else None


def _plain_pattern(pattern: str, flags: str) -> CompiledPattern | None:
    try:
        compiled = compiled_pattern(_constant_text(pattern), _constant_text(flags))
    except ValueLimitError:
        return None
    return compiled if compiled and compiled[0].is_plain else None


def _for_java(translation: Translation) -> tuple[str, str]:
    """The pattern, and the SQL of a text that it is right for."""
    pieces, text = [], "a.t"
    for piece in translation.pieces:
        if not isinstance(piece, str) and len(other_ranges(piece)) > MOST_JAVA_RANGES:
            piece = ranges_without(piece, RARER_CHARACTERS)
            text = f"IF({sql_matches('a.t', spell_ranges(RARER_CHARACTERS))}, {GIVE_UP}, a.t)"
        pieces.append(piece if isinstance(piece, str) else spell_ranges(piece))
    # With such a character in the pattern, Java starts no match in the middle of a surrogate pair.
    return f"(?:{''.join(pieces)})\U00010000{{0}}", text


@quick_form("rdf_regex")
def quick_match(term: str, pattern: str, flags: str) -> str | None:
    if not (compiled := _plain_pattern(pattern, flags)):
        return None
    java, text = _for_java(compiled[0])
    return with_read(STRING_READER, sql_matches(text, java), term)


@quick_form("rdf_replace")
def quick_replacement(term: str, pattern: str, replacement: str, flags: str) -> str | None:
    compiled = _plain_pattern(pattern, flags)
    # Java would replace every empty match.
    if not compiled or compiled[0].looks_around or compiled[1].search(""):
        return None
    if (pieces := replacement_pieces(_constant_text(replacement), compiled)) is None:
        return None
    template = "".join(
        re.sub(r"[\\$0-9]", r"\\\g<0>", piece) if isinstance(piece, str) else f"${piece}"
        for piece in pieces
    )
    java, text = _for_java(compiled[0])
    return with_read(STRING_READER, sql_string_term(sql_replace(text, java, template), "a.s"), term)
