"""From XPath's regular expressions to Python's, with no flags and every set written out.

What XPath defines keeps its meaning. What it forbids and Java accepts has Java's meaning.
"""

import re

from .character_sets import CodeRanges, other_ranges, ranges_in, spell_ranges
from .regex_classes import ClassReader, WrongPatternError
from .term_parts import XML_SPACE

END_OF_TEXT = r"(?![\s\S])"
ESCAPED_PLACES = {"A": r"\A", "z": END_OF_TEXT, "Z": rf"(?=(?:\r\n|[\r\n])?{END_OF_TEXT})"}


class Translation(ClassReader):
    def __init__(self, pattern: str, flags: str) -> None:
        super().__init__(pattern)
        # Sets are kept apart, since a quick form may want them narrower.
        self.pieces: list[str | CodeRanges] = []
        self.groups = 0
        # Whether Java is sure to match alike, in little time and stack.
        self.is_plain = True
        self.looks_around = False
        # Whether a repeated group can be empty. Engines differ on where that ends.
        self.repeats_nothing = False
        self._references = [0]
        if set(flags) - set("smixq"):
            raise WrongPatternError
        self.flags = set(flags)
        if "q" in flags:
            self._add_text(pattern)
        else:
            self._add_branches()
            if self.rest or max(self._references) > self.groups:
                raise WrongPatternError

    def spell(self, start: int = 0) -> str:
        return "".join(p if isinstance(p, str) else spell_ranges(p) for p in self.pieces[start:])

    def _skip_space(self) -> None:
        if "x" in self.flags:
            self.rest = self.rest.lstrip(XML_SPACE)

    def _add_text(self, text: str) -> None:
        self.pieces += [self.folded([(ord(letter), ord(letter) + 1)]) for letter in text]

    def _add_branches(self) -> None:
        """Up to a closing parenthesis, or the end."""
        self._skip_space()
        while self.rest[:1] not in ("", ")"):
            if self.take(r"\|"):
                self.pieces.append("|")
            else:
                start, is_group = len(self.pieces), self.rest.startswith(("(", "\\R"))
                is_repeatable = self._add_atom()
                self._skip_space()
                if self.rest.startswith(("*", "+", "?", "{")):
                    if not is_repeatable:
                        raise self.beyond_reach("a repetition of what takes no room")
                    self._add_repetition(self.spell(start) if is_group else None)
            self._skip_space()

    def _add_repetition(self, group: str | None) -> None:
        count = self.need(r"[*+?]|\{[^}]*\}")
        if "x" in self.flags:
            count = re.sub(f"[{XML_SPACE}]", "", count)
        if count[0] == "{":
            bounds = re.fullmatch(r"\{([0-9]{1,9})(?:,([0-9]{0,9}))?\}", count)
            if not bounds or int(bounds[2] or bounds[1]) < int(bounds[1]):
                raise WrongPatternError
        for sign in (r"\?", r"\+"):
            self._skip_space()
            count += self.take(sign)
        self.pieces.append(count)
        if count[1:].endswith("+"):
            self.is_plain = False
        if group and count[0] != "?":
            self.is_plain = False
            self.repeats_nothing |= "(?(" in group or re.fullmatch(group, "") is not None

    def _add_atom(self) -> bool:
        """Whether it can be repeated."""
        if self.rest[0] in "*+?":
            raise WrongPatternError
        if self.take(r"\{[0-9]+,?[0-9]*\}|\\G"):
            raise self.beyond_reach("`\\G` or a count that repeats nothing")
        if self.take(r"\("):
            return self._add_group()
        if place := self.take(r"[$^]|\\[AzZbB]"):
            self.pieces += self._place(place[-1])
            return False
        if self.take(r"\\Q"):
            self._add_text(text := self.quoted())
            return text != ""
        if self.take(r"\\R"):
            self.pieces += [r"(?:\r\n|", ranges_in("\n-\r\x85\u2028\u2029"), ")"]
        elif reference := self.take(r"\\[1-9]|\\k<[^>]*>"):
            self._add_reference(reference)
        elif self.take(r"\."):
            self.pieces.append(other_ranges(ranges_in("" if "s" in self.flags else "\n\r")))
        elif self.take(r"\["):
            self.pieces.append(self.character_class())
        elif ranges := self.escaped_set():
            self.pieces.append(self.folded(ranges))
        elif self.rest[0] == "{":
            raise WrongPatternError
        else:
            self._add_text(chr(self.character()))
        return True

    def _place(self, sign: str) -> list[str | CodeRanges]:
        if sign in "bB":
            self.looks_around = True
            word = ClassReader(r"\w").escaped_set()
            after, otherwise = ("(?!", "(?=") if sign == "b" else ("(?=", "(?!")
            return ["(?:(?<=", word, f"){after}", word, ")|(?<!", word, f"){otherwise}", word, "))"]
        if sign in "^$" and "m" in self.flags:
            # No line starts after a line break that ends the text.
            return [r"(?:\A|(?<=\n)(?=[\s\S]))" if sign == "^" else r"(?![^\n])"]
        return [ESCAPED_PLACES[{"^": "A", "$": "z"}.get(sign, sign)]]

    def _add_group(self) -> bool:
        outer = set(self.flags)
        opening = "(" + self.take(r"\?(?:[:=!>]|<[=!])")
        if opening != "(":
            self.is_plain &= opening == "(?:"
        elif self.take(r"\?<"):
            name = self.need("[^>]*>")
            self.groups += 1
            self.is_plain = False
            opening = f"(?P<{name}"
        elif self.take(r"\?"):
            setting = self.need("[-smixuUd]*[:)]")
            added, _, removed = setting[:-1].partition("-")
            self.flags = (self.flags | set(added)) - set(removed)
            if setting[-1] == ")":
                return False
            opening = "(?:"
        else:
            self.groups += 1
        self.pieces.append(opening)
        self._add_branches()
        self.pieces.append(self.need(r"\)"))
        self.flags = outer
        return opening[-1] not in "=!"

    def _add_reference(self, reference: str) -> None:
        """It takes as many digits as name a group. A group that took no part counts as empty."""
        self.is_plain = False
        case = "i" if "i" in self.flags else ""
        if reference[1] == "k":
            self.pieces.append(f"(?{case}:(?P={reference[3:-1]}))")
            return
        group = int(reference[1])
        while re.match("[0-9]", self.rest) and group * 10 + int(self.rest[0]) <= self.groups:
            group = group * 10 + int(self.need("."))
        self._references.append(group)
        self.pieces.append(f"(?({group})(?{case}:\\{group})|)")
