"""The page of `--emit html` and `--report`, in headless Chromium."""

import itertools
import re
import shutil

import networkx
import pytest

from support.browser import text_of
from support.procedures import CHAIN, ENDLESS, REACH
from support.programs import EXAMPLES, output, sparqal, sparqalc
from support.proxy import Proxy
from support.rows import PROLOGUE

METRO = [EXAMPLES / "metro.rq", "--data", EXAMPLES / "metro.ttl"]


@pytest.fixture
def open_page(visit, tmp_path):
    return lambda **options: visit((tmp_path / "page.html").as_uri(), **options)


@pytest.fixture
def report_of(open_page, tmp_path):
    def open_report(graph, source, *flags):
        lines = [f":n{a} :edge :n{b} ." for a, b in graph.edges]
        lines += [f":n{node} a :Vertex ; :id {node} ." for node in graph]
        (tmp_path / "data.ttl").write_text(PROLOGUE + "\n".join(lines))
        files = ["--report", tmp_path / "page.html", "--data", tmp_path / "data.ttl"]
        output(sparqal(*flags, *files, source=source))
        return open_page()

    return open_report


def go_to(page, moment):
    for key in ["Home", *["ArrowRight"] * moment]:
        page.locator("#moment").press(key)


def values_in(page):
    """Those of the nodes that have one, by their numbers."""
    found = re.findall(r"^:n(\d+) = (.*)$", text_of(page, ".node title"), flags=re.M)
    return {int(node): value for node, value in found}


def bars_of(page, chart):
    return page.locator(f"#{chart}-chart .bar").evaluate_all(
        "bars => bars.map(bar => +bar.dataset.value)"
    )


def test_pointing_and_arrow_keys_light_a_statement_up(open_page, tmp_path):
    output(sparqalc(METRO[0], "-O0", "--emit", "html", "-o", tmp_path / "page.html"))
    page = open_page()
    page.locator("#source .code-line", has_text="MINUS").hover()
    assert "tmp:neighbours ← CONSTRUCT" in text_of(page, "#algebra .lit")
    assert "DROP SILENT GRAPH tmp:neighbours" in text_of(page, "#plan .lit")
    assert "DISTINCT" not in text_of(page, ".lit")
    page.locator("#source").press("ArrowDown")
    assert "DISTINCT" in text_of(page, "#plan .lit")
    assert not page.locator("#run").is_visible()


def test_stepping_through_the_passes(open_page, tmp_path):
    output(sparqalc(METRO[0], "--emit", "html", "-o", tmp_path / "page.html"))
    page = open_page()
    page.locator("#stage").press("Home")
    assert page.locator(".added, .removed").count() == 0
    for _ in range(9):
        if "inline" not in text_of(page, "#stage-label"):
            page.locator("#later").press("Enter")
    assert "tmp:neighbours ← " in text_of(page, "#algebra .removed")
    assert "`neighbours` is not stored" in text_of(page, "#notes")


def test_the_rounds_of_a_report(open_page, tmp_path):
    output(sparqal(*METRO, "--report", tmp_path / "page.html"))
    page = open_page()
    assert ":Zoo" in text_of(page, "#answer")
    go_to(page, 2)
    assert "round 2" in text_of(page, "#moment-label")
    reached = page.locator("#tables > div", has_text="reached")
    assert reached.locator("tr.gained").all_text_contents() == ["+:Library", "+:Park"]
    assert sorted(page.locator(".node.fresh title").all_text_contents()) == [":Library", ":Park"]
    assert page.locator(".node.reached").count() == 4
    assert ":Museum" in text_of(page, ".node:not(.reached)")
    assert page.locator("#rows-chart .bar").count() == page.locator("#time-chart .bar").count() == 6


def test_the_slider_lights_the_steps_of_its_round(open_page, tmp_path):
    source = """LET n = (SELECT (0 AS ?n) {});
        DO (
          IF (ASK { QVALUES(n) FILTER(?n = 1) }) ( LET odd += (SELECT ?n { QVALUES(n) }); );
          LET n = (SELECT (?n + 1 AS ?n) { QVALUES(n) });
        ) UNTIL (TIMES 3);
        RETURN(odd);"""
    output(sparqal("-O0", "--data", "--report", tmp_path / "page.html", source=source))
    page = open_page()
    go_to(page, 0)
    lines = []
    for _ in range(5):
        lines.append(set(re.findall(r"^#@ \S+ (\d):", text_of(page, "#plan .ran"), flags=re.M)))
        lines[-1] |= set(re.findall("INSERT.*tmp:(odd)", text_of(page, "#plan .ran")))
        page.locator("#moment").press("ArrowRight")
    assert lines[1:] == [{"3", "4"}, {"3", "4", "odd"}, {"3", "4"}, {"6"}]


