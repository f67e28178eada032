"""Files of small procedures with their right answers.

A case starts with `=== title`, then perhaps `| flags`. Its source follows, then `--- data` in TriG
if it needs any, and `--- rows` or `--- ordered rows`. The flag `blank nodes` says that a blank node
passes through a variable.

A case that must be refused has `--- refusal` with the message, in place of rows. One about a store's
fault has `--- fault`, with `wrong rows`, `unproven`, or words of the error.
"""

import re
import shlex
from dataclasses import dataclass

from support.programs import ROOT
from support.rows import bag, parse_table, rows_of


@dataclass
class Case:
    title: str
    flags: list
    has_blank_nodes: bool
    source: str
    data: str
    rows: list
    is_ordered: bool
    refusal: str
    fault: str

    def holds_for(self, rows):
        return rows == self.rows if self.is_ordered else bag(rows) == bag(self.rows)

    def shows_fault(self, run):
        """Whether a run went wrong in just the way that the case states."""
        assert self.fault, "the case states no fault"
        if self.fault == "wrong rows":
            return run.returncode == 0 and not self.holds_for(rows_of(run.stdout))
        if self.fault == "unproven":
            return run.returncode == 1 and "--allow-unproven" in run.stderr
        return run.returncode in (1, 3) and self.fault in run.stderr


def read_cases(name):
    text = (ROOT / "tests/cases" / f"{name}.cases").read_text(encoding="utf-8")
    cases = []
    for heading, body in re.findall(r"^=== (.*?)\n(.*?)(?=^=== |\Z)", text, flags=re.M | re.S):
        title, _, flags = heading.partition(" | ")
        source, *parts = re.split(r"^--- (.*)\n", body, flags=re.M)
        sections = dict(zip(parts[::2], parts[1::2], strict=True))
        refusal = sections.get("refusal", "").strip()
        case = Case(
            title,
            shlex.split(flags.replace("blank nodes", "")),
            "blank nodes" in flags,
            source,
            sections.get("data", ""),
            [] if refusal else parse_table(sections.get("rows") or sections["ordered rows"])[1],
            "ordered rows" in sections,
            refusal,
            sections.get("fault", "").strip(),
        )
        cases.append(case)
    return cases
