"""All randomness comes through `Choices`, in which 0 is always the simplest option. They are kept
as a tree, so that one part of a source can be made simpler while the others stay as they are."""

import contextlib
import functools
import random
from typing import NamedTuple


class Part(NamedTuple):
    """The choices that made a piece of text, and the pieces within it."""

    name: str
    numbers: tuple = ()
    parts: tuple = ()


class Choices:
    """Draws from a seed, or else repeats a recorded part, with 0 for whatever that lacks."""

    def __init__(self, seed=None, recorded=None):
        self.random = None if recorded else random.Random(seed)
        self.seed = seed
        self.recorded = recorded or Part("")
        self.numbers, self.parts = [], []

    @property
    def made(self):
        return Part(self.recorded.name, tuple(self.numbers), tuple(self.parts))

    @contextlib.contextmanager
    def part(self, name):
        outer = self.recorded, self.numbers, self.parts
        used = sum(part.name == name for part in self.parts)
        left = [part for part in self.recorded.parts if part.name == name][used:]
        self.recorded, self.numbers, self.parts = left[0] if left else Part(name), [], []
        yield
        made = self.made
        self.recorded, self.numbers, self.parts = outer
        self.parts.append(made)

    def below(self, count):
        left = self.recorded.numbers[len(self.numbers) :] or [0]
        self.numbers.append(
            self.random.randrange(count) if self.random else min(left[0], count - 1)
        )
        return self.numbers[-1]

    def seed_is_from(self, least):
        """A choice that draws nothing, so that all smaller seeds give what they would without it."""
        if not self.random:
            return self.one_in(2)
        self.numbers.append(int(self.seed >= least))
        return self.seed >= least

    def one_in(self, count):
        return self.below(count) == count - 1

    def pick(self, options):
        return options[self.below(len(options))]

    def some(self, options, least=1):
        rest = list(options)
        with self.part("some"):
            count = least + self.below(min(len(rest), 3) - least + 1)
            return [rest.pop(self.below(len(rest))) for _ in range(count)]

    def several(self, least, most, make):
        """A list from which a shrinker can take any one item."""
        items = []
        with self.part("several"):
            recorded = max(least, min(most, len(self.recorded.parts)))
            for _ in range(self.random.randint(least, most) if self.random else recorded):
                with self.part("item"):
                    items.append(make())
        return items


def part(function):
    """Keeps a function's choices together. Its first argument has them as `c`."""

    @functools.wraps(function)
    def within_part(owner, *arguments, **options):
        with owner.c.part(function.__name__):
            return function(owner, *arguments, **options)

    return within_part
