"""Each example is a test of its algebra, its plan and its answer. `--update` rewrites the files."""

import random

import networkx
import pytest

from support.examples import EXAMPLE_NAMES, assert_golden, data_of
from support.programs import EXAMPLES, ROOT, output, sparqal, sparqalc
from support.rows import bag, by_vertex, rows_of


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_golden(name, request):
    source = f"examples/{name}.rq"
    table = output(sparqal(source, "--format", "table", "--data", *data_of(name), cwd=ROOT))
    heading, rule, *rows = table.splitlines(keepends=True)
    found = {
        "algebra": output(sparqalc(source, "--emit", "algebra", cwd=ROOT)),
        "ru": output(sparqalc(source, cwd=ROOT)),
        "txt": heading + rule + "".join(sorted(rows[:-1])) + rows[-1],
    }
    for suffix, text in found.items():
        assert_golden(name, suffix, text, request)


@pytest.mark.on_every_store
@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_a_saved_plan_gives_what_the_direct_translation_does(store, embedded, name, tmp_path):
    source, plan = EXAMPLES / f"{name}.rq", tmp_path / "plan.ru"
    embedded.load_files(data_of(name))
    expected = rows_of(output(embedded.run(source, "-O0")))
    store.load_files(data_of(name))
    output(sparqalc(source, "-o", plan, *store.shaping))
    with store.unchanged():
        found = rows_of(output(store.run(plan)))
    assert bag(found) == bag(expected)


def test_the_metro_plan_fits_on_two_screens():
    assert len(output(sparqalc(EXAMPLES / "metro.rq")).splitlines()) <= 80


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_source_to_algebra_to_procedure(embedded, name, level):
    embedded.load_files(data_of(name))
    expected = bag(rows_of(output(embedded.run(EXAMPLES / f"{name}.rq"))))
    algebra = output(sparqalc(EXAMPLES / f"{name}.rq", level, "--emit", "algebra"))
    procedure = output(sparqalc("--emit", "procedure", source=algebra))
    assert "←" not in procedure
    for source in (
        algebra,
        procedure,
        output(sparqalc(EXAMPLES / f"{name}.rq", "--emit", "procedure")),
    ):
        assert bag(rows_of(output(embedded.run(level, source=source)))) == expected


def test_the_turing_machine_adds_one(embedded):
    rules = (EXAMPLES / "theory/turing.ttl").read_text().partition(":machine")
    for value in (0, 5, 15):
        tape = "".join(f'[] :cell {i} ; :holds "{bit}" . ' for i, bit in enumerate(f"{value:b}"))
        embedded.load(tape + "".join(rules[1:]))
        rows = rows_of(output(embedded.run(EXAMPLES / "theory/turing.rq")))
        assert "".join(row["symbol"][1] for row in rows) == f"{value + 1:b}"


def test_the_colouring_agrees_with_networkx(embedded):
    graph = networkx.disjoint_union(
        networkx.random_labeled_tree(14, seed=1), networkx.cycle_graph(5)
    )
    embedded.load(" ".join(f":{a} :link :{b} ." for a, b in graph.edges))
    rows = rows_of(output(embedded.run(EXAMPLES / "theory/colouring.rq")))
    found = {int(row["node"][1].rsplit("/")[-1]): row["class"] for row in rows}
    networkx.set_node_attributes(graph, "", "start")
    hashes = networkx.weisfeiler_lehman_subgraph_hashes(
        graph, node_attr="start", iterations=len(graph)
    )
    assert all(
        (found[a] == found[b]) == (hashes[a][-1] == hashes[b][-1]) for a in graph for b in graph
    )


def test_bacon_numbers_agree_with_networkx(embedded):
    films = [(1980 + 3 * i, random.Random(i).sample(range(20), 2)) for i in range(25)]
    embedded.load(
        " ".join(f":f{year} :year {year} ; :stars :{a}, :{b} ." for year, (a, b) in films)
    )
    graph = networkx.Graph(cast for year, cast in films if year >= 1990)
    star = films[-1][1][0]
    expected = networkx.single_source_shortest_path_length(graph, star, cutoff=6)
    run = embedded.run(EXAMPLES / "recursion/bacon.rq", "--param", f"star=:{star}")
    assert by_vertex(output(run), "actor", "number") == {
        str(actor): n for actor, n in expected.items()
    }
