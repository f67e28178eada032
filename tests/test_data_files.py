"""Data as people find it: packed, misnamed, in folders and pipes, or cut off."""

import gzip
import json
import os
import struct
import subprocess
import zipfile

import pytest

from support.data_files import (
    ALL,
    ASH,
    BOTH,
    COMPRESSIONS,
    CONTEXT,
    FIR,
    SYNTAXES,
    complaint,
    json_ld,
    load,
    quiet_output,
    rdf_xml,
    save,
    tarred,
    zipped,
    zstd,
)
from support.programs import BIN, output, sparqal

TREE = {
    "a/ash.nt.gz": gzip.compress(ASH.encode()),
    "b/part-1": FIR,
    "README.md": ASH.replace("ash", "example"),
    "query.rq": "PREFIX : <http://e/> ASK {}",
    "package.json": '{"name": "trees"}',
    "sheet.xlsx": zipped({"a.nt": ASH.replace("ash", "sheet")}),
    ".git/a.nt": "broken",
    "__MACOSX/a/._ash.nt.gz": b"\0\5\x16\7",
}
PACKINGS = {
    **COMPRESSIONS,
    "zip": lambda content: zipped({"a.nt": content}),
    "tar.gz": lambda content: gzip.compress(tarred({"a.nt": content})),
}


@pytest.mark.parametrize("name", ["download", "a.txt", "a.nt", "a.ttl", "a.owl", "a.jsonld"])
@pytest.mark.parametrize("syntax", SYNTAXES)
def test_the_content_tells_the_syntax(tmp_path, syntax, name):
    run = load(tmp_path, name, SYNTAXES[syntax])
    assert output(run) == BOTH
    hides_graphs = syntax in ("nq", "trig") and name in ("a.nt", "a.ttl")
    assert "named graphs" in run.stderr if hides_graphs else run.stderr == ""


@pytest.mark.parametrize("name", ["download", "a.nt", "a.ttl"])
def test_turtle_may_begin_as_n_triples(tmp_path, name):
    assert quiet_output(load(tmp_path, name, ASH * 20000 + SYNTAXES["ttl"])) == BOTH


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("\n<!DOCTYPE html>\n<title>404</title>", "web page"),
        ("<html><body>Not found</body></html>\n", "web page"),
        ('<?xml version="1.0"?><Error><Code>Denied</Code></Error>', "root `Error`"),
        ("from,to\na,b\n", ".jsonld"),
    ],
)
def test_what_is_not_rdf(tmp_path, content, cause):
    assert cause in complaint(load(tmp_path, "download", content))


@pytest.mark.parametrize("compression", COMPRESSIONS)
def test_streams_end_to_end_under_any_name(tmp_path, compression):
    content = b"".join(COMPRESSIONS[compression](line.encode()) for line in (ASH, "", FIR))
    for name in (f"a.nt.{compression}", "download"):
        assert quiet_output(load(tmp_path, name, content)) == BOTH


def test_the_frames_of_zstd(tmp_path):
    skippable = struct.pack("<II", 0x184D2A50, 3) + b"abc"
    frame = zstd((ASH + FIR).encode())
    assert quiet_output(load(tmp_path, "a.zst", skippable + frame + skippable)) == BOTH
    with_wrong_sum = frame[:4] + b"\xa4" + frame[5:] + b"1234"
    assert "checksum" in complaint(load(tmp_path, "a.zst", with_wrong_sum))


@pytest.mark.parametrize("packing", PACKINGS)
def test_a_cut_off_packing(tmp_path, packing):
    content = PACKINGS[packing]((ASH + FIR).encode())
    for length in {0, *range(6, len(content), 17), *range(len(content) - 9, len(content))}:
        assert "cut" in complaint(load(tmp_path, f"a.{packing}", content[:length])), length


def test_an_archive_that_is_cut_between_members(tmp_path):
    assert "cut short" in complaint(load(tmp_path, "a.tar", tarred({"a": ASH, "b": FIR})[:1024]))
    inner = zipped({"a.nt": ASH})
    outer = zipped({"a.zip": inner, "b.nt": FIR}, zipfile.ZIP_STORED)
    assert output(load(tmp_path, "a.zip", outer)) == BOTH
    assert "cut short" in complaint(load(tmp_path, "a.zip", outer[: outer.index(FIR.encode())]))


@pytest.mark.parametrize("syntax", ["rdf", "jsonld", "trig"])
def test_a_cut_off_document(tmp_path, syntax):
    text = SYNTAXES[syntax]
    start = text.index(":g") + 1 if syntax == "trig" else 0
    line_ends = [at + 1 for at in range(start, len(text)) if text[at] == "\n"]
    for length in {*range(start, len(text), 7), *line_ends, len(text) - 1}:
        message = complaint(load(tmp_path, f"a.{syntax}", text[:length]))
        assert message.startswith(f"a.{syntax}:"), length
        assert "cut off" in message or length not in line_ends


