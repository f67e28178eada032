"""The embedded store's threads and memory, and how soon a run stops."""

import contextlib
import functools
import gzip
import os
import pty
import random
import re
import resource
import signal
import subprocess
import threading
import time

import pytest

from support.procedures import CHAIN, REACH, REACHED
from support.programs import BIN, output, sparqal, sparqalc
from support.proxy import Proxy
from support.rows import PROLOGUE

VERTICES = 100_000
TRIPLE = b"<a:s> <a:p> <a:o> .\n"
OUT_OF_MEMORY = "error: out of memory, with a limit of {}\n"
HINT = "hint: `--memory` sets"


def numbers(name, count):
    return f"VALUES ?{name} {{ {' '.join(map(str, range(count)))} }}"


@pytest.fixture(scope="module")
def graph(tmp_path_factory):
    """A ring, whose vertices have a group and a weight. The weights' sum depends on their order."""
    chance = random.Random(1)
    path = tmp_path_factory.mktemp("graph") / "ring.ttl"
    with path.open("w") as file:
        file.write(PROLOGUE)
        for v in range(VERTICES):
            weight = chance.random() * 10 ** chance.randrange(12)
            file.write(
                f":v{v} :next :v{(v + 1) % VERTICES} ; :group {chance.randrange(7)} ; :weight {weight:.17e} .\n"
            )
    return path


@pytest.fixture
def endless_file(tmp_path):
    """A data file that never ends, with the same triple on each line."""
    path = tmp_path / "endless.nt"
    os.mkfifo(path)

    def feed():
        with contextlib.suppress(BrokenPipeError), path.open("wb", buffering=0) as pipe:
            while True:
                pipe.write(TRIPLE * 1000)
                time.sleep(0.001)

    threading.Thread(target=feed, daemon=True).start()
    return path


@pytest.mark.parametrize(
    "flag, value",
    [("--threads", value) for value in ["0", "-1", "1025", "1.5", "all", "9" * 30]]
    + [("--timeout", "0"), ("--timeout", "5s"), ("--older-than", "-1"), ("--jobs", "65")]
    + [
        ("--memory", value)
        for value in ["0", "-1G", "G", "1,5G", "4X", "4GG", "1e9", "50%", "nan", "9999999T", "0.1"]
    ],
)
def test_a_bad_value_is_named(flag, value):
    run = sparqal(f"{flag}={value}", source="ASK {}")
    assert (run.returncode, run.stdout) == (2, "")
    assert f"{flag}: `{value}` is not a" in run.stderr


@pytest.mark.parametrize("flags", [["--threads", "2"], ["--memory", "1G"]])
def test_a_server_has_its_own_threads_and_memory(fuseki, flags):
    run = fuseki.run(*flags, source="ASK {}")
    assert run.returncode == 2 and flags[0] in run.stderr and "--endpoint" in run.stderr


def test_the_limits_hold_when_the_data_is_remote(fuseki):
    fuseki.load(CHAIN)
    flags = ["--read-from", fuseki.url, "--threads", "3", "--memory", "64M"]
    assert output(sparqal(*flags, source=REACH)) == REACHED
    run = sparqal(*flags, source=GROWS)
    assert run.returncode == 3 and OUT_OF_MEMORY.format("64 MiB") in run.stderr


def test_a_server_gets_no_update_of_a_plan_that_sorts(fuseki):
    plan = output(sparqalc(source=REACH)).replace("#@ features", "#@ features sorting")
    assert output(sparqal(source=plan)) == "?v\n<http://example.org/a>\n"
    with Proxy(fuseki) as proxy:
        run = sparqal(*proxy.flags, source=plan)
    assert (run.returncode, run.stdout) == (2, "")
    assert "`sorting`" in run.stderr and "hint: compile with `--target fuseki`" in run.stderr
    assert not any(request.is_update for request in proxy.requests)


GROWS = f"""LET x = (SELECT (0 AS ?n) {{}});
DO (
  LET x = (SELECT (?n * 10 + ?digit + 1 AS ?n) {{ QVALUES(x) {numbers("digit", 10)} }});
) UNTIL (TIMES 12);
RETURN(x);
"""
# Few rows, but 1.8 GB of text.
WIDE = f"VALUES ?text {{ '{'x' * 20_000}' }} {numbers('a', 300)} {numbers('b', 300)}"


@pytest.mark.parametrize("strategy", ["updates", "values"])
def test_memory_runs_out_in_a_round(strategy):
    run = sparqal("--memory", "100M", "--strategy", strategy, source=GROWS)
    assert (run.returncode, run.stdout) == (3, "")
    assert re.match(
        rf"<stdin>:3:\d+: {OUT_OF_MEMORY.format('100 MiB')}note: in round [5-8] of the loop on line 2\n{HINT}",
        run.stderr,
    ), run.stderr


