"""The Python package, as `scripts/test` has installed it from the wheel."""

import os
import pickle
import signal
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest
import rdflib
from rdflib.compare import isomorphic

import sparqal
from support import programs
from support.procedures import CHAIN, ENDLESS, REACH
from support.programs import EXAMPLES
from support.rows import PROLOGUE
from support.serving import eventually

pytestmark = pytest.mark.filterwarnings("error::sparqal.SparqalWarning")

REACHED = [(f"http://example.org/{name}",) for name in "abcd"]
QUADS = "SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }"
FOREVER = 10**12


def store_with(turtle, **options):
    return sparqal.Store((PROLOGUE + turtle).encode(), **options)


def opened(store, keyword="endpoint"):
    store.load(CHAIN)
    if store.kind == "embedded":
        return sparqal.Store(data=[store.file])
    return sparqal.Store(**{keyword: store.url}, default_graph=store.default_graph)


def test_data_is_loaded_once_for_many_runs(tmp_path):
    file = tmp_path / "métro.ttl"
    file.write_bytes((EXAMPLES / "metro.ttl").read_bytes())
    store = sparqal.Store(data=[file])
    file.unlink()
    answer = store.run(EXAMPLES / "metro.rq")
    assert (answer.columns, len(answer)) == (["station"], 6)
    assert answer[-1] == ("http://example.org/metro/Zoo",) and type(answer[0][0]) is sparqal.IRI
    other = store.run(str(EXAMPLES / "metro.rq"), params={"closed": sparqal.Term(":None")})
    assert set(answer) < set(other)
    assert len(store.run(QUADS)) == len(rdflib.Graph().parse(EXAMPLES / "metro.ttl"))
    assert answer[1:3] == list(answer)[1:3] and answer["station"] == [row[0] for row in answer]
    with (EXAMPLES / "metro.ttl").open() as text:
        assert list(sparqal.Store(text).run(EXAMPLES / "metro.rq")) == list(answer)
    store.close()
    assert len(list(answer)) == 6
    with pytest.raises(sparqal.UsageError, match="closed"):
        store.run("ASK {}")


def test_every_kind_of_store(store):
    opened_store = opened(store)
    assert opened_store.target == store.target
    with store.unchanged():
        assert list(opened_store.run(REACH)) == REACHED
        assert list(opened_store.run(REACH, level=0, strategy="values")) == REACHED
        assert opened_store.run(f"{PROLOGUE} ASK {{ :a :next :b }}")
        assert not opened_store.run(f"{PROLOGUE} ASK {{ :b :next :a }}")


def test_reading_from_a_server(fuseki):
    store = opened(fuseki, "read_from")
    assert list(store.run(REACH)) == REACHED
    fuseki.update(f"{PROLOGUE} INSERT DATA {{ :d :next :e }}")
    assert len(store.run(REACH)) == 5


@pytest.mark.parametrize("target", ["fuseki", "virtuoso", "spark"])
def test_compile_gives_what_sparqalc_does(target):
    source = EXAMPLES / "metro.rq"
    expected = programs.output(programs.sparqalc(source, "--target", target, "-O0"))
    assert sparqal.compile(source, target=target, level=0) == expected


def test_a_plan_runs_and_other_forms_come():
    assert list(store_with(CHAIN).run(sparqal.compile(REACH))) == REACHED
    assert "←" in sparqal.compile(REACH, emit="algebra")
    assert "semi-naive" in sparqal.compile(REACH, emit="explanation")


def test_rdflib_in_and_out():
    text = (
        PROLOGUE
        + r""":a :p "x\n\"y\\"@en, 1.50, "007"^^xsd:integer, [ :q _:b ] . _:b :r <urn:é> ."""
    )
    graph = rdflib.Graph().parse(data=text, format="ttl")
    answer = sparqal.Store(graph).run("CONSTRUCT WHERE { ?s ?p ?o }")
    assert isomorphic(answer.to_rdflib(), graph)
    assert len(answer.to_rdflib() + answer.to_rdflib()) == len(graph) + 3
    with pytest.raises(sparqal.UsageError, match="CONSTRUCT"):
        sparqal.Store().run("ASK {}").to_rdflib()


