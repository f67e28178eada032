"""The library `rdf`, against OWL-RL and RDFLib."""

from collections import Counter

import owlrl
import pytest
import rdflib
from rdflib import OWL, RDF, RDFS
from rdflib.collection import Collection

from support.library import by_node, call, run
from support.rows import PREFIXES, PROLOGUE

NAMESPACES = f"PREFIX rdfs: <{RDFS}> PREFIX owl: <{OWL}> "
EXAMPLE = rdflib.Namespace(PREFIXES[""])
TRIPLES = "(SELECT * { ?s ?p ?o FILTER(?p != :blankName) })"

SCHEMA = """
:Cat rdfs:subClassOf :Pet, _:furry . _:furry rdfs:subClassOf :Mammal . :Mammal rdfs:subClassOf :Animal .
:Pet rdfs:subClassOf :Companion . :Companion rdfs:subClassOf :Pet . :Animal rdfs:subClassOf :Animal .
:mother rdfs:subPropertyOf :parent ; rdfs:range :Female . :parent rdfs:subPropertyOf _:kin .
_:kin rdfs:subPropertyOf :knows ; rdfs:domain :Cat . :name rdfs:range :Text ; rdfs:domain :Named .
:tom :mother _:tabby ; :name "Tom" . :felix a :Cat .
"""
SCHEMA_OF_THE_SCHEMA = """
:kindOf rdfs:subPropertyOf rdfs:subClassOf . :isA rdfs:subPropertyOf rdf:type .
:under rdfs:subPropertyOf rdfs:subPropertyOf . :sortOf :under :kindOf .
:Lion :sortOf :Cat . :leo :isA :Lion . rdf:type rdfs:range :Kind . rdfs:subClassOf rdfs:domain :Narrow .
"""
IDENTITIES = """
:b owl:sameAs :a . :b owl:sameAs _:x . :c owl:sameAs _:x . :d owl:sameAs :d . _:y owl:sameAs _:z .
:likes owl:sameAs :adores . :c :likes _:y, "tea" . :a :adores _:z . :e :knows :b, :d . _:x :age 3 .
:a :age 3 ; :adores "tea" . :e :knows :a .
"""
LISTS = """
:one :has _:a, rdf:nil . :two :has _:a, _:c, :named .
_:a rdf:first :x ; rdf:rest _:b . _:b rdf:first "y" ; rdf:rest _:c . _:c rdf:first :x ; rdf:rest rdf:nil .
:named rdf:first _:a ; rdf:rest _:b .
"""
DESCRIBED = """
:ann a :Wanted ; :knows :bob ; :address _:home . :bob :age 7 . _:home :in _:town . _:town :has _:home .
_:cat a :Wanted ; :address _:home .
:claim rdf:subject :ann ; rdf:predicate :knows ; rdf:object :bob ; :by _:gossip . _:gossip :age 80 .
:lie rdf:subject :ann ; rdf:predicate :knows ; rdf:object :ann .
"""

on_three_stores = pytest.mark.parametrize("kind", ["embedded", "fuseki", "virtuoso"])


def load(store, turtle):
    """Returns the graph, in which a blank node has the label that `call` knows it by."""
    parsed = rdflib.Graph().parse(data=PROLOGUE + NAMESPACES + turtle, format="turtle")
    blanks = {term for triple in parsed for term in triple if isinstance(term, rdflib.BNode)}
    names = "".join(f'_:{blank} :blankName "_:{blank}" .\n' for blank in blanks)
    store.load(parsed.serialize(format="nt") + names)
    return parsed


def spelt(term):
    if isinstance(term, rdflib.Literal) and term.datatype:
        return term.toPython()
    return ":" + term.removeprefix(EXAMPLE) if term in EXAMPLE else term.n3()


def table(rows):
    return Counter(tuple(map(spelt, row)) for row in rows)


def answer(store, invocation, *columns):
    rows = call(store, invocation, library="rdf")
    return Counter(tuple(row[c] for c in columns) for row in rows if row.get("p") != ":blankName")


def entailed(graph, semantics):
    closed = graph + rdflib.Graph()
    owlrl.DeductiveClosure(semantics, improved_datatypes=False).expand(closed)
    return closed