@pytest.mark.parametrize(
    "size, shown",
    [
        ("52428800", "50 MiB"),
        ("51200k", "50 MiB"),
        ("50mb", "50 MiB"),
        ("50 MB", "50 MiB"),
        ("0.0625GiB", "64 MiB"),
    ],
)
def test_a_size_has_many_spellings(size, shown):
    assert OUT_OF_MEMORY.format(shown) in sparqal("--memory", size, source=GROWS).stderr


def in_a_gibibyte(kind, source, *flags):
    return subprocess.run(
        [BIN / "sparqal", "-", "--threads", "2", *flags],
        input=source,
        capture_output=True,
        text=True,
        timeout=120,
        preexec_fn=lambda: resource.setrlimit(kind, (1 << 30, 1 << 30)),
    )


@pytest.mark.parametrize("kind", [resource.RLIMIT_AS, resource.RLIMIT_DATA], ids=["as", "data"])
def test_the_default_is_most_of_what_ulimit_allows(kind):
    run = in_a_gibibyte(kind, GROWS)
    assert run.returncode == 3 and OUT_OF_MEMORY.format("819.2 MiB") in run.stderr, run.stderr


@pytest.mark.parametrize("source", [GROWS, f"SELECT * {{ {WIDE} }}"], ids=["engine", "runner"])
def test_memory_that_the_system_refuses_ends_a_run_in_the_same_way(source):
    run = in_a_gibibyte(resource.RLIMIT_AS, source, "--memory", "1T")
    assert (run.returncode, run.stdout) == (3, "")
    assert re.match(rf"<stdin>:\d+:\d+: {OUT_OF_MEMORY.format('1 TiB')}", run.stderr), run.stderr


def test_memory_runs_out_while_loading(tmp_path):
    path = tmp_path / "big.nt"
    with path.open("w") as file:
        file.writelines(f'<a:s{n}> <a:p> "{n:0100}" .\n' for n in range(600_000))
    run = sparqal("--memory", "40M", "--data", path, source="ASK {}")
    assert (run.returncode, run.stdout) == (3, "")
    assert re.match(
        rf"{path}: {OUT_OF_MEMORY.format('40 MiB')}note: while loading it, at \d+%, [\d,]+ triples\n{HINT}",
        run.stderr,
    ), run.stderr


@pytest.mark.parametrize("name", ["table", "tsv", "json"])
def test_the_text_of_an_answer_counts_as_memory(name):
    flags = ["--memory", "100M", "--format", name]
    assert "90000" in output(sparqal(*flags, source=f"SELECT (COUNT(?text) AS ?n) {{ {WIDE} }}"))
    run = sparqal(*flags, source=f"\nSELECT * {{ {WIDE} }}")
    assert (run.returncode, run.stdout) == (3, "")
    assert run.stderr.startswith(f"<stdin>:2:1: {OUT_OF_MEMORY.format('100 MiB')}{HINT}")


def test_a_million_rows_take_little_more_than_their_text():
    source = f"SELECT * {{ {numbers('a', 1000)} {numbers('b', 1000)} }}"
    lines = output(sparqal("--memory", "80M", source=source)).splitlines()
    assert len(lines) == 1_000_001
    assert set(lines[1:]) == {f"{a}\t{b}" for a in range(1000) for b in range(1000)}


@pytest.mark.parametrize("ending", ["nt", "ttl"])
def test_memory_follows_the_distinct_triples(tmp_path, ending):
    lines = "".join(f'<a:s{n}> <a:p> "{n:080}" .\n' for n in range(100)).encode()
    path = tmp_path / f"repeats.{ending}.gz"
    with gzip.open(path, "wb", compresslevel=1) as file:
        for _ in range((300 << 20) // (100 * len(lines))):
            file.write(100 * lines)
    source = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"
    run = sparqal("--memory", "100M", "--threads", "2", "--data", path, source=source)
    assert output(run) == "?n\n100\n"


# Each would take minutes at the least.
PAIRS = "?a :weight ?x . ?b :weight ?y"
LONG_WORK = {
    "product": f"SELECT (SUM(?x * ?y / ?z) AS ?n) {{ {PAIRS} . ?c :weight ?z }}",
    "sort": f"SELECT ?a ?b {{ {PAIRS} }} ORDER BY MD5(STR(?x - ?y)) LIMIT 1",
    "group": f"SELECT ?key (COUNT(*) AS ?n) {{ {PAIRS} }} GROUP BY (SUBSTR(MD5(STR(?x - ?y)), 1, 3) AS ?key)",
    "path": "SELECT (COUNT(*) AS ?n) { ?a :next+ ?b }",
    "regex": f"SELECT ?a {{ ?a :weight ?x FILTER(REGEX(CONCAT('{'ab' * 50_000}', STR(?x)), CONCAT('(a|b)*a(a|b){{50}}c', STRAFTER(STR(?a), '/v')))) }}",
}
SOON = 10


@contextlib.contextmanager
def at_work(process, seconds=1):
    """Waits until a process has computed for so long, however busy the machine is."""
    while process.poll() is None:
        with open(f"/proc/{process.pid}/stat") as status:
            user, system = status.read().rpartition(")")[2].split()[11:13]
        if int(user) + int(system) >= seconds * os.sysconf("SC_CLK_TCK"):
            break
        time.sleep(0.01)
    yield


def stop(how, tmp_path, source, *flags, once=at_work):
    """The message of a run that times out after a second, or is interrupted `once` it is ready."""
    (tmp_path / "a.rq").write_text(PROLOGUE + source)
    command = [BIN / "sparqal", "a.rq", *flags, *(["--timeout", "1"] if how == "timeout" else [])]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, cwd=tmp_path, text=True, **pipes) as process:
        try:
            with once(process) if how == "interrupt" else contextlib.nullcontext():
                if how == "interrupt":
                    process.send_signal(signal.SIGINT)
                rows, message = process.communicate(timeout=SOON)
        finally:
            process.kill()
    status, reason = (3, "timed out after 1 s") if how == "timeout" else (130, "interrupted")
    assert (process.returncode, rows) == (status, ""), message
    assert f": error: {reason}\n" in message
    return message