def test_components_are_seen_to_merge_on_several_hundred_nodes(report_of):
    graph = networkx.gnm_random_graph(450, 480, seed=1)
    page = report_of(graph, (EXAMPLES / "graphalytics/wcc.rq").read_text())
    assert (page.locator(".node").count(), page.locator(".edge").count()) == (450, 480)
    go_to(page, 1)
    labels, changes = {node: node for node in graph}, []
    while not changes or changes[-1]:
        before, labels = labels, {v: min(labels[u] for u in [v, *graph[v]]) for v in graph}
        changes.append(sum(before[node] != labels[node] for node in graph))
        assert values_in(page) == {node: str(label) for node, label in labels.items()}
        assert page.locator(".node.fresh").count() == changes[-1]
        page.locator("#moment").press("ArrowRight")
    assert bars_of(page, "change") == [0, *changes, 0]
    colours = page.locator(".node").evaluate_all("all => all.map(node => node.style.cssText)")
    assert len(set(colours)) == networkx.number_connected_components(graph)

    shown = page.locator(".label:visible")
    assert shown.count() >= 10
    first = set(shown.all_text_contents())
    for key in ["+", "+", "+", "ArrowLeft"]:
        page.locator("#graph").press(key)
    assert set(shown.all_text_contents()) - first


def test_of_a_large_graph_the_part_that_changes_is_seen_to_converge(report_of):
    graph = networkx.DiGraph(networkx.scale_free_graph(3000, seed=1))
    source = f"""{PROLOGUE} IMPORT graph;
        LET rank = CALL pagerank((SELECT ?from ?to {{ ?from :edge ?to }}), $tolerance = 1e-11);
        RETURN(rank);"""
    page = report_of(graph, source)
    assert "Of 3,000 nodes" in text_of(page, "#legend")
    ranks = networkx.pagerank(graph, tol=1e-12, max_iter=1000)
    found = {node: float(value) for node, value in values_in(page).items()}
    assert 100 < len(found) == page.locator(".node").count() <= 350
    assert found == pytest.approx({node: ranks[node] for node in found}, rel=1e-4)
    assert max(ranks, key=ranks.get) in found
    changes = bars_of(page, "change")[1:-1]
    assert changes == sorted(changes, reverse=True) and changes[-1] < changes[0] / 1e6


def test_a_wave_through_a_large_graph_is_seen_in_each_round(report_of):
    graph = networkx.convert_node_labels_to_integers(networkx.grid_2d_graph(40, 40)).to_directed()
    page = report_of(graph, (EXAMPLES / "graphalytics/bfs.rq").read_text(), "--param", "source=:n0")
    assert set(values_in(page).values()) >= set(map(str, range(1, 79)))
    go_to(page, 5)
    assert set(re.findall("= (.*)", text_of(page, ".node.fresh title"))) == {"5"}


@pytest.mark.parametrize("name", ["components", "core_numbers", "strong_components"])
def test_the_picture_of_a_call_can_end_as_its_answer(report_of, name):
    graph = networkx.gnm_random_graph(200, 420, seed=2, directed=True)
    edges = "(SELECT ?from ?to { ?from :edge ?to })"
    page = report_of(graph, f"{PROLOGUE} IMPORT graph; LET x = CALL {name}({edges}); RETURN(x);")
    answer = {
        int(node): value
        for node, value in re.findall(r":n(\d+)\s+(\S+)", page.inner_text("#answer"))
    }
    if name != "components" and "the answer" in text_of(page, "#view"):
        page.select_option("#view", "the answer: ?value")
    assert values_in(page) == answer


def test_the_picture_does_not_open_on_what_ends_empty(report_of):
    graph = networkx.gnm_random_graph(30, 60, seed=2, directed=True)
    call = "CALL betweenness((SELECT ?from ?to { ?from :edge ?to }))"
    page = report_of(graph, f"{PROLOGUE} IMPORT graph; LET x = {call}; RETURN(x);")
    assert values_in(page)


def test_no_label_covers_a_node(report_of):
    graph = networkx.gnm_random_graph(30, 70, seed=3, directed=True)
    page = report_of(graph, (EXAMPLES / "graphalytics/pr.rq").read_text())
    labels, dots = (
        [each.bounding_box() for each in page.locator(s).all()] for s in (".label:visible", ".node")
    )
    assert len(labels) >= 25
    for label, dot in itertools.product(labels, dots):
        x, y = dot["x"] + dot["width"] / 2 - label["x"], dot["y"] + dot["height"] / 2 - label["y"]
        assert not (0 < x < label["width"] and 0 < y < label["height"])


