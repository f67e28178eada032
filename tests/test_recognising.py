"""Each server is known by its answer to one request, and gets text as it was written."""

import pytest

from support.programs import output, sparqal, sparqalc
from support.proxy import Proxy


@pytest.mark.on_every_store
def test_a_server_is_known_by_the_first_request(server):
    other = "virtuoso" if server.target == "oxigraph" else "oxigraph"
    plan = output(sparqalc("--target", other, source="ASK { ?s ?p ?o }"))
    with Proxy(server) as proxy:
        run = sparqal("--endpoint", proxy.url, source=plan)
    assert f"this store is `{server.target}`" in run.stderr
    assert (run.returncode, len(proxy.requests)) == (0, 2)


@pytest.mark.on_every_store
def test_text_outside_ascii_arrives_whole(server):
    source = """LET x = (SELECT ("Zürich 東京" AS ?stored) {});
        SELECT ?stored ("Łódź" AS ?asked) { QVALUES(x) }"""
    run = sparqal(*server.flags, "-O0", source=source)
    assert output(run) == '?stored\t?asked\n"Zürich 東京"\t"Łódź"\n'
