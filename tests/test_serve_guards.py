"""What a request to `sparqal --serve` cannot do, who may send one, and the caps."""

import base64
import os
import signal
import socket

import pytest

from support.procedures import CHAIN, ENDLESS, REACH
from support.programs import EXAMPLES, output, sparqal, sparqalc
from support.proxy import Proxy
from support.rows import PROLOGUE
from support.serving import FORM, Serving, eventually, reply_on

METRO = ["--data", EXAMPLES / "metro.ttl"]
UNBOUNDED = ["--max-rounds", 10**12]
TOKEN = "0123456789abcdef-token"
HUGE = "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o . ?p ?q ?r }"


@pytest.fixture(scope="module")
def serving():
    with Serving(*METRO, "--allow-origin", "HTTPS://Editor.example:443/") as running:
        yield running


def is_refused(reply, status, words):
    return reply.status == status and words in reply.text


def test_it_listens_on_loopback_alone(serving):
    assert serving.url == f"http://127.0.0.1:{serving.place.port}/sparql"
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.2", serving.place.port))


@pytest.mark.parametrize("path", ["/", "/sparql?query=ASK%7B%7D", "/playground/setup"])
def test_the_host_is_checked(serving, path):
    for host, status in [
        ("localhost", 200),
        ("LOCALHOST:1", 200),
        ("[::1]:80", 200),
        ("rebound.example", 403),
        ("localhost.example", 403),
        ("localhost:80@x.example", 403),
        ("", 403),
    ]:
        assert serving.request("GET", path, None, {"Host": host}).status == status, host


def test_the_origin_is_checked(serving):
    def ask(origin):
        reply = serving.ask("ASK {}", headers={"Origin": origin})
        return reply.status, reply.headers["Access-Control-Allow-Origin"]

    assert ask(serving.root[:-1]) == (200, None)
    assert ask("https://editor.example") == (200, "https://editor.example")
    for other in (
        "null",
        "http://editor.example",
        "https://editor.example.org",
        "http://127.0.0.1:1",
    ):
        assert ask(other) == (403, None)
    assert serving.ask("ASK {}", "get", headers={"Sec-Fetch-Site": "cross-site"}).status == 403

    allowed = {"Origin": "https://editor.example"}
    assert serving.ask("{", headers=allowed).headers["Access-Control-Allow-Origin"]
    assert serving.request("GET", "/playground/setup", None, allowed).status == 403
    wishes = {"Access-Control-Request-Headers": "authorization", **allowed}
    preflight = serving.request("OPTIONS", "/sparql", None, wishes)
    assert (preflight.status, preflight.headers["Access-Control-Allow-Headers"]) == (
        204,
        "authorization",
    )
    assert serving.request("OPTIONS", "/sparql", None, {"Origin": "null"}).status == 403


def test_another_address_needs_a_token():
    with Serving("--listen", "127.0.0.2", env={"SPARQAL_SERVE_TOKEN": TOKEN}) as serving:

        def status(log_in):
            return serving.ask("ASK {}", headers={"Authorization": log_in}).status

        assert serving.place.hostname == "127.0.0.2"
        assert status(f"Bearer {TOKEN}") == 200
        assert status("Basic " + base64.b64encode(f"any:{TOKEN}".encode()).decode()) == 200
        for wrong in (
            "",
            "Bearer",
            f"Bearer {TOKEN[:-1]}",
            f"Bearer {TOKEN * 2}",
            f"Basic {TOKEN}",
        ):
            assert status(wrong) == 401
        assert serving.request("GET", "/").status == 401
        assert TOKEN not in serving.messages()


@pytest.mark.parametrize(
    ("flags", "token", "words"),
    [
        (["--serve", "--listen", "127.0.0.2"], "", "needs a token"),
        (["--serve"], "short", "at least 16"),
        (["--serve", "--listen", "no address"], TOKEN, "takes an IP address"),
        (["--serve", "--allow-origin", "*"], "", "one origin"),
        (["--serve", "--allow-origin", "https://a.example/page"], "", "without a path"),
        (["--serve", "--port", "70000"], "", "a port"),
        (["--serve", "--no-pass", "inlin"], "", "no pass"),
        (["--serve", "--into", "urn:a"], "", "excludes"),
        (["--serve", "a.rq"], "", "excludes"),
        (["--port", "1"], "", "--serve"),
    ],
)
def test_wrong_usage(flags, token, words):
    port = ["--port", "0"] * ("--port" not in flags)
    run = sparqal(*flags, *port, env={"SPARQAL_SERVE_TOKEN": token})
    assert (run.returncode, run.stdout) == (2, "") and words in run.stderr