def test_xml_is_read_as_xml(tmp_path):
    doctype = """<!DOCTYPE rdf:RDF [
        <!-- <!ENTITY e "old"> isn't used -> ] -->
        <!ENTITY e 'http://e/'> <!ENTITY e "second"> <!ENTITY ash "&e;ash">
        <!ENTITY unused SYSTEM "file.txt"> ]>"""
    text = "a<!-- &none; -->b\r\n <![CDATA[<&]]]> \rc&#13;"
    body = f'<rdf:Description rdf:about="&ash;"><e:is xml:lang="">{text}</e:is></rdf:Description>'
    found = quiet_output(load(tmp_path, "a.rdf", rdf_xml(body, doctype)))
    assert found == '?s\t?o\n<http://e/ash>\t"ab\\n <&] \\nc\\r"\n'


def test_entities_have_a_limit(tmp_path):
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    doctype = f'<!DOCTYPE r [<!ENTITY e0 "x">{entities}]>'
    assert "1 MiB" in complaint(load(tmp_path, "a.rdf", rdf_xml("", doctype)))


@pytest.mark.parametrize("repeats", [1, 100000])
def test_line_ends_in_a_long_literal(tmp_path, repeats):
    text = "a .\r\nb\rc .\n" * repeats
    run = load(tmp_path, "a.ttl", f'<a:s> <a:p> """{text}""" .\r\n', "--format", "json")
    assert json.loads(output(run))["results"]["bindings"][0]["o"]["value"] == text


@pytest.mark.parametrize("name", ["trees", "trees.zip", "trees.tgz"])
def test_a_folder_or_an_archive(tmp_path, name):
    save(tmp_path / "trees", TREE)
    save(tmp_path, {"trees.zip": zipped(TREE), "trees.tgz": gzip.compress(tarred(TREE))})
    run = sparqal("--data", name, source=ALL, cwd=tmp_path)
    assert output(run) == BOTH
    (warning,) = run.stderr.splitlines()
    assert f"`{name}/README.md`" in warning and "2 other files were skipped" in warning
    run = sparqal("--named", name, source="SELECT DISTINCT ?g { GRAPH ?g {} }", cwd=tmp_path)
    assert output(run) == f"?g\n<{(tmp_path / name).as_uri()}>\n"


def test_each_file_of_a_folder_is_read_once_and_by_itself(tmp_path):
    save(tmp_path, {"a.ttl": "_:x <a:p> <#o> .", "sub/b c.ttl": "_:x <a:p> <#o> ."})
    (tmp_path / "sub/up").symlink_to(tmp_path)
    (tmp_path / "z.ttl").symlink_to("a.ttl")
    os.mkfifo(tmp_path / "pipe.nt")
    found = output(sparqal("--data", tmp_path, source="SELECT * { ?s ?p ?o } ORDER BY ?o"))
    assert found.splitlines()[1:] == [
        f"_:b{n}\t<a:p>\t<{(tmp_path / name).as_uri()}#o>"
        for n, name in enumerate(["a.ttl", "sub/b c.ttl"])
    ]


def test_a_fault_names_the_member(tmp_path):
    save(tmp_path, {"d/a.nt": ASH, "d/b.zip": zipped({"c/d.nt": ASH + "<a:a> .\n"})})
    run = sparqal("--data", "d/", source=ALL, cwd=tmp_path)
    assert complaint(run).startswith("d/b.zip/c/d.nt:2: error")
    assert "no RDF file" in complaint(load(tmp_path, "a.zip", zipped({"README": "Trees"})))


@pytest.mark.parametrize("way", ["cat a | $0 q.rq --data -", "$0 q.rq --named <(cat a)"])
@pytest.mark.parametrize("packing", ["xz", "zip"])
def test_a_pipe(tmp_path, way, packing):
    save(tmp_path, {"q.rq": ALL, "a": PACKINGS[packing](SYNTAXES["rdf"].encode())})
    command = ["bash", "-c", way, BIN / "sparqal"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert quiet_output(run) == BOTH


@pytest.mark.parametrize("name", ["d/sub/a.jsonld", "d", "d.zip"])
def test_a_context_in_a_file(tmp_path, name):
    files = {
        "sub/a.jsonld": json_ld("../first%20one.json"),
        "first one.json": json.dumps({"@context": "z/c.jsonld"}).encode("utf-16"),
        "z/c.jsonld": json.dumps({"@context": CONTEXT}),
    }
    save(tmp_path / "d", files)
    save(tmp_path, {"d.zip": zipped(files)})
    assert quiet_output(sparqal("--data", name, source=ALL, cwd=tmp_path)) == BOTH


def test_a_file_with_no_triples(tmp_path):
    for name, content in [("a.nt", ""), ("a.ttl", "PREFIX : <a:>"), ("a.json", '{"a": 1}')]:
        run = load(tmp_path, name, content)
        assert output(run) == "?s\t?o\n" and f"`{name}` has no triples" in run.stderr
