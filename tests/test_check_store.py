"""`sparqal --check-store`"""

import re
import signal
import subprocess
import threading

import pytest

from support.odd_stores import text_of
from support.procedures import CHAIN
from support.programs import BIN, ROOT, output, sparqal
from support.proxy import Proxy

CHECKS = {path.stem for path in (ROOT / "api/check_store/procedures").glob("*.rq")}


def outcomes(run):
    """The first word of each line of the report, by the name of the check."""
    return {
        name: word
        for word, name in re.findall(
            r"^(holds|refused|skipped|FAILS|WRONG) +(\S+)", run.stdout, re.M
        )
    }


def check(*flags):
    return sparqal("--check-store", *flags)


def nameless(request):
    status, headers, body = request.forward()
    return request.reply(status, {"Content-Type": headers.get("content-type", "text/plain")}, body)


@pytest.mark.on_every_store
def test_all_holds_on_a_tested_store(server):
    server.load(CHAIN + " GRAPH :mine { :x :y :z }")
    with server.unchanged():
        run = check("--endpoint", server.url)
    found = outcomes(run)
    assert {name: word for name, word in found.items() if word not in ("holds", "refused")} == {}
    assert found.keys() > CHECKS
    assert output(run).endswith(f"Use `--target {server.target}`, which a run chooses by itself.\n")


def test_it_shows_the_faults_that_work_arounds_hide(virtuoso):
    with virtuoso.unchanged():
        run = check("--endpoint", virtuoso.url, "--no-pass", "work-arounds")
    found = outcomes(run)
    assert run.returncode == 3
    assert (found["union-of-values"], found["division"]) == ("WRONG", "FAILS")
    assert re.search(r"empty-sum.*\n +wrong rows \(1\):\n +UNDEF +0\n", run.stdout)
    assert "--verify" in run.stdout


def test_it_finds_the_target_of_a_store_that_it_does_not_recognise(open_store):
    with Proxy(open_store("oxigraph"), nameless) as proxy:
        found = check(*proxy.flags)
        restricted = check(*proxy.flags, "--target", "standard")
        advised = sparqal(*proxy.flags, "--target", "oxigraph", source="ASK {}")
    assert output(found).endswith(
        "Give `--target oxigraph`: by itself, a run would choose `standard`.\n"
    )
    assert restricted.returncode == 3
    assert outcomes(restricted)["long-decimals"] == "WRONG"
    assert re.findall(r"^--target (\w+)", restricted.stdout, re.M) == ["standard"]
    assert (advised.returncode, advised.stderr) == (0, "")


def test_a_check_that_is_refused_is_not_silently_wrong(open_store):
    run = check(*open_store("oxigraph").flags, "--strategy", "values")
    assert {name for name, word in outcomes(run).items() if word != "holds"} == {
        "blank-nodes",
        "draws",
    }
    assert "2 refused, so not silently wrong" in output(run)


def test_on_a_read_only_endpoint_it_says_what_can_be_used(open_store):
    def forbid(request):
        return request.is_update and request.reply(403)

    with Proxy(open_store("oxigraph"), forbid) as proxy:
        run = check(*proxy.flags)
    found = outcomes(run)
    assert run.returncode == 3
    assert [name for name, word in found.items() if word not in ("holds", "skipped")] == ["updates"]
    assert (found["replaced-rows"], found["reachable"]) == ("holds", "skipped")
    assert "use `--strategy values` or `--read-from`" in run.stdout


def test_it_reads_and_writes_only_scratch_graphs(open_store):
    """Data that looks like the checks' own changes no outcome."""
    store = open_store("oxigraph")
    bait = "<urn:sparqal:check:sea> <urn:sparqal:check:feeds> <urn:sparqal:check:cloud> ."
    store.load(f"{bait} GRAPH :mine {{ {bait} }}")
    with store.unchanged():
        assert set(outcomes(check(*store.flags)).values()) == {"holds"}


def test_it_cleans_up_when_it_is_interrupted(open_store):
    store = open_store("oxigraph")
    is_held = threading.Event()

    def hold(request):
        if request.is_update or "ORDER BY" not in text_of(request):
            return False
        is_held.set()
        return request.rfile.read(1) or True

    with store.unchanged(), Proxy(store, hold) as proxy:
        command = [BIN / "sparqal", "--check-store", *proxy.flags]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            assert is_held.wait(60) and store.scratch_graphs()
            process.send_signal(signal.SIGINT)
            assert (process.communicate()[0], process.returncode) == (b"", 130)


@pytest.mark.parametrize(
    "flags",
    [
        [],
        ["--data"],
        ["-", "--endpoint"],
        ["--verify", "--endpoint"],
        ["--unroll", "2", "--endpoint"],
    ],
)
def test_wrong_usage(fuseki, flags):
    url = [fuseki.url] if "--endpoint" in flags else []
    assert check(*flags, *url).returncode == 2
