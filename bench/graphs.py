"""The benchmark's graphs, in the vocabulary of the Graphalytics examples."""

import hashlib
import itertools
import math
import random
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import TypeVar

import numpy
from numpy.typing import NDArray

EX = "http://example.org/"
WORDNET = Path("/usr/share/wordnet")

Vertices = NDArray[numpy.int64]
OneOrMany = TypeVar("OneOrMany", int, Vertices)


@dataclass(frozen=True, eq=False)
class Graph:
    """The vertices are 0 to `size` - 1. Edge i leads from `starts[i]` to `ends[i]`."""

    name: str
    size: int
    starts: Vertices
    ends: Vertices
    source: int
    """Where searches start."""

    @cached_property
    def digest(self) -> str:
        digest = hashlib.sha256(f"{self.size} {self.source}".encode())
        digest.update(self.starts.tobytes())
        digest.update(self.ends.tobytes())
        return digest.hexdigest()


def of_pairs(name: str, size: int, edges: Iterable[tuple[int, int]], source: int = 0) -> Graph:
    starts, ends = numpy.array(list(dict.fromkeys(edges))).T
    return Graph(name, size, starts, ends, source)


def is_closed(vertex: int) -> bool:
    return vertex % 20 == 7


def is_on_topic(vertex: int) -> bool:
    return vertex % 3 != 1


def weight(start: OneOrMany, end: OneOrMany) -> OneOrMany:
    return 1 + (31 * start + 17 * end) % 9


def iri(vertex: int) -> str:
    return f"<{EX}v/{vertex}>"


@cache
def citations(scale: int = 1) -> Graph:
    """As large as the paper's graph, times `scale`. Papers cite older ones: half the time a recent
    one, else one that others cite."""
    draw = random.Random(1)
    size, count = 3057 * scale, 38738 * scale
    edges: set[tuple[int, int]] = set()
    cited = [0]
    while len(edges) < count:
        paper = draw.randrange(1, size)
        recent = draw.randrange(max(0, paper - 400 * scale), paper)
        older = draw.choice(cited) if draw.random() < 0.5 else recent
        if older < paper:
            edges.add((paper, older))
            cited.append(older)
    name = "citations" if scale == 1 else f"citations-x{scale}"
    return of_pairs(name, size, sorted(edges), size - 1)


@cache
def wordnet() -> Graph:
    """Princeton's WordNet 3.0: synsets, and the pointers between them."""
    synsets = [
        (letter, line.split())
        for letter, name in {"n": "noun", "v": "verb", "a": "adj", "r": "adv"}.items()
        for line in (WORDNET / f"data.{name}").read_text().splitlines()
        if not line.startswith(" ")
    ]
    numbers = {(letter, words[0]): number for number, (letter, words) in enumerate(synsets)}
    edges = []
    for number, (_, words) in enumerate(synsets):
        count, *pointers = words[4 + 2 * int(words[3], 16) :]
        for at in range(0, 4 * int(count), 4):
            edges.append((number, numbers[pointers[at + 2].replace("s", "a"), pointers[at + 1]]))
    return of_pairs("wordnet", len(synsets), edges)


def heavy_tailed(name: str, size: int, count: int) -> Graph:
    """`count` edges, with degrees in and out that follow a power law of exponent 3.

    Each end of an edge is the vertex of rank r with a chance in proportion to 1 / sqrt(r), as in
    Chung and Lu's model. Ranks are dealt at random, so a vertex's number says nothing of its
    neighbours. That model has hardly a triangle, so a tenth of the edges cut a corner instead.
    """
    draw = numpy.random.default_rng(1)
    by_rank_out, by_rank_in = draw.permutation(size), draw.permutation(size)

    def ranks(wanted: int) -> Vertices:
        return numpy.asarray(draw.uniform(1, math.sqrt(size + 1), wanted) ** 2, numpy.int64) - 1

    def with_more(keys: Vertices, starts: Vertices, ends: Vertices) -> Vertices:
        """An edge's key is start * size + end. Keys are kept sorted and distinct."""
        keys = numpy.sort(numpy.concatenate([keys, (starts * size + ends)[starts != ends]]))
        return numpy.compress(numpy.diff(keys, prepend=-1), keys)

    keys = numpy.empty(0, numpy.int64)
    while missing := count - count // 10 - len(keys):
        keys = with_more(keys, by_rank_out[ranks(missing)], by_rank_in[ranks(missing)])

    starts, ends = numpy.divmod(keys, size)
    degrees = numpy.bincount(starts, minlength=size)
    first_edges = numpy.cumsum(degrees) - degrees
    leading_on = numpy.flatnonzero(degrees[ends])
    while missing := count - len(keys):
        first = draw.choice(leading_on, missing)
        second = first_edges[ends[first]] + draw.integers(degrees[ends[first]])
        keys = with_more(keys, starts[first], ends[second])

    source = next(v for v in range(size) if degrees[v] >= count / size and not is_closed(v))
    starts, ends = numpy.divmod(keys, size)
    return Graph(name, size, starts, ends, source)


@cache
def skewed() -> Graph:
    return heavy_tailed("skewed", 100_000, 440_000)


@cache
def skewed_tenfold() -> Graph:
    return heavy_tailed("skewed-tenfold", 1_000_000, 4_400_000)


@cache
def skewed_large() -> Graph:
    """As many vertices and edges as cit-Patents has, but seeded."""
    return heavy_tailed("skewed-large", 3_774_768, 16_518_948)


@cache
def chain(length: int) -> Graph:
    """A path that passes no closed vertex, so that a search takes `length` rounds."""
    path = [vertex for vertex in range(2 * length) if not is_closed(vertex)][:length]
    return of_pairs(f"chain-{length}", path[-1] + 1, itertools.pairwise(path))