def test_a_port_that_is_taken(serving):
    run = sparqal("--serve", "--port", serving.place.port)
    assert run.returncode == 3 and "`--port` names another" in run.stderr


def test_no_request_writes_imports_or_fetches(fuseki, tmp_path):
    fuseki.load(CHAIN)
    (tmp_path / "own.rq").write_text("PROCEDURE secret() (SELECT * {})")
    plan = output(sparqalc(source=REACH))
    with Proxy(fuseki) as elsewhere, fuseki.unchanged(), Serving(*fuseki.flags) as serving:
        service = f"SERVICE SILENT <{elsewhere.url}> {{ ?s ?p ?o }}"
        for source, words in [
            ("INSERT DATA { :a :b :c }", "query:1:"),
            (f"LOAD <{elsewhere.url}>", "query:1:"),
            (":mine <- CONSTRUCT { :a :b :c } {}; ASK {}", "cannot keep the graph"),
            (":mine += CONSTRUCT { :a :b :c } {}; ASK {}", "cannot keep the graph"),
            ("DROP :mine; ASK {}", "cannot keep the graph"),
            (f'IMPORT "{tmp_path}/own.rq"; ASK {{}}', "cannot import a file"),
            (f"ASK {{ {service} }}", "cannot call a `SERVICE`"),
            (f"SELECT (EXISTS {{ {service} }} AS ?e) {{}}", "cannot call a `SERVICE`"),
            (f"PROCEDURE p() (SELECT * {{ {service} }}) LET x = CALL p(); RETURN x", "`SERVICE`"),
            (f"ASK {{ VALUES ?at {{ <{elsewhere.url}> }} SERVICE ?at {{}} }}", "`SERVICE`"),
            (f"ASK {{ FILTER(<bif:http_get>('{elsewhere.url}')) }}", "cannot call the function"),
            ("ASK { FILTER(<http://www.w3.org/2005/xpath-functions#doc>('a')) }", "the function"),
            ("ASK { FILTER(<http://jena.apache.org/ARQ/function#eval>(:f)) }", "the function"),
            ("SELECT (SUM(<sql:f>(1)) OVER () AS ?n) {}", "cannot call the function"),
            ("SELECT * {} ORDER BY <sql:f>(1)", "cannot call the function"),
            (f"PATHS START ?s END ?o VIA {{ {service} }}", "cannot call a `SERVICE`"),
            ("ASK { ?s <java:org.example.Code> ?o }", "cannot use <java:"),
        ]:
            assert is_refused(serving.ask(PROLOGUE + source), 400, words), source
            form = {"Content-Type": FORM}
            body = "source=" + "".join(f"%{byte:02X}" for byte in (PROLOGUE + source).encode())
            assert '"page"' not in serving.request("POST", "/playground/run", body, form).text
        assert is_refused(serving.ask(plan), 400, "cannot be a plan")
        for body, media_type in [
            ("update=DROP+ALL", FORM),
            ("DROP ALL", "application/sparql-update"),
        ]:
            reply = serving.request("POST", "/sparql", body, {"Content-Type": media_type})
            assert is_refused(reply, 403, "no updates")
        assert serving.ask(f"SELECT * FROM <{elsewhere.url}> {{ ?s ?p ?o }}").rows == []
        # A plan quotes its source in comments, and a store may read escapes before all else.
        escape = r"LET x = (SELECT ?s { ?s ?p ?o FILTER(?o != '\u000A; DROP ALL ; #') }); RETURN x"
        assert serving.ask(escape).status in (200, 400)
        assert elsewhere.requests == []


