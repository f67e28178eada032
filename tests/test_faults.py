"""A store or a network that fails gives exit 3 and no rows. It never gives a wrong answer."""

import gzip
import json
import re
import time

import pytest

from support.procedures import CHAIN, REACH, REACHED
from support.programs import output, sparqal
from support.proxy import Proxy
from support.stores import Server


def run_through(store, interfere, *flags):
    with Proxy(store, interfere) as proxy:
        return sparqal(*proxy.flags, *flags, source=REACH), proxy


def drop_before(request):
    return request.hang_up()


def drop_after(request):
    request.forward()
    return request.hang_up()


def fail(request):
    return request.reply(500, body=b"out of memory")


def cut_short(request):
    status, headers, body = request.forward()
    request.reply(200, {**headers, "Content-Length": len(body) + 9}, body)
    return request.hang_up()


@pytest.mark.parametrize("fault", [drop_before, drop_after, fail, cut_short])
def test_a_fault_at_each_step(fuseki, fault, level):
    fuseki.load(CHAIN)
    whole, proxy = run_through(fuseki, lambda request: False, level)
    assert output(whole) == REACHED
    rounds = set()
    # The first request only recognises the store, and the last cleans up.
    for step in range(1, len(proxy.requests) - 1):
        run, broken = run_through(fuseki, lambda r, at=step: r.number == at and fault(r), level)
        assert (run.returncode, run.stdout) == (3, ""), run.stderr
        assert re.match(r"<stdin>:\d+:\d+: error: ", run.stderr)
        rounds.update(re.findall(r"round (\d) of the loop on line 3", run.stderr))
        assert len(broken.requests) <= step + 2, "only the clean-up follows a fault"
        assert fuseki.scratch_graphs() == []
    assert rounds == set("1234")


def test_a_time_out_at_each_step(fuseki):
    fuseki.load(CHAIN)
    for step in range(1, len(run_through(fuseki, lambda request: False)[1].requests) - 1):

        def stall(request, at=step):
            return request.number == at and (request.rfile.read(1) or True)

        run, _ = run_through(fuseki, stall, "--timeout", "1")
        assert (run.returncode, run.stdout) == (3, "")
        assert re.match(r"<stdin>:\d+:\d+: error: timed out after 1 s", run.stderr)
        assert fuseki.scratch_graphs() == []


def test_a_failed_clean_up_keeps_the_answer(fuseki):
    fuseki.load(CHAIN)
    last = len(run_through(fuseki, lambda request: False)[1].requests) - 1
    run, _ = run_through(fuseki, lambda request: request.number == last and fail(request))
    assert output(run) == REACHED
    assert "sparqal --clean" in run.stderr


def test_the_store_is_killed(tmp_path):
    store = Server("oxigraph", tmp_path / "store")
    try:
        store.load(CHAIN)
        run, _ = run_through(store, lambda r: r.number >= 4 and (store.stop() or r.hang_up()))
    finally:
        store.stop()
    assert (run.returncode, run.stdout) == (3, "")
    assert re.search(r"^<stdin>:\d+:\d+: error: .*\nnote: in round \d", run.stderr, re.M)


def test_the_store_restarts_and_forgets_the_run(fuseki):
    fuseki.load(CHAIN)
    run, _ = run_through(fuseki, lambda request: request.number == 4 and fuseki.load(CHAIN))
    assert (run.returncode, run.stdout) == (3, "")
    assert "do not see them" in run.stderr


@pytest.mark.parametrize("status", [429, 503])
def test_retry_after_is_honoured(fuseki, status):
    fuseki.load(CHAIN)
    times = []

    def busy(request):
        times.append(time.monotonic())
        return request.number == 3 and request.reply(status, {"Retry-After": 1})

    run, proxy = run_through(fuseki, busy)
    assert output(run) == REACHED
    assert proxy.requests[3].body == proxy.requests[4].body
    assert times[4] - times[3] >= 1


@pytest.mark.parametrize(("wait", "requests"), [(0, 6), (86400, 1)])
def test_retries_are_bounded(fuseki, wait, requests):
    run, proxy = run_through(fuseki, lambda request: request.reply(429, {"Retry-After": wait}))
    assert (run.returncode, len(proxy.requests)) == (3, requests)


def neptune_error(code):
    return json.dumps({"requestId": "7", "code": code, "detailedMessage": "No"}).encode()


