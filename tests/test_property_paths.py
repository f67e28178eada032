"""Repeated paths, which Virtuoso gets wrong in many ways, mean there what they mean elsewhere."""

import itertools

import pytest

from support.rows import bag

# A cycle, a loop on one node, and literals as ends.
GRAPH = """:a :p :b, "x" ; :r :a . :b :p :c, 7 . :c :p :a, :d ; :q :e . :d :r "x" .
  :e :p :e ; :r :c . :f :p :d ; :r :f . :g :r :a ."""
PATHS = [":p+", ":p*", ":p?", ":r/:p*", "(^:p|^:q)+", "((:p|:q)/^:p)*"]
ENDS = ["?s {} ?z", "?z {} ?o", "?s {} ?o", "?s {} ?s", ":b {} ?s", '?s {} "x"', ":a {} :a"]


@pytest.mark.parametrize(
    "place",
    ["%s", "FILTER EXISTS { %s }", "MINUS { %s }", "OPTIONAL { %s }", "{ %s } UNION { ?s :q ?y }"],
)
def test_a_repeated_path_on_virtuoso(virtuoso, embedded, place):
    virtuoso.load(GRAPH)
    embedded.load(GRAPH)
    for path, ends in itertools.product(PATHS, ENDS):
        query = f"SELECT * {{ ?s :r ?o . {place % ends.format(path)} }}"
        assert bag(virtuoso.rows(query)) == bag(embedded.rows(query)), query
