"""Groups of photos that look alike, each named by the least IRI in it."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Triple, group, reachable, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    for shoot in range(scaled(400, scale)):
        photos = [f"photo{shoot}_{n}" for n in r.sample(range(1000), r.randint(1, 60))]
        for i, photo in enumerate(photos):
            yield photo, "a", "Photo"
            for earlier in photos[max(0, i - 3) : i]:
                if r.random() < 0.55:
                    yield photo, "looksLike", earlier


def answer(g: Data) -> Iterable[Row]:
    pairs = g.pairs("looksLike")
    link = group(pairs + [(b, a) for a, b in pairs])
    cover: dict[str, str] = {}
    for photo in sorted(g.instances("Photo")):
        if photo not in cover:
            cover.update(dict.fromkeys(reachable([photo], link), photo))
    return cover.items()