@pytest.fixture(params=["timeout", "interrupt"])
def how(request):
    return request.param


@pytest.mark.parametrize("work", LONG_WORK)
def test_an_operator_is_stopped(how, work, graph, tmp_path):
    stop(how, tmp_path, LONG_WORK[work], "--data", graph)


def test_a_load_is_stopped(how, endless_file, tmp_path):
    is_loading = functools.partial(at_work, seconds=0.1)
    message = stop(how, tmp_path, "ASK {}", "--data", endless_file, once=is_loading)
    assert message.startswith(f"{endless_file}: error:") and "\r" not in message
    assert re.search(r"note: while loading it, at [\d,]+ triples\n", message)


def test_a_load_that_waits_for_its_input_is_stopped(how, tmp_path):
    pipe = tmp_path / "silent.nt"
    os.mkfifo(pipe)
    # Opening a pipe waits for its other end.
    stop(how, tmp_path, "ASK {}", "--data", pipe.name, once=lambda _: pipe.open("wb"))


def test_a_stopped_run_still_writes_its_report(how, tmp_path):
    product = " ".join(numbers(name, 1000) for name in "abcd")
    source = f"""LET x = (SELECT (1 AS ?n) {{}});
      LET y = (SELECT (SUM(?n * ?a * ?b * ?c / ?d) AS ?s) {{ QVALUES(x) {product} }});
      RETURN(y);"""
    message = stop(how, tmp_path, source, "--keep", "--report", "a.html")
    assert "clean up" not in message
    assert re.search('"failure": "(timed out|interrupted)', (tmp_path / "a.html").read_text())


def test_a_terminal_shows_how_far_a_load_is(endless_file, tmp_path):
    (tmp_path / "a.rq").write_text("ASK {}")
    screen, terminal = pty.openpty()
    command = [BIN / "sparqal", tmp_path / "a.rq", "--timeout", "60", "--data", endless_file]
    line = rb"\rloading endless.nt, ([\d,]+) triples, \d+\.\d s\x1b\[K"
    with subprocess.Popen(command, stderr=terminal, env={"TERM": "xterm"}) as process:
        os.close(terminal)
        shown = b""
        while len(set(re.findall(line, shown))) < 3:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
    os.close(screen)
    assert b"\n" not in shown


ORDER_MATTERS = {
    "limit": "SELECT ?a ?c { ?a :next ?b . ?b :next ?c ; :group 3 } OFFSET 9000 LIMIT 50",
    "ties": "SELECT ?a { ?a :group ?g } ORDER BY ?g OFFSET 50000 LIMIT 50",
    "distinct": "SELECT DISTINCT ?g ?h { ?a :group ?g ; :next/:group ?h } LIMIT 20",
    "sample": "SELECT ?g (SAMPLE(?a) AS ?one) { ?a :group ?g } GROUP BY ?g",
    "concat": "SELECT ?g (MD5(GROUP_CONCAT(STR(?a))) AS ?all) { ?a :group ?g } GROUP BY ?g",
    "sums": "SELECT ?g (SUM(?x) AS ?sum) (AVG(?x) AS ?mean) { ?a :group ?g ; :weight ?x } GROUP BY ?g",
    "total": "SELECT (SUM(?x) AS ?sum) { ?a :weight ?x }",
    "fixpoint": """
      LET mean = (SELECT (0e0 AS ?m) {});
      DO (
        LET mean = (SELECT (AVG((?x + ?m) / 8) AS ?m) { QVALUES(mean) ?a :weight ?x });
      ) UNTIL (FIXPOINT(mean));
      RETURN(mean);""",
}


@pytest.mark.parametrize("name", ORDER_MATTERS)
def test_an_answer_is_the_same_on_any_number_of_threads(name, graph):
    one, *others = (
        output(sparqal("--threads", n, "--data", graph, source=PROLOGUE + ORDER_MATTERS[name]))
        for n in (1, 2, 5)
    )
    assert one.splitlines()[1] and others == [one, one]
