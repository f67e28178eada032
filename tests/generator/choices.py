"""All randomness comes through `Choices`, in which 0 is always the simplest option. A failing case
is shrunk by lowering and deleting its choices."""

import random


class Choices:
    def __init__(self, seed=None, recorded=None):
        self.random = random.Random(seed)
        self.recorded = None if recorded is None else iter(recorded)
        self.made = []

    def below(self, count):
        chosen = self.random.randrange(count) if self.recorded is None else next(self.recorded, 0)
        self.made.append(min(chosen, count - 1))
        return self.made[-1]

    def one_in(self, count):
        return self.below(count) == count - 1

    def pick(self, options):
        return options[self.below(len(options))]

    def some(self, options, least=1):
        rest = list(options)
        count = least + self.below(min(len(rest), 3) - least + 1)
        return [rest.pop(self.below(len(rest))) for _ in range(count)]


def shrink(made, size, fails):
    """The list of choices of least size that is found to still fail."""

    def simpler(current):
        for size in (32, 8, 4, 2, 1):
            for at in range(0, len(current), max(1, size // 2)):
                yield current[:at] + current[at + size :]
                if any(current[at : at + size]):
                    yield current[:at] + [0] * len(current[at : at + size]) + current[at + size :]

    while True:
        best = size(made)
        found = next((c for c in simpler(made) if size(c) < best and fails(c)), None)
        if found is None:
            return made
        made = found
