"""Runs clean up after themselves, and keep out of each other's way."""

import concurrent.futures
import contextlib
import signal
import subprocess
import threading
import time

import pytest

from support.procedures import CHAIN, ENDLESS, REACH, REACHED
from support.programs import BIN, output, sparqal, sparqalc
from support.proxy import Proxy
from support.rows import PROLOGUE, rows_of
from support.stores import Server


def runs_in(store):
    return {name.rsplit(":", 1)[0] for name in store.scratch_graphs()}


@contextlib.contextmanager
def endless_run(store, tmp_path):
    """A run that has scratch graphs. Its next request waits at a proxy and never gets further, so
    the store is not at work for it."""
    source = tmp_path / "endless.rq"
    source.write_text(ENDLESS)
    others = runs_in(store)
    is_held, is_over = threading.Event(), threading.Event()

    def hold(request):
        if is_held.is_set() or not runs_in(store) - others:
            return False
        is_held.set()
        is_over.wait()
        return request.hang_up()

    with Proxy(store, hold) as proxy:
        command = [BIN / "sparqal", source, *proxy.flags, "--max-rounds", "999999999"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            try:
                assert is_held.wait(60)
                yield process
            finally:
                process.kill()
                is_over.set()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_cleans_up(server, tmp_path, number):
    server.load(CHAIN)
    with server.unchanged(), endless_run(server, tmp_path) as process:
        process.send_signal(number)
        assert process.communicate()[0] == b""
        assert process.returncode == 130


def test_the_round_limit_is_an_error(store):
    store.load(CHAIN)
    with store.unchanged():
        run = store.run("--max-rounds", "5", source=ENDLESS)
    assert (run.returncode, run.stdout) == (4, "")
    assert run.stderr.startswith("<stdin>:2:1: error: this loop has not ended after 5 rounds")


def test_the_round_limit_counts_each_entry_and_does_not_bound_times(embedded):
    embedded.load(CHAIN)
    start, loop = REACH.removesuffix("RETURN(seen);\n").split("LET", 1)
    source = f"{start} DO ( LET {loop} ) UNTIL (TIMES 9); RETURN(seen);"
    assert len(rows_of(output(embedded.run("--max-rounds", "4", "-O0", source=source)))) == 4
    assert embedded.run("--max-rounds", "3", "-O0", source=source).returncode == 4


def test_clean_drops_what_a_killed_run_left(server, tmp_path):
    server.load(CHAIN + " GRAPH :mine { :x :y :z }")
    with server.unchanged():
        with endless_run(server, tmp_path) as killed:
            killed.kill()
        left = server.scratch_graphs()
        run = sparqal("--clean", "--endpoint", server.url)
        assert left and all(f"dropped <{name}>" in output(run) for name in left)


def test_clean_spares_a_live_run(fuseki, tmp_path):
    fuseki.load(CHAIN)
    with endless_run(fuseki, tmp_path) as live:
        run = sparqal("--clean", "--endpoint", fuseki.url)
        assert output(run) == ""
        assert "it is running" in run.stderr
        assert fuseki.scratch_graphs() and live.poll() is None


def test_clean_needs_an_age_for_another_machines_run(fuseki):
    started = int(time.time()) - 7200
    fuseki.load(f"GRAPH <urn:sparqal:run-1-2-3-{started:x}-4:x> {{ :a :b :c }}")
    for flags in ([], ["--older-than", "3"]):
        assert output(sparqal("--clean", "--endpoint", fuseki.url, *flags)) == ""
    assert "dropped" in output(sparqal("--clean", "--endpoint", fuseki.url, "--older-than", "1"))


@pytest.mark.parametrize("kind", ["fuseki", "fuseki-tdb2"])
def test_eight_runs_at_once(open_store, kind, level):
    store = open_store(kind)
    store.load(" ".join(f":n{i} :next :n{i + 1} ." for i in range(20)))

    def reached(start):
        return (
            len(
                output(
                    sparqal(*store.flags, level, source=REACH.replace(":a ", f":n{start} "))
                ).split()
            )
            - 1
        )

    with store.unchanged(), concurrent.futures.ThreadPoolExecutor(8) as pool:
        assert list(pool.map(reached, range(8))) == [21 - start for start in range(8)]


@pytest.mark.parametrize("kind", ["fuseki", "virtuoso"])
def test_a_read_only_endpoint(kind, tmp_path):
    (tmp_path / "data.ttl").write_text(PROLOGUE + CHAIN)
    store = Server(kind, tmp_path / "store", "--read-only", tmp_path / "data.ttl")
    try:
        run = sparqal(*store.flags, source=REACH)
        assert run.returncode == 3
        assert "read-only" in run.stderr and "--strategy values" in run.stderr
        with Proxy(store) as proxy:
            assert output(sparqal(*proxy.flags, "--strategy", "values", source=REACH)) == REACHED
        assert proxy.updates() == []
    finally:
        store.stop()


def test_a_plan_for_another_target_gets_a_warning(virtuoso, fuseki):
    plan = output(sparqalc(source="ASK {}"))
    assert "--target virtuoso" in sparqal("--endpoint", virtuoso.url, source=plan).stderr
    assert sparqal("--endpoint", fuseki.url, source=plan).stderr == ""


def test_a_path_that_would_see_scratch_data_is_refused(virtuoso):
    source = "LET x = (SELECT * { ?s !<urn:x> ?o }); SELECT * { QVALUES(x) QVALUES(x) }"
    for text in (source, output(sparqalc(source=source))):
        with virtuoso.unchanged():
            run = sparqal("--endpoint", virtuoso.url, source=text)
        assert run.returncode == 1
        assert "--default-graph" in run.stderr
