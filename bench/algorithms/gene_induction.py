"""The genes that a cell switches on, and the metabolites that it can make from its nutrients."""

from collections.abc import Iterable, Iterator
from random import Random

from plain import Data, Row, Text, Triple, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    width = scaled(150, scale)
    for i in range(width):
        yield f"met0_{i}", "a", "Nutrient"
    for step in range(20):
        for i in range(width):
            gene = f"gene{step}_{i}"
            if r.random() < 0.15:
                yield gene, "a", "Housekeeping"
            elif r.random() < 0.9:
                for _ in range(2):
                    yield f"met{step}_{r.randrange(width)}", "induces", gene
        for i in range(width * 3 // 2):
            reaction = f"reaction{step}_{i}"
            yield f"gene{step}_{r.randrange(width)}", "catalyses", reaction
            yield reaction, "consumes", f"met{step}_{r.randrange(width)}"
            yield reaction, "consumes", f"met{r.randint(0, step)}_{r.randrange(width)}"
            for _ in range(3):
                yield reaction, "produces", f"met{step + 1}_{r.randrange(width)}"


def answer(g: Data) -> Iterable[Row]:
    induces, catalyses, produces = g.many("induces"), g.many("catalyses"), g.many("produces")
    consumes, consumers = g.many("consumes"), g.inverse("consumes")
    enzymes = g.inverse("catalyses")
    genes = set(g.instances("Housekeeping"))
    made: set[str] = set()
    new = set(g.instances("Nutrient"))
    while new:
        made |= new
        induced = {gene for m in new for gene in induces[m]} - genes
        genes |= induced
        touched = {x for m in new for x in consumers[m]}
        touched.update(x for gene in induced for x in catalyses[gene])
        new = {
            m
            for x in touched
            if made.issuperset(consumes[x]) and not genes.isdisjoint(enzymes[x])
            for m in produces[x]
        } - made
    yield from ((Text("gene"), gene) for gene in genes)
    yield from ((Text("metabolite"), m) for m in made)
