"""How time and memory grow with rounds, edges and the size of a source, on the embedded store."""

import sys

import answers
import graphs
import tasks
from graphs import Graph
from measure import BIN, PYTHON, ROOT, WORK, Measurement, Store, compile_plan, measure
from report import figure, table
from tasks import Task
from triples import file_of

PAGERANK, REACH, _ = tasks.MAIN


def run(task: Task, graph: Graph, cap: float, rounds: int = answers.ROUNDS) -> Measurement:
    flags = ["--param", f"rounds={rounds}"] if task is PAGERANK else task.parameters(graph)
    plan = compile_plan(task.source, *flags, "--target", "embedded")
    result = Store("embedded", file_of(graph)).measure([plan], cap)
    if result.failure or (
        rounds == answers.ROUNDS and not answers.is_right(result.output, task.solve, graph)
    ):
        sys.exit(f"{task.name} on {graph.name}: {result.failure or 'wrong answer'}")
    return result


def one_round(graph: Graph, cap: float) -> Measurement:
    short, long = (run(PAGERANK, graph, cap, rounds) for rounds in (10, 50))
    return Measurement((long.seconds - short.seconds) / 40, long.megabytes, "", "")


def networkx_pagerank(graph: Graph, cap: float) -> Measurement:
    script = ROOT / "bench/peers/with_networkx.py"
    return measure([*PYTHON, script, "pagerank", file_of(graph), ""], cap)


def compiling(source: str, cap: float) -> Measurement:
    (WORK / "source.rq").write_text(source)
    result = measure([BIN / "sparqalc", WORK / "source.rq"], cap)
    if result.failure:
        sys.exit(result.failure)
    return result


def values(rows: int) -> str:
    cells = "\n".join(f'(<urn:row:{i}> {i} "row {i}")' for i in range(rows))
    return f"LET x = (SELECT * {{ VALUES (?a ?b ?c) {{ {cells} }} }}); RETURN(x);"


def assignments(count: int) -> str:
    step = "LET x{} = (SELECT ?b (COUNT(*) AS ?a) {{ QVALUES(x{}) ?a <urn:p> ?b }} GROUP BY ?b);\n"
    steps = "".join(step.format(i + 1, i) for i in range(count))
    return f"LET x0 = (SELECT * {{ ?a <urn:p> ?b }});\n{steps}RETURN(x{count});"


def report(cap: float) -> str:
    sizes = [graphs.citations(), graphs.citations(10)]
    pairs = {
        "reach, a chain of 1,000 rounds": [run(REACH, graphs.chain(n), cap) for n in (1000, 10000)],
        "pagerank, 10 rounds": [run(PAGERANK, sizes[0], cap, rounds) for rounds in (10, 100)],
        "a round of pagerank, 38,738 edges": [one_round(graph, cap) for graph in sizes],
        "NetworkX's pagerank, 38,738 edges": [networkx_pagerank(graph, cap) for graph in sizes],
        "compiling 1,000 rows of `VALUES`": [compiling(values(n), cap) for n in (1000, 10000)],
        "compiling 100 assignments": [compiling(assignments(n), cap) for n in (100, 1000)],
    }
    rows = [
        [
            name,
            figure(1000 * small.seconds),
            f"{small.megabytes:.0f}",
            f"{large.seconds / small.seconds:.1f}",
            f"{large.megabytes / small.megabytes:.1f}",
        ]
        for name, (small, large) in pairs.items()
    ]
    examples = (ROOT / "examples").rglob("*.rq")
    slowest = max(compiling(path.read_text(), cap).seconds for path in examples)
    heading = ["at first", "ms", "MB", "ten times as much: time", "memory"]
    return f"{table(heading, rows)}\nThe slowest example compiles in {1000 * slowest:.0f} ms.\n"