@on_three_stores
@pytest.mark.parametrize("turtle", [SCHEMA, SCHEMA + SCHEMA_OF_THE_SCHEMA], ids=["plain", "meta"])
def test_rdfs_closure(open_store, kind, turtle):
    store = open_store(kind)
    graph = load(store, turtle)
    cyclic = {EXAMPLE.Pet, EXAMPLE.Companion, EXAMPLE.Animal}

    def is_kept(s, p, o):
        is_trivial = s == o and p != RDF.type and s not in cyclic
        is_axiomatic = p == RDF.type and any(str(o).startswith(str(own)) for own in (RDF, RDFS))
        is_axiomatic |= RDFS.Resource in (s, o) or (s, p) == (RDF.Property, RDF.type)
        is_rdf = not isinstance(s, rdflib.Literal) and isinstance(p, rdflib.URIRef)
        return is_rdf and not is_trivial and not is_axiomatic

    expected = table(t for t in entailed(graph, owlrl.RDFS_Semantics) if is_kept(*t))
    assert answer(store, f"rdfs_closure({TRIPLES})", *"spo") == expected


@on_three_stores
def test_merge_same_as(open_store, kind):
    store = open_store(kind)
    graph = load(store, IDENTITIES)
    closed = entailed(graph, owlrl.OWLRL_Semantics)
    names = by_node(call(store, f"same_as_names({TRIPLES})", library="rdf"))
    linked = {end for pair in graph.subject_objects(OWL.sameAs) for end in pair}
    assert set(names) == set(map(spelt, linked))
    for node in linked:
        group = set(map(spelt, closed.objects(node, OWL.sameAs)))
        (name,) = {names[member] for member in group}
        assert name in group
        assert name == min((member for member in group if member[0] == ":"), default=name)

    others = table(triple for triple in graph if triple[1] != OWL.sameAs)
    expected = {tuple(names.get(term, term) for term in triple) for triple in others}
    assert answer(store, f"merge_same_as({TRIPLES})", *"spo") == Counter(expected)


def test_a_literal_is_no_name(embedded):
    graph = load(embedded, ':a owl:sameAs "x" . :b owl:sameAs "x" ; :age 3 .')
    assert answer(embedded, f"merge_same_as({TRIPLES})", *"spo") == table(graph)


@on_three_stores
def test_list_positions(open_store, kind):
    store = open_store(kind)
    graph = load(store, LISTS)
    expected = table(
        (head, rdflib.Literal(position), item)
        for head in set(graph.objects(None, EXAMPLE.has))
        for position, item in enumerate(Collection(graph, head), start=1)
    )
    invocation = "list_positions((SELECT ?list { ?owner :has ?list }))"
    assert answer(store, invocation, "list", "position", "item") == expected


@pytest.mark.parametrize(
    ("turtle", "message"),
    [
        (":a rdf:first 1 ; rdf:rest :b . :b rdf:first 2 ; rdf:rest :a .", "runs in a circle"),
        (":a rdf:first 1 .", "one `rdf:first` and one `rdf:rest`"),
        (":a rdf:rest rdf:nil .", "one `rdf:first` and one `rdf:rest`"),
        (":a rdf:first 1, 2 ; rdf:rest rdf:nil .", "one `rdf:first` and one `rdf:rest`"),
        (":a rdf:first 1 ; rdf:rest rdf:nil, (2) .", "one `rdf:first` and one `rdf:rest`"),
    ],
)
def test_a_broken_list_is_refused(embedded, turtle, message):
    load(embedded, turtle)
    process = run(embedded, "list_positions((SELECT (:a AS ?list) {}))", library="rdf")
    assert process.returncode == 1
    assert message in process.stderr


@on_three_stores
def test_descriptions(open_store, kind):
    store = open_store(kind)
    graph = load(store, DESCRIBED)
    wanted = graph.subjects(RDF.type, EXAMPLE.Wanted)
    expected = table((node, *triple) for node in wanted for triple in graph.cbd(node))
    invocation = "descriptions((SELECT ?node { ?node a :Wanted ; ?any ?value }))"
    assert answer(store, invocation, "node", *"spo") == expected


@on_three_stores
def test_no_data(open_store, kind):
    store = open_store(kind)
    load(store, "")
    for name in ["rdfs_closure", "merge_same_as", "list_positions", "descriptions"]:
        argument = "(SELECT ?s ?p ?o (?s AS ?list) (?s AS ?node) { ?s ?p ?o })"
        assert call(store, f"{name}({argument})", library="rdf") == []
