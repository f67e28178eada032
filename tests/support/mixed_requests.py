"""Many clients at once, with requests of every kind on a seeded graph. NetworkX has the answers."""

import csv
import json
import random
import re
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import networkx
import rdflib

from support.procedures import ENDLESS
from support.rows import PROLOGUE
from support.serving import FORM

GRAPH = networkx.gnm_random_graph(60, 110, seed=1, directed=True)
TURTLE = "".join(f":n{a} :next :n{b} .\n" for a, b in GRAPH.edges)
MAX_ROUNDS = 20

REACH = f"""{PROLOGUE} PARAM $start;
LET seen = (SELECT ($start AS ?v) {{}});
DO (
  LET seen = (SELECT DISTINCT ?v {{ {{ QVALUES(seen) }} UNION {{ QVALUES(seen, ?v AS ?u) ?u :next ?v }} }});
) UNTIL (FIXPOINT(seen));
RETURN(seen);"""
DISTANCES = f"""{PROLOGUE} IMPORT graph; PARAM $start;
LET edges = (SELECT ?from ?to {{ ?from :next ?to }});
LET far = CALL distances(edges, $start);
RETURN(far);"""
ROW_FORMATS = [
    "application/sparql-results+json",
    "application/sparql-results+xml",
    "text/tab-separated-values",
]


def numbers_in(text):
    return sorted(map(int, re.findall(r"example.org/n(\d+)", text)))


class Client:
    """Each kind of request gives whether the reply was right."""

    def __init__(self, serving, seed):
        self.serving, self.dice = serving, random.Random(seed)
        self.node = self.dice.choice([node for node in GRAPH if GRAPH.out_degree(node)])

    def ask(self, query, accept=None, **parameters):
        way = self.dice.choice(["get", "form", "direct"])
        fields = [(f"${name}", value) for name, value in parameters.items()]
        return self.serving.ask(query, way, accept, parameters=fields)

    def reach(self):
        reply = self.ask(REACH, self.dice.choice(ROW_FORMATS), start=f":n{self.node}")
        return numbers_in(reply.text) == sorted(
            {self.node, *networkx.descendants(GRAPH, self.node)}
        )

    def distances(self):
        reply = self.ask(DISTANCES, "text/csv", start=f":n{self.node}")
        _, *rows = csv.reader(reply.text.splitlines())
        expected = networkx.shortest_path_length(GRAPH, self.node).items()
        return sorted((*numbers_in(node), int(far)) for node, far in rows) == sorted(expected)

    def has_edge(self):
        other = self.dice.choice([*GRAPH[self.node], self.dice.randrange(len(GRAPH))])
        reply = self.ask(f"{PROLOGUE} ASK {{ :n{self.node} :next :n{other} }}")
        return json.loads(reply.text)["boolean"] == GRAPH.has_edge(self.node, other)

    def construct(self):
        form = self.dice.choice(["text/turtle", "application/n-triples", "application/rdf+xml"])
        reply = self.ask(f"{PROLOGUE} CONSTRUCT WHERE {{ :n{self.node} :next ?to }}", form)
        graph = rdflib.Graph().parse(data=reply.text, format=form)
        return numbers_in(" ".join(graph.objects())) == sorted(GRAPH[self.node])

    def count_all(self):
        """It would see the scratch data of other runs."""
        reply = self.ask("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }", "text/csv")
        return reply.text.split() == ["n", str(GRAPH.number_of_edges())]

    def syntax_error(self):
        reply = self.ask("\n" * self.node + "SELECT ?x {")
        return reply.status == 400 and reply.text.startswith(f"query:{self.node + 1}:")

    def update(self):
        reply = self.serving.request("POST", "/sparql", "update=DROP+ALL", {"Content-Type": FORM})
        return reply.status == 403

    def endless(self):
        return self.ask(ENDLESS).status == 422

    def hang_up(self):
        connection = self.serving.begin_query(ENDLESS)
        time.sleep(self.dice.random() / 10)
        connection.close()
        return self.has_edge()


KINDS = (
    [Client.reach] * 3
    + [Client.distances] * 2
    + [
        Client.has_edge,
        Client.construct,
        Client.count_all,
        Client.syntax_error,
        Client.update,
        Client.endless,
        Client.hang_up,
    ]
)


def send_mixed(serving, seeds, clients=16):
    """How many requests of each kind were right, and the seeds of the others."""

    def send(seed):
        kind = KINDS[seed % len(KINDS)]
        return kind.__name__ if kind(Client(serving, seed)) else seed

    with ThreadPoolExecutor(clients) as pool:
        outcomes = list(pool.map(send, seeds))
    wrong = [outcome for outcome in outcomes if isinstance(outcome, int)]
    return Counter(outcome for outcome in outcomes if isinstance(outcome, str)), wrong
