"""Files as people save them, and files that are broken."""

import gzip

import pytest
import rdflib

from support.procedures import CHAIN, REACH, REACHED
from support.programs import output, sparqal, sparqalc
from support.rows import PROLOGUE

SAVINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16BE": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "no final newline": lambda text: text.rstrip().encode(),
}
FORMATS = {
    "ttl": "turtle",
    "trig": "turtle",
    "nt": "nt",
    "nq": "nt",
    "rdf": "xml",
    "jsonld": "json-ld",
}


def chain_as(suffix):
    graph = rdflib.Graph(identifier="urn:x-rdflib:default").parse(data=PROLOGUE + CHAIN)
    return graph.serialize(format=FORMATS[suffix])


@pytest.fixture
def data(tmp_path):
    (tmp_path / "chain.ttl").write_text(PROLOGUE + CHAIN)
    return tmp_path / "chain.ttl"


@pytest.mark.parametrize("saving", SAVINGS)
def test_sources_and_plans(saving, tmp_path, data):
    for name, text in (("source.rq", REACH), ("plan.ru", output(sparqalc(source=REACH)))):
        (tmp_path / name).write_bytes(SAVINGS[saving](text))
        assert output(sparqal(tmp_path / name, "--data", data)) == REACHED


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("suffix", FORMATS)
def test_data(saving, suffix, tmp_path):
    content = SAVINGS[saving](chain_as(suffix))
    for name, packed in ((f"a.{suffix}", content), (f"a.{suffix}.gz", gzip.compress(content))):
        (tmp_path / name).write_bytes(packed)
        assert output(sparqal("--data", tmp_path / name, source=REACH)) == REACHED


@pytest.mark.parametrize(
    ("name", "content", "place", "cause"),
    [
        ("a.ttl", b"<a> <b> <c> .\n<a> <b> .\n", ":2:", ""),
        ("a.nt", b"<a:a> <a:b> <a:c> .\n" * 70000 + b"<a:a> <a:b> .\n", ":70001:", ""),
        ("a.ttl", b'<a> <b> <c> .\n<a> <b> "caf\xe9" .\n', ":2:", "UTF-8"),
        ("a.ttl", "<a> <b> “c” .".encode(), ":1:", "curly"),
        ("a.jsonld", b'{\n"@id": }', ":2:", ""),
        (
            "a.rdf",
            b'<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">\n<a:b/>',
            ":2:",
            "",
        ),
        ("a.nt.gz", gzip.compress(b"<a:a> <a:b> <a:c> .\n" * 99)[:-12], ":", "gzip"),
        ("a.xlsx", b"PK", ":", ".ttl"),
        ("a.ttl.bz2", b"BZh", ":", "bzip2"),
        ("a.nt", b"@prefix : <a:> .\n:a :b .\n", ":2:", ""),
        ("a.nq", b"<a:a> <a:b> <a:c> <a:g> .\n<a:a> <a:b> .\n", ":2:", ""),
        ("a.jsonld", b'{"@context": "b.json", "@id": "a:a"}', ":", "b.json>`: No such file"),
    ],
    ids=range(12),
)
def test_a_fault_in_data_names_file_and_line(tmp_path, name, content, place, cause):
    (tmp_path / name).write_bytes(content)
    run = sparqal("--data", name, source="ASK {}", cwd=tmp_path)
    assert (run.returncode, run.stdout) == (1, "")
    assert run.stderr.startswith(name + place) and cause in run.stderr


def test_blank_nodes_of_two_files_stay_apart(tmp_path):
    for name in ("a.nt", "b.nt"):
        (tmp_path / name).write_text("_:x <a:p> <a:o> .\n")
    source = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"
    assert output(sparqal("--data", "a.nt", "b.nt", source=source, cwd=tmp_path)) == "?n\n2\n"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'ASK {\n ?s ?p "caf\xe9" }', "a.rq:2:12: error: the byte 0xE9 is not valid UTF-8"),
        ("ASK { ?s ?p “x” }".encode(), "a.rq:1:13: error: `“` is a curly quote"),
        (b"ASK " + b"{" * 100000, "nest more than 128 deep"),
        (b"ASK { FILTER(" + b"1+" * 100000 + b"1) }", "more than 1000 operators"),
        (b"#" * (65 << 20), "larger than 64 MiB"),
        (b"", "a.rq:1:1: error: expected"),
        (b"#@ sparqal-plan 1\n" + b"#@ loop 1:1\n" * 100000, "nest more than 256 deep"),
    ],
    ids=range(7),
)
def test_a_broken_source_or_plan(tmp_path, content, message):
    (tmp_path / "a.rq").write_bytes(content)
    run = sparqal("a.rq", "--data", cwd=tmp_path)
    assert run.returncode == 1
    assert message in run.stderr


@pytest.mark.parametrize("value", ["1 } DROP ALL #", "<a> <b>", "?x", '"a" . ', "", "1+1", "_:b"])
def test_a_parameter_cannot_add_syntax(value):
    run = sparqalc("--param", f"p={value}", source="PARAM $p; SELECT ($p AS ?x) {}")
    assert (run.returncode, run.stdout) == (2, "")


def test_a_parameter_stays_text():
    literal = r'"\" } ;\n#@ end\\u0022"'
    run = sparqal("--param", f"p={literal}", "--data", source="PARAM $p; SELECT ($p AS ?x) {}")
    assert output(run) == f"?x\n{literal}\n"


def test_output_is_whole_or_absent(tmp_path):
    source, plan = tmp_path / "a.rq", tmp_path / "plan.ru"
    source.write_text("ASK {")
    plan.write_text("the old plan")
    (tmp_path / "link.ru").symlink_to(source)
    assert sparqalc(source, "-o", plan).returncode == 1
    source.write_text("ASK {}")
    for same in (source, tmp_path / "link.ru"):
        assert sparqalc(source, "-o", same).returncode == 2
    assert sparqalc(source, "-o", tmp_path / "absent/plan.ru").returncode == 1
    assert (source.read_text(), plan.read_text()) == ("ASK {}", "the old plan")
    assert len(list(tmp_path.iterdir())) == 3
