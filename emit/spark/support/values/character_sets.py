"""Sets of characters for regular expressions, as sorted ranges of code points."""

import itertools
import re
import unicodedata

from .term_parts import XML_NAME_REST, XML_NAME_START

# The first of each range, and the first that is beyond it.
CodeRanges = list[tuple[int, int]]

CODE_POINTS = 0x110000
# Java gives these names to sets of ASCII characters.
POSIX_CLASSES = {
    **{"Alnum": "0-9A-Za-z", "Alpha": "A-Za-z", "Blank": " \t", "Cntrl": "\0-\x1f\x7f"},
    **{"Digit": "0-9", "Graph": "!-~", "Lower": "a-z", "Print": " -~", "Punct": "!-/:-@[-`{-~"},
    **{"Space": "\t-\r ", "Upper": "A-Z", "XDigit": "0-9A-Fa-f"},
}
UNICODE_BLOCKS = {
    **{"BasicLatin": "\0-\x7f", "Latin-1Supplement": "\x80-\xff", "Greek": "\u0370-\u03ff"},
    **{"LatinExtended-A": "\u0100-\u017f", "LatinExtended-B": "\u0180-\u024f"},
    **{"Cyrillic": "\u0400-\u04ff", "Hebrew": "\u0590-\u05ff", "Arabic": "\u0600-\u06ff"},
    **{"Devanagari": "\u0900-\u097f", "Thai": "\u0e00-\u0e7f", "Hiragana": "\u3040-\u309f"},
    **{"Katakana": "\u30a0-\u30ff", "CJKUnifiedIdeographs": "\u4e00-\u9fff"},
    **{"HangulSyllables": "\uac00-\ud7af", "CombiningDiacriticalMarks": "\u0300-\u036f"},
}
# For the letter after a backslash, some categories of Unicode and some more characters.
ESCAPED_SETS = {
    "d": ("Nd", ""),
    "w": (
        "L M Nd Nl Pc",
        "\u200c\u200d\u24b6-\u24e9\U0001f130-\U0001f149\U0001f150-\U0001f169\U0001f170-\U0001f189",
    ),
    "s": ("", " \t\n\r"),
    "h": ("Zs", "\t"),
    "v": ("", "\n-\r\x85\u2028\u2029"),
    "i": ("", XML_NAME_START + ":"),
    "c": ("", XML_NAME_REST + ":"),
}
# Each takes a pass over Unicode, so it is filled when it is first needed.
_CATEGORY_RANGES: dict[str, CodeRanges] = {}
_CASE_FAMILIES: list[list[int]] = []


def ranges_in(listing: str) -> CodeRanges:
    """Such as `a-z_`."""
    pairs = re.findall(r"\\?(.)(?:-(.))?", listing, re.S)
    return sorted((ord(first), ord(last or first) + 1) for first, last in pairs)


def other_ranges(ranges: CodeRanges) -> CodeRanges:
    gaps, reached = [], 0
    for first, beyond in [*sorted(ranges), (CODE_POINTS, CODE_POINTS)]:
        if first > reached:
            gaps.append((reached, first))
        reached = max(reached, beyond)
    return gaps


def ranges_without(ranges: CodeRanges, unwanted: CodeRanges) -> CodeRanges:
    return other_ranges(other_ranges(ranges) + unwanted)


def category_ranges(names: str) -> CodeRanges:
    if names and not _CATEGORY_RANGES:
        first = 0
        for name, run in itertools.groupby(map(unicodedata.category, map(chr, range(CODE_POINTS)))):
            beyond = first + len(list(run))
            for key in (name, name[0]):
                _CATEGORY_RANGES.setdefault(key, []).append((first, beyond))
            first = beyond
    return [each for name in names.split() for each in _CATEGORY_RANGES.get(name, [])]


def property_ranges(name: str) -> CodeRanges:
    """Nothing for a script or a rare block, which Python has no tables of."""
    if name in POSIX_CLASSES:
        return ranges_in(POSIX_CLASSES[name])
    if name[:2] in ("Is", "In") and name[2:] in UNICODE_BLOCKS:
        return ranges_in(UNICODE_BLOCKS[name[2:]])
    return category_ranges(name.removeprefix("Is")) if name.isalpha() and name != "Cs" else []


def ranges_in_any_case(ranges: CodeRanges) -> CodeRanges:
    """By Unicode's simple case folding, which neither Python's nor Java's flag follows."""
    if not _CASE_FAMILIES:
        families: dict[str, list[int]] = {}
        for letter in map(chr, range(0x20000)):
            folded = next((f for f in (letter.casefold(), letter.lower()) if len(f) == 1), letter)
            families.setdefault(folded, []).append(ord(letter))
        _CASE_FAMILIES.extend(family for family in families.values() if len(family) > 1)
    is_member = re.compile(spell_ranges(ranges)).match
    met = (family for family in _CASE_FAMILIES if any(is_member(chr(code)) for code in family))
    return ranges + [(code, code + 1) for family in met for code in family]


def spell_ranges(ranges: CodeRanges) -> str:
    """A class that means the same to Python and to Java."""

    def spell(code: int) -> str:
        return chr(code) if code > 0xFF or chr(code).isalnum() else f"\\x{code:02x}"

    surrogates = [(0xD800, 0xE000)]
    inside = ranges_without(ranges, surrogates)
    outside = other_ranges(ranges + surrogates)
    if not inside or not outside:
        return r"[\s\S]" if inside else r"[^\s\S]"
    sign, listed = ("^", outside) if inside[-1][1] == CODE_POINTS else ("", inside)
    parts = (spell(a) if a + 1 == b else f"{spell(a)}-{spell(b - 1)}" for a, b in listed)
    return f"[{sign}{''.join(parts)}]"