@pytest.mark.parametrize("is_union", [False, True])
def test_an_rdflib_dataset_keeps_its_graphs(is_union):
    dataset = rdflib.Dataset(default_union=is_union)
    dataset.parse(data=PROLOGUE + "_:x :p 1 . :g { _:x :p 2 }", format="trig")
    store = sparqal.Store(data=[dataset])
    answer = store.run("SELECT ?g ?a ?b { ?s ?p ?a GRAPH ?g { ?s ?p ?b } } ORDER BY ?a")
    assert list(answer) == [("http://example.org/g", a, 2) for a in [1, 2][: 1 + is_union]]


def test_a_kept_graph_stays_for_later_runs():
    store = store_with(CHAIN)
    two = f"{PROLOGUE} LET x = (SELECT * {{ ?a :next/:next ?b }}); CONSTRUCT {{ ?a :near ?b }} {{ QVALUES(x) }}"
    assert store.run(two, into="urn:near", level=0).form == "nothing"
    assert list(store.run("SELECT ?g (COUNT(*) AS ?n) { GRAPH ?g { ?s ?p ?o } } GROUP BY ?g")) == [
        ("urn:near", 2)
    ]
    with pytest.raises(sparqal.UsageError, match="give `overwrite=`"):
        store.run(two, into="urn:near")
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda n: store.run(two, into=f"urn:g{n}"), range(8)))
    assert len(store.run(QUADS)) == 3 + 2 * 9


def test_errors_have_their_position(tmp_path):
    with pytest.raises(sparqal.InputError) as caught:
        sparqal.compile("LET nodes = (SELECT ?s { ?s ?p 'é😀' }); # x\n  RETURN(node);")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line, error.column) == ("<text>", 2, 10)
    assert (error.message, error.hint) == (
        "the solution variable `node` is never assigned",
        "did you mean `nodes`?",
    )
    assert "RETURN(node)" in str(error)

    with pytest.raises(sparqal.RoundLimitError, match="raise `max_rounds=`") as caught:
        sparqal.Store().run(ENDLESS, max_rounds=3, report=True)
    assert caught.value.line == 2 and "has not ended after 3 rounds" in caught.value.page

    (tmp_path / "bad.ttl").write_text("<urn:a> <urn:b> 1 .\n<urn:a> .")
    with pytest.raises(sparqal.InputError) as caught:
        sparqal.Store(tmp_path / "bad.ttl")
    assert (caught.value.file, caught.value.line) == (str(tmp_path / "bad.ttl"), 2)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sparqal.Store("a.ttl", endpoint="http://localhost/"), "only one"),
        (lambda: sparqal.Store(endpoint="localhost"), "`endpoint=` takes a URL"),
        (lambda: sparqal.Store(data=3), "takes paths"),
        (lambda: sparqal.Store(named=[rdflib.Graph()]), "`named` takes a string or a path"),
        (lambda: sparqal.Store(memory="lots"), "takes a size"),
        (lambda: sparqal.Store().run("ASK {}", target="spark"), "takes 'standard'"),
        (lambda: sparqal.Store().run("ASK {}", max_rounds=0), "from 1"),
        (lambda: sparqal.Store().run("ASK {}", params={"a": 1}), "no parameter `\\$a`"),
        (lambda: sparqal.compile("PARAM $a; ASK {}"), r"use `params\['a'\]`"),
        (lambda: sparqal.Store().run("ASK {}").page, "report=True"),
        (lambda: sparqal.compile("ASK {}", level=1), "takes 0, 2"),
    ],
)
def test_wrong_arguments(call, words):
    with pytest.raises(sparqal.UsageError, match=words):
        call()


