"""`%%sparqal` and the example notebook, in a real kernel of Jupyter."""

import os
import re

import nbclient
import nbformat
import networkx
import pytest
import rdflib

from support.procedures import ENDLESS
from support.programs import BIN, EXAMPLES

COUNT = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"


def executed(notebook, folder, **options):
    """The outputs of each cell of code. The kernel talks through files, and has no port."""
    client = nbclient.NotebookClient(notebook, resources={"metadata": {"path": folder}}, **options)
    client.km = client.create_kernel_manager()
    client.km.transport = "ipc"
    client.km.ip = f"/tmp/sparqal-kernel-{os.getpid()}"
    client.execute(env={**os.environ, "PYTHONPATH": str(BIN.parent / "python")}, cleanup_kc=True)
    return [cell.outputs for cell in notebook.cells if cell.cell_type == "code"]


def run_cells(folder, *sources, **options):
    cells = map(nbformat.v4.new_code_cell, ["%load_ext sparqal\nimport sparqal", *sources])
    notebook = nbformat.v4.new_notebook(cells=list(cells))
    return executed(notebook, folder, allow_errors=True, **options)[1:]


def shown(outputs, form="text/plain"):
    last = outputs[-1]
    return "\n".join(last.traceback) if last.output_type == "error" else last.data[form]


def test_the_example_notebook(visit, tmp_path):
    notebook = nbformat.read(EXAMPLES / "metro.ipynb", 4)
    _, _, reached, ranks, top, minutes, plan = executed(notebook, EXAMPLES)
    stops = re.findall(r"<td[^>]*>:(\w+)", shown(reached, "text/html"))
    assert stops == ["Campus", "Harbour", "Library", "Market", "Park", "Zoo"]
    links = rdflib.Graph().parse(EXAMPLES / "metro.ttl")[
        : rdflib.URIRef("http://example.org/metro/next")
    ]
    expected = networkx.pagerank(networkx.DiGraph(list(links)))
    values = list(map(float, re.findall(r"0\.\d+", shown(top))))
    assert values == pytest.approx(sorted(expected.values(), reverse=True)[:3], abs=1e-4)
    assert shown(minutes) == "{'Harbour': 0, 'Market': 4, 'Park': 11, 'Zoo': 14}"
    assert "#@ target fuseki" in plan[0].text
    assert not [
        out for cell in (reached, ranks, minutes) for out in cell if out.get("name") == "stderr"
    ]

    (tmp_path / "cell.html").write_text(f'<meta charset="utf-8">{shown(ranks[:-1], "text/html")}')
    frame = visit((tmp_path / "cell.html").as_uri()).frame_locator("iframe")
    frame.locator(".node").first.wait_for()
    assert frame.locator(".node").count() == len(expected)


def test_stores_tables_and_errors(tmp_path):
    (tmp_path / "a b.nt").write_text("<urn:a> <urn:b> <urn:c> .\n")
    found = run_cells(
        tmp_path,
        f"%%sparqal --data 'a b.nt'\n{COUNT}",
        "open('a b.nt', 'a').write('<urn:a> <urn:b> <urn:d> .')",
        f"%%sparqal --data 'a b.nt'\n{COUNT}",
        "one, two, rows = sparqal.Store(), sparqal.Store(b'<urn:a> <urn:b> 1, 2, 3 .'), {'x': [4, 5]}",
        f"%%sparqal two\n{COUNT}",
        "%%sparqal one --table t=rows --param k=10\nPARAM $k; SELECT ($k * SUM(?x) AS ?n) { QVALUES(t) }",
        f"%%sparqal\n{COUNT}",
        "%%sparqal one\nASK {}\nSELECT",
        "%%sparqal one --pgae\nASK {}",
        '%%sparqal one --param a="7" --param b="x \\" y"@en\nPARAM $a; PARAM $b; SELECT ($a AS ?x) ($b AS ?y) {}',
    )
    assert [shown(found[i]).split()[1] for i in (0, 2, 4, 5)] == ["1", "2", "3", "90"]
    assert "name one of the stores" in shown(found[6])
    assert shown(found[7]).startswith("InputError: <text>:3:1: error:")
    assert "--pgae" in shown(found[8])
    assert shown(found[9]).splitlines()[1] == '"7"  "x \\" y"@en'


def test_a_bar_moves_until_the_kernel_is_interrupted(tmp_path):
    interrupt = """
import os, signal, IPython
seen, update = [], IPython.display.DisplayHandle.update
def watch(handle, forms, **options):
    seen.append(forms["text/html"])
    update(handle, forms, **options)
    if len(seen) == 3:
        os.kill(os.getpid(), signal.SIGINT)
IPython.display.DisplayHandle.update = watch"""
    long_one = ENDLESS.replace("FIXPOINT(n)", "TIMES 1000000000")
    _, stopped, seen = run_cells(tmp_path, interrupt, f"%%sparqal\n{long_one}", "seen[2], seen[-1]")
    assert stopped[-1].ename == "KeyboardInterrupt"
    assert re.search(r"""<progress value="\d+" max="1000000000">.*round.*,\s+''\)""", shown(seen))