def test_the_edges_of_a_table_are_drawn(open_page, tmp_path):
    (tmp_path / "edges.csv").write_text("from,to\nAda,Bo\nBo,Cy\nDi,Ed\n")
    source = "IMPORT graph; LET far = CALL distances(edges, 'Ada'); RETURN(far);"
    table = f"edges={tmp_path}/edges.csv"
    output(sparqal("--table", table, "--data", "--report", tmp_path / "page.html", source=source))
    page = open_page()
    assert sorted(text_of(page, ".node title").splitlines()) == [
        '"Ada" = 0',
        '"Bo" = 1',
        '"Cy" = 2',
    ]


@pytest.mark.on_every_store
def test_names_and_edges_come_from_any_store(store, open_page, tmp_path):
    store.load(
        f"{CHAIN} :a :name '<b>Ä</b>' . :b :label 'Bé'@fr, 'Bee'@en . :x :next :a . :a :twin :d ."
    )
    output(store.run("--report", tmp_path / "page.html", source=REACH))
    page = open_page()
    assert sorted(text_of(page, ".label").splitlines()) == [":c", ":d", ":x", "<b>Ä</b>", "Bee"]
    assert page.locator(".edge").count() == 4 and "Edges: :next." in text_of(page, "#legend")


@pytest.mark.parametrize("width", [1280, 390])
def test_it_fits_in_light_and_dark(open_page, tmp_path, width):
    output(sparqal(*METRO, "--report", tmp_path / "page.html"))
    brightness = []
    for scheme in ("light", "dark"):
        page = open_page(viewport={"width": width, "height": 800}, color_scheme=scheme)
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        brightness.append(
            page.evaluate("Number(getComputedStyle(document.body).backgroundColor.match(/\\d+/))")
        )
        boxes = [page.locator(f"#{pane}").bounding_box() for pane in ("source", "algebra", "plan")]
        assert len({box["y"] for box in boxes}) == (1 if width == 1280 else 3)
    assert brightness[0] > 200 > 50 > brightness[1]


def test_text_stays_text_and_large_tables_are_capped(open_page, tmp_path):
    text = "</script><!--<img src=x onerror=console.log(1)>"
    source = f"""# {text}
        LET x = (SELECT ?n ('{text}' AS ?t) {{ VALUES ?n {{ {" ".join(map(str, range(500)))} }} }}); RETURN x"""
    output(sparqal("--data", "--report", tmp_path / "page.html", source=source))
    page = open_page()
    assert page.locator("img").count() == 0
    assert all(text in text_of(page, part) for part in ("#source", "#plan", "#tables"))
    assert "and 440 more" in text_of(page, "#tables")


def test_a_run_that_fails_has_a_report_too(open_page, tmp_path):
    run = sparqal(
        "--data", "--max-rounds", "600", "--report", tmp_path / "page.html", source=ENDLESS
    )
    assert run.returncode == 4
    page = open_page()
    assert "has not ended after 600 rounds" in text_of(page, "#failure")
    assert "Only the first 500" in text_of(page, "#run-remark")


def test_a_picture_that_fails_costs_only_the_picture(fuseki, open_page, tmp_path):
    def fail_the_picture(request):
        return b"LIMIT 9000" in request.body and request.reply(500, body=b"no pictures")

    fuseki.load_files([METRO[2]])
    expected = output(sparqal(METRO[0], *fuseki.flags))
    with Proxy(fuseki, fail_the_picture) as proxy:
        run = sparqal(METRO[0], *proxy.flags, "--report", tmp_path / "page.html")
    assert sorted(output(run).splitlines()) == sorted(expected.splitlines())
    assert "the report has no picture" in run.stderr
    assert "no pictures" in run.stderr
    page = open_page()
    assert page.locator("#rows-chart .bar").count() == 6
    assert page.locator(".node:not(.reached)").count() == 0


def test_a_report_that_cannot_be_written_hides_neither_answer_nor_failure(tmp_path):
    nowhere = tmp_path / "absent/page.html"
    run = sparqal(*METRO, "--report", nowhere)
    assert (run.returncode, run.stdout) == (1, output(sparqal(*METRO)))
    assert "cannot write it" in run.stderr
    run = sparqal("--data", "--max-rounds", "3", "--report", nowhere, source=ENDLESS)
    assert run.returncode == 4
    assert "cannot write it" in run.stderr


def test_a_report_never_overwrites_an_input(tmp_path):
    data = shutil.copy(METRO[2], tmp_path)
    assert sparqal(METRO[0], "--data", data, "--report", data).returncode == 2
