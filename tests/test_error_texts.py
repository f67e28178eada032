"""Whatever a store wraps an error in, the message has its cause and little else."""

import json
import re

import pytest

from support.programs import sparqal
from support.proxy import Proxy

QUERY = "SELECT * { ?s ?p 'the needle' }"
FRAMES = "\tat org.example.Store.run(Store.java:12)\n\t... 3 more\n"
TRACE = (
    f"java.util.concurrent.ExecutionException: task failed\n{FRAMES}"
    f"Caused by: java.lang.RuntimeException: java.io.IOException: disk\nfull\n{FRAMES}"
)
TOMCAT = """<!doctype html><html><head><title>HTTP Status 500</title><style>b {color:red}</style>
</head><body><p><b>Exception</b></p><pre>javax.servlet.ServletException: outer
\torg.example.Servlet.service(Servlet.java:7)
</pre><p><b>Root Cause</b></p><pre>java.lang.IllegalStateException: &lt;a:b&#47;c&gt; is locked
\torg.example.Store.run(Store.java:12)
</pre></body></html>"""


def refused(store, status, body):
    def interfere(request):
        echo = json.dumps(request.body.decode())[1:-1] if body[0] == "{" else request.body.decode()
        return request.number > 0 and request.reply(status, {}, body.replace("ECHO", echo).encode())

    with Proxy(store, interfere) as proxy:
        run = sparqal(*proxy.flags, source=QUERY)
    assert (run.returncode, run.stdout) == (3, "")
    return run.stderr


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("SPARQL-QUERY: queryStr=ECHO\n" + TRACE, "IOException: disk full"),
        (TOMCAT, "IllegalStateException: <a:b/c> is locked"),
        (
            "<html><head><title>x</title></head><body><h2>Oops</h2>No&nbsp;room</body>",
            "Oops No room",
        ),
        ("Error SR1: no room\n\nSPARQL query:\ndefine a:b 0 ECHO", "Error SR1: no room"),
        ("ECHO\nhas no plan", "has no plan"),
        ('{"query": "ECHO", "status": "ERROR", "exception": "No room"}', "No room"),
        (
            '{"requestId": "7", "code": "BadRequestException", "detailedMessage": "No"}',
            "BadRequestException: No",
        ),
        ('{"message": "No such database", "code": "0D0DU2"}', "0D0DU2: No such database"),
        ("\x1b[2Jno\r\nroom", "[2Jno room"),
        ("é" * 1000, "é" * 150 + "..."),
    ],
    ids=range(10),
)
def test_the_cause_is_picked_out(fuseki, body, cause):
    assert f"with status 500: {cause}\n" in refused(fuseki, 500, body)


def test_a_stack_trace_after_a_success(fuseki):
    stderr = refused(fuseki, 200, '{"head": {"vars": [SPARQL-QUERY: queryStr=ECHO\n' + TRACE)
    assert "failed after it began to answer: IOException: disk full\n" in stderr


@pytest.mark.on_every_store
def test_a_real_syntax_error(server):
    plan = f"""#@ sparqal-plan 1
#@ source broken.rq
#@ target {server.target}
#@ result 1:1 boolean
#@ | ASK {{ {"?s ?p 'the needle' . " * 30}
#@ |   ?s ?p }}
#@ end
"""
    run = sparqal("--endpoint", server.url, source=plan)
    cause = run.stderr.partition("with status 400: ")[2]
    assert run.returncode == 3 and "needle" not in cause and ".java" not in cause
    assert any(words in cause for words in ("Encountered", "syntax error", "expected")), cause


@pytest.mark.parametrize("kind", ["rdf4j", "blazegraph"])
def test_a_real_error_page(open_store, kind):
    url = open_store(kind).url.replace("/rdf4j-server", "").replace("/sparql", "/sparqlx")
    stderr = sparqal("--endpoint", url, source=QUERY).stderr
    assert re.search(r"with status (40\d): HTTP \w+:? \1 [^<{]+$", stderr), stderr
