"""For each procedure of `graph`, whether its rows agree with NetworkX's answer."""

from collections import Counter

import networkx
import pytest

from support.library import by_node, sparql_order


def simple(graph):
    """Without direction or self-loops."""
    result = networkx.Graph(graph)
    result.remove_edges_from(list(networkx.selfloop_edges(result)))
    return result


def close_to(expected):
    return pytest.approx(expected, rel=1e-9, abs=1e-12)


def pagerank(rows, graph, **options):
    assert by_node(rows) == close_to(networkx.pagerank(graph, **options))


def personalised_pagerank(rows, graph, source, **options):
    pagerank(rows, graph, personalization={source: 1}, **options)


def hits(rows, graph):
    for column, expected in zip(["hub", "authority"], networkx.hits(graph), strict=True):
        assert by_node(rows, column) == pytest.approx(expected, abs=1e-6)


def named_by_least(rows, parts):
    found, parts = by_node(rows), list(parts)
    assert set(found) == set().union(*parts)
    for part in parts:
        (name,) = {found[node] for node in part}
        least = min(part, key=sparql_order)
        assert name == least or (name in part and str(name).startswith("_:"))


def components(rows, graph):
    named_by_least(rows, networkx.weakly_connected_components(graph))


def strong_components(rows, graph):
    named_by_least(rows, networkx.strongly_connected_components(graph))


def including(source, graph):
    return networkx.compose(graph, networkx.empty_graph([source], networkx.DiGraph))


def distances(rows, graph, source):
    assert by_node(rows) == networkx.shortest_path_length(including(source, graph), source)


def shortest_paths(rows, graph, source):
    lengths = networkx.single_source_bellman_ford_path_length(
        including(source, graph), source, "cost"
    )
    assert by_node(rows) == close_to(lengths)
    previous = by_node(rows, "previous")
    assert previous.pop(source) is None
    for node, before in previous.items():
        assert lengths[before] + graph[before][node]["cost"] == close_to(lengths[node])
    tree = networkx.DiGraph((before, node) for node, before in previous.items())
    assert networkx.is_arborescence(including(source, tree))


def closure(rows, graph):
    found = Counter((row["from"], row["to"]) for row in rows)
    assert found == Counter(list(networkx.transitive_closure(graph).edges))


def layers(rows, graph):
    generations = enumerate(networkx.topological_generations(graph))
    assert by_node(rows) == {node: layer for layer, nodes in generations for node in nodes}


def betweenness(rows, graph):
    assert by_node(rows) == close_to(networkx.betweenness_centrality(graph))


def core_numbers(rows, graph):
    assert by_node(rows) == networkx.core_number(simple(graph))


def triangles(rows, graph):
    assert by_node(rows) == networkx.triangles(simple(graph))
    assert all(isinstance(row["value"], int) for row in rows)


def clustering(rows, graph):
    assert by_node(rows) == close_to(networkx.clustering(simple(graph)))


def communities(rows, graph):
    """NetworkX's label propagation is another, so this is Graphalytics' definition. The order of
    blank nodes is open, so with two or more only the labels' range is known."""
    found = by_node(rows)
    assert set(found) == set(graph)
    assert all(
        found[v] in part for part in networkx.weakly_connected_components(graph) for v in part
    )
    if sum(str(node).startswith("_:") for node in graph) > 1:
        return
    labels = {node: node for node in graph}
    for _ in range(10):
        votes = {v: Counter(labels[u] for u in networkx.all_neighbors(graph, v)) for v in graph}
        labels = {
            node: min(count, key=lambda label: (-count[label], sparql_order(label)), default=node)
            for node, count in votes.items()
        }
    assert found == labels


def spanning_forest(rows, graph):
    assert all(graph[row["from"]][row["to"]]["cost"] == row["weight"] for row in rows)
    undirected = networkx.MultiGraph(list(graph.edges(data=True)))
    expected = networkx.minimum_spanning_tree(undirected, "cost")
    assert sum(row["weight"] for row in rows) == close_to(expected.size("cost"))
    assert len(rows) == expected.size()
    assert not rows or networkx.is_forest(networkx.MultiGraph((r["from"], r["to"]) for r in rows))