# Retry-After only spares the test the wait: by itself, it makes no 500 worth another try.
@pytest.mark.parametrize(
    ("status", "headers", "body", "is_asked_again"),
    [
        (503, {}, b"Service Unavailable", True),
        (503, {}, b"Query timed out", False),
        (503, {}, b"Query evaluation took too long", False),
        (429, {}, b'{"exception": "Operation timed out. Last operation: Sort"}', False),
        (500, {"Retry-After": 0}, neptune_error("ThrottlingException"), True),
        (
            200,
            {"Retry-After": 0},
            b'{"head": ' + neptune_error("MemoryLimitExceededException"),
            True,
        ),
        (200, {"Retry-After": 0, "X-Neptune-Status": "500 ThrottlingException"}, b"", True),
        (500, {"Retry-After": 0}, neptune_error("TimeLimitExceededException"), False),
        (400, {"Retry-After": 0}, neptune_error("MalformedQueryException"), False),
    ],
)
def test_which_errors_pass(fuseki, status, headers, body, is_asked_again):
    with Proxy(fuseki, lambda r: r.number == 1 and r.reply(status, headers, body)) as proxy:
        run = sparqal(*proxy.flags, source="ASK {}")
    assert (run.returncode, len(proxy.requests)) == ((0, 3) if is_asked_again else (3, 2))


@pytest.mark.parametrize(
    ("status", "body"),
    [
        (503, b""),
        (200, b"[" + neptune_error("ConcurrentModificationException")),
        (200, b"<p>\njava.io.IOException: full\n\tat a.B.c(B.java:1)\n"),
    ],
)
def test_an_update_that_may_have_begun_is_not_sent_again(fuseki, status, body):
    fuseki.load(CHAIN)
    run, proxy = run_through(fuseki, lambda r: b"INSERT" in r.body and r.reply(status, {}, body))
    assert (run.returncode, run.stdout) == (3, "")
    assert sum(b"INSERT" in update for update in proxy.updates()) == 1


def test_a_compressed_answer(fuseki):
    fuseki.load(CHAIN)

    def compress(request):
        status, headers, body = request.forward()
        return request.reply(
            status, {**headers, "Content-Encoding": "gzip"}, body and gzip.compress(body)
        )

    run, proxy = run_through(fuseki, compress)
    assert output(run) == REACHED
    assert all("gzip" in request.headers["Accept-Encoding"] for request in proxy.requests)


def test_every_update_is_harmless_when_sent_twice(fuseki, level):
    fuseki.load(CHAIN)
    run, _ = run_through(fuseki, lambda r: r.is_update and r.forward() and False, level)
    assert output(run) == REACHED


def test_an_update_marked_once_is_not_sent_again(fuseki):
    plan = """#@ sparqal-plan 1
#@ source once.rq
#@ target standard
#@ update 1:1 once
INSERT { ?s ?p [] } WHERE { ?s ?p ?o }
#@ result 2:1 boolean
#@ | ASK {}
#@ end
"""
    with Proxy(fuseki, lambda r: r.number == 3 and r.reply(503, {"Retry-After": 0})) as proxy:
        run = sparqal(*proxy.flags, source=plan)
    assert run.returncode == 3
    assert sum(b"?s ?p [] }" in update for update in proxy.updates()) == 1


@pytest.mark.parametrize(
    "spoil",
    [
        lambda headers, body: (headers, body[: len(body) // 2]),
        lambda headers, body: (headers, body[: body.rindex(b"]")] + b"TimeoutException\n\tat x"),
        lambda headers, body: (headers, body + b"\nerror: out of memory"),
        lambda headers, body: (headers, b""),
        lambda headers, body: (headers, b"<html>Please log in</html>"),
        lambda headers, body: ({**headers, "X-SPARQL-MaxRows": 4}, body),
        lambda headers, body: ({**headers, "X-SQL-State": "S1TAT"}, body),
        lambda headers, body: ({**headers, "X-Neptune-Status": "500 TimeLimitExceeded"}, body),
    ],
)
def test_a_cut_off_answer_is_never_taken_as_whole(fuseki, spoil):
    fuseki.load(CHAIN)

    def interfere(request):
        return b"ORDER BY" in request.body and request.reply(200, *spoil(*request.forward()[1:]))

    run, _ = run_through(fuseki, interfere)
    assert (run.returncode, run.stdout) == (3, "")


def test_an_error_in_a_trailer(fuseki):
    fuseki.load(CHAIN)

    def interfere(request):
        if request.number != 4:
            return False
        assert "trailers" in request.headers["TE"]
        request.wfile.write(
            b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n"
            b"0\r\nX-Neptune-Status: 500 MemoryLimitExceededException\r\n\r\n"
        )
        return True

    run, _ = run_through(fuseki, interfere)
    assert (run.returncode, run.stdout) == (3, "")
    assert "MemoryLimitExceeded" in run.stderr