def test_known_functions_and_scratch_graphs_are_allowed(serving):
    source = """PREFIX math: <http://www.w3.org/2005/xpath-functions/math#>
        <urn:sparqal:g> <- CONSTRUCT { <urn:a> <urn:b> 9 } {};
        SELECT (<http://www.w3.org/2001/XMLSchema#integer>(math:sqrt(?o)) AS ?n)
        { GRAPH <urn:sparqal:g> { ?s ?p ?o } }"""
    assert serving.ask(source, accept="text/csv").text.split() == ["n", "3"]


def test_the_size_is_capped():
    with Serving("--max-request", "10k") as serving:
        assert serving.ask("ASK {}" + " " * 9000).status == 200
        for way in ("get", "form", "direct"):
            assert is_refused(serving.ask("ASK {}" + " " * 11000, way), 413, "10 KiB")
        assert serving.ask("ASK {}" + " " * 5_000_000).status == 413
        direct = {"Content-Type": "application/sparql-query"}
        assert serving.request("POST", "/sparql", iter([b" " * 6000] * 2), direct).status == 413
        promise = {"Content-Length": str(10**12), **direct}
        assert serving.request("POST", "/sparql", None, promise).status == 413
        assert serving.ask("ASK {}" + " " * 300_000, "get").status == 414


def test_rounds_are_capped():
    with Serving("--max-rounds", 5) as serving:
        assert is_refused(serving.ask(ENDLESS), 422, "after 5 rounds")
        assert serving.ask(ENDLESS.replace("FIXPOINT(n)", "TIMES 5")).status == 200
        assert is_refused(serving.ask(ENDLESS.replace("FIXPOINT(n)", "TIMES 6")), 422, "5 rounds")


def test_time_and_memory_are_capped():
    with Serving(*METRO, *UNBOUNDED, "--timeout", 0.5) as serving:
        assert is_refused(serving.ask(ENDLESS), 503, "timed out after 0.5 s")
        # A run that looks at no clock.
        connection = serving.begin_query(ENDLESS)
        eventually(serving.runs)
        os.kill(int(serving.runs()[0]), signal.SIGSTOP)
        assert is_refused(reply_on(connection), 503, "timed out after 0.5 s")
    with Serving(*METRO, "--memory", "100M") as serving:
        for _ in range(2):
            assert is_refused(serving.ask(HUGE), 503, "out of memory, with a limit of 100 MiB")
            assert len(serving.ask((EXAMPLES / "metro.rq").read_text()).rows) == 6


def test_runs_are_capped_and_a_crash_costs_one_request():
    with Serving(*UNBOUNDED, "--max-runs", 1) as serving:
        first = serving.begin_query(ENDLESS)
        eventually(serving.runs)
        waiting = [serving.begin_query("ASK {}") for _ in range(40)]
        assert serving.request("GET", "/").status == 200
        busy = serving.ask("ASK {}")
        assert is_refused(busy, 503, "1 run at a time") and busy.headers["Retry-After"]
        (run,) = serving.runs()
        os.kill(int(run), signal.SIGKILL)
        assert is_refused(reply_on(first), 500, "without an answer")
        assert sorted(reply_on(each).status for each in waiting) == [200] * 32 + [503] * 8


def test_a_client_that_hangs_up_cancels_its_run(store):
    store.load(CHAIN)
    has_begun = getattr(store, "scratch_graphs", lambda: True)
    with Serving(*store.flags, *UNBOUNDED, "--timeout", 1000) as serving, store.unchanged():
        connection = serving.begin_query(ENDLESS)
        eventually(lambda: serving.runs() and has_begun())
        connection.close()
        eventually(lambda: not serving.runs())


def test_a_server_that_is_stopped_cleans_up(fuseki):
    fuseki.load(CHAIN)
    with fuseki.unchanged(), Serving(*fuseki.flags, *UNBOUNDED) as serving:
        connection = serving.begin_query(ENDLESS)
        eventually(fuseki.scratch_graphs)
    assert is_refused(reply_on(connection), 503, "stopping")


def test_a_store_that_fails_is_a_bad_gateway(fuseki):
    def fail(request):
        return b"urn:fails" in request.body and request.reply(500, body=b"no luck")

    with Proxy(fuseki, fail) as proxy, Serving(*proxy.flags) as serving:
        assert is_refused(serving.ask("ASK { <urn:fails> ?p ?o }"), 502, "no luck")
        assert serving.ask("ASK {}").status == 200