def test_warnings_point_at_the_caller():
    with pytest.warns(sparqal.SparqalWarning, match="did you mean `:next`") as caught:
        store_with(CHAIN).run(f"{PROLOGUE} SELECT * {{ ?a :nxet ?b }}")
    assert caught[0].filename == __file__
    with pytest.warns(sparqal.SparqalWarning, match="no data"):
        sparqal.Store().run(QUADS)


def test_ctrl_c_stops_a_run_and_cleans_up(store):
    opened_store = opened(store)

    def interrupt(progress):
        if "round" in progress.text:
            os.kill(os.getpid(), signal.SIGINT)

    with store.unchanged(), pytest.raises(KeyboardInterrupt):
        opened_store.run(ENDLESS, max_rounds=FOREVER, progress=interrupt)
    assert list(opened_store.run(REACH)) == REACHED


def test_a_run_leaves_the_gil_and_the_store_to_others():
    store = store_with(CHAIN)
    seen, is_over = [], threading.Event()

    def watch(progress):
        seen.append(progress)
        if is_over.is_set():
            raise TimeoutError

    long_one = ENDLESS.replace("FIXPOINT(n)", f"TIMES {FOREVER}")
    with ThreadPoolExecutor(5) as pool:
        running = pool.submit(store.run, long_one, progress=watch)
        eventually(lambda: seen and seen[-1].done > 0)
        answers = list(pool.map(lambda _: list(store.run(REACH)), range(40)))
        is_over.set()
        assert isinstance(running.exception(), TimeoutError)
    assert answers == [REACHED] * 40 and seen[-1].total == FOREVER


def test_a_store_outlives_the_limits_of_a_run():
    store = store_with(CHAIN + "".join(f":n :p {n} ." for n in range(300)), memory="200M")
    huge = f"{PROLOGUE} SELECT ?a ?b ?c ?d {{ :n :p ?a, ?b, ?c, ?d }}"
    for _ in range(4):
        with pytest.raises(sparqal.StoreError, match="out of memory, with a limit of 200 MiB"):
            store.run(huge)
        assert (
            len(store.run(huge.replace("?c, ?d", "?c FILTER(?c < 10)").replace("?d", "")))
            == 900_000
        )
        with pytest.raises(sparqal.StoreError, match="timed out"):
            store.run(ENDLESS, max_rounds=FOREVER, timeout=0.05)
    assert list(store.run(REACH)) == REACHED


def test_ctrl_c_does_not_wait_for_the_compiler(tmp_path):
    os.mkfifo(source := tmp_path / "never.rq")

    def interrupt(_):
        raise KeyboardInterrupt

    store = sparqal.Store()
    with pytest.raises(KeyboardInterrupt):
        store.run(source, progress=interrupt)
    source.write_text("CONSTRUCT { <urn:a> <urn:b> 1 } {}")
    eventually(lambda: all(thread.name != "sparqal" for thread in threading.enumerate()))


@pytest.mark.parametrize(
    "source",
    [
        "ASK {}",
        "CONSTRUCT { [] :p 'é'@fr } {}",
        "SELECT * { VALUES (?a ?b) { (:x 05) (1.50 UNDEF) } }",
    ],
)
def test_an_answer_is_pickled_whole(source):
    answer = sparqal.Store().run(PROLOGUE + source, report=True)
    copy = pickle.loads(pickle.dumps(answer))
    assert (repr(copy), repr(copy.terms())) == (repr(answer), repr(answer.terms()))
    assert copy and copy.page == answer.page


def test_an_answer_shows_itself():
    with warnings.catch_warnings(action="error"):
        answer = sparqal.Store().run(
            f"{PROLOGUE} SELECT * {{ VALUES (?a ?b) {{ (:x '<b>') (2 UNDEF) }} }}"
        )
    assert repr(answer) == '?a  ?b\n:x  "<b>"\n2\n(2 rows)'
    assert "&lt;b&gt;" in answer._repr_html_() and "<b>" not in answer._repr_html_()
