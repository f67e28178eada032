"""Makes a failing sample small, by making the choices behind it simpler."""

import time

from generator.choices import Part


def places(root):
    """Each part with its path from the root, the outer ones first."""
    found = [((), root)]
    for path, part in found:
        found += [((*path, at), inner) for at, inner in enumerate(part.parts)]
    return found


def replaced(root, path, new):
    if not path:
        return new
    parts = list(root.parts)
    parts[path[0]] = replaced(parts[path[0]], path[1:], new)
    return root._replace(parts=tuple(parts))


def simpler(part):
    yield Part(part.name)
    yield from (inner for _, inner in places(part)[1:] if inner.name == part.name)
    for at in range(len(part.parts)):
        yield part._replace(parts=part.parts[:at] + part.parts[at + 1 :])
    for at, number in enumerate(part.numbers):
        for lower in sorted({0, 1, number // 2} & set(range(number))):
            yield part._replace(numbers=(*part.numbers[:at], lower, *part.numbers[at + 1 :]))


def shrink(made, build, fails, seconds):
    """The least sample that is found to fail in that time. `build` gives the sample of some choices,
    and those of them that it used."""
    deadline = time.monotonic() + seconds
    best, made = build(made)
    tried, before = set(), None
    while best != before:
        before, at = best, 0
        while at < len(parts := places(made)):
            path, part = parts[at]
            at += 1
            for other in simpler(part):
                if time.monotonic() > deadline:
                    return best
                sample, used = build(replaced(made, path, other))
                if sample.size < best.size and sample not in tried:
                    tried.add(sample)
                    if fails(sample):
                        best, made, at = sample, used, at - 1
                        break
    return best
