"""with_networkx.py TASK FILE SOURCE: what a user of NetworkX would write."""

import sys

import networkx

task, path, source = sys.argv[1:]
graph = networkx.DiGraph()
ids: dict[str, int] = {}
closed: set[str] = set()
with open(path) as file:
    for line in file:
        subject, predicate, target, _ = line.split()
        if predicate.endswith("/edge>"):
            graph.add_edge(subject, target)
        elif predicate.endswith("/id>"):
            graph.add_node(subject)
            ids[subject] = int(target.split('"')[1])
        elif predicate.endswith("/line>"):
            closed.add(subject)

if task == "pagerank":
    values = networkx.pagerank(graph)
elif task == "reach":
    graph.remove_nodes_from(closed)
    values = dict.fromkeys(networkx.descendants(graph, source) | {source}, 0)
else:
    values = {}
    for part in networkx.weakly_connected_components(graph):
        values.update(dict.fromkeys(part, min(ids[vertex] for vertex in part)))
print("?v\t?value", *(f"{vertex}\t{value}" for vertex, value in values.items()), sep="\n")
