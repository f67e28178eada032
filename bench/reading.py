"""PageRank under `--read-from`, against `curl` for its rows plus the run on the embedded store."""

import sys

import answers
import tasks
from graphs import EX, Graph
from measure import BIN, VIRTUOSO_GRAPH, WORK, Command, Store, fastest, run_once, running
from report import figure, table
from triples import file_of

PAGERANK = tasks.MAIN[0]
# Each store's fastest format that keeps all terms whole, and its limit on the rows of an answer.
STORES = {
    "fuseki": ("text/tab-separated-values", None),
    "virtuoso": ("application/sparql-results+json", 10_000),
}
# Java takes a few turns to warm up.
TURNS = {"fuseki": 8, "virtuoso": 2}


def curl(store: Store, graph: Graph) -> Command:
    """Reads the vertices and the edges once, on one connection."""
    accept, most_rows = STORES[store.kind]
    dataset = f"FROM <{VIRTUOSO_GRAPH}>" if store.kind == "virtuoso" else ""
    patterns = {f"?v a <{EX}Vertex>": graph.size, f"?v <{EX}edge> ?next": len(graph.starts)}
    command = ["curl"]
    for pattern, rows in patterns.items():
        for offset in range(0, rows, most_rows or rows):
            page = f"OFFSET {offset} LIMIT {most_rows}" if most_rows else ""
            command += ["-sSf", "-o", "/dev/null", "-H", f"Accept: {accept}", store.url]
            command += ["--data-urlencode", f"query=SELECT * {dataset} {{ {pattern} }} {page}"]
            command += ["--next"]
    return command[:-1]


def row(store: Store, graph: Graph, cap: float) -> list[str]:
    source = WORK / "source.rq"
    source.write_text(PAGERANK.source)
    commands: list[Command] = [
        curl(store, graph),
        [BIN / "sparqal", source, "--data", store.data],
        [BIN / "sparqal", source, "--read-from", store.url, *store.shaping],
    ]
    turns = [[run_once(command, cap) for command in commands] for _ in range(TURNS[store.kind])]
    fetched, embedded, read = runs = [fastest(list(column)) for column in zip(*turns, strict=True)]
    failure = "".join(run.failure for run in runs)
    if failure or not answers.is_right(read.output, PAGERANK.solve, graph):
        sys.exit(f"reading from {store.kind}: {failure or 'wrong answer'}")
    ratio = (fetched.seconds + embedded.seconds) / read.seconds
    times = [figure(run.seconds) for run in runs]
    return [store.kind, *times, f"{read.megabytes:.0f}", figure(ratio)]


def report(graph: Graph, kinds: list[str], cap: float) -> str:
    rows = []
    for kind in kinds:
        with running(kind, file_of(graph)) as store:
            rows.append(row(store, graph, cap))
    return table(["seconds", "`curl`", "embedded", "`--read-from`", "MB", "the two"], rows)
