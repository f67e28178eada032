"""The optimiser's passes, as the compiler itself tells of them."""

import functools
import re
from typing import NamedTuple

from support.programs import call


class Compiled(NamedTuple):
    plan: str  # Empty if the source was refused.
    notes: dict  # The lines of `--explain` under each heading of its part on passes.

    @property
    def fired(self):
        """The passes that changed something."""
        change = re.compile(r"^    line \d+: (?!stopped: )", re.M)
        return {name for name, lines in self.notes.items() if change.search(lines)}


def compiled(source, *flags):
    run = call("sparqalc", ["--explain", *flags], source)
    _, _, told = run.stderr.partition("\nPasses\n")
    return Compiled(run.stdout, dict(re.findall(r"^  (\S.*)\n((?:    .*\n)*)", told, flags=re.M)))


@functools.cache
def all_passes():
    notes = compiled("ASK {}").notes
    idle = notes.pop("nothing to report:").split()
    return [*notes, *idle]
