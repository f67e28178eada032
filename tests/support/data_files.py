"""Small data in each syntax and packing, for the tests of loading."""

import bz2
import gzip
import io
import json
import lzma
import struct
import tarfile
import zipfile

from support.programs import output, sparqal

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
ALL = "SELECT ?s ?o { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } } ORDER BY ?s ?o"
ASH, FIR = '<http://e/ash> <http://e/is> "1" .\n', '<http://e/fir> <http://e/is> "2" .\n'
BOTH = '?s\t?o\n<http://e/ash>\t"1"\n<http://e/fir>\t"2"\n'
CONTEXT = {"@vocab": "http://e/", "e": "http://e/"}


def rdf_xml(body, doctype=""):
    return f'{doctype}<rdf:RDF xmlns:rdf="{RDF}" xmlns:e="http://e/">\n{body}</rdf:RDF>'


def json_ld(context):
    nodes = [{"@id": "e:ash", "is": "1"}, {"@id": "e:fir", "is": "2"}]
    return json.dumps({"@context": context, "@graph": nodes})


SYNTAXES = {
    "nt": ASH + FIR,
    "nq": ASH + FIR.replace(" .", " <http://e/g> ."),
    "ttl": '# trees\nPREFIX : <http://e/>\n:ash :is "1" .\n:fir :is "2" .',
    "trig": '@prefix : <http://e/> .\n:g {\n:ash :is "1" .\n:fir :is "2" .\n}',
    "rdf": rdf_xml(
        '<rdf:Description rdf:about="http://e/ash"><e:is>1</e:is></rdf:Description>\n'
        '<rdf:Description rdf:about="http://e/fir" e:is="2"/>\n',
        '<?xml version="1.0"?>\n<!-- trees -->\n',
    ),
    "jsonld": json_ld(CONTEXT),
}


def zstd(content):
    """A frame of one raw block, as RFC 8878 has it."""
    header = struct.pack("<IBI", 0xFD2FB528, 0xA0, len(content))
    return header + (len(content) << 3 | 1).to_bytes(3, "little") + content


COMPRESSIONS = {"gz": gzip.compress, "bz2": bz2.compress, "xz": lzma.compress, "zst": zstd}


def as_bytes(content):
    return content if isinstance(content, bytes) else content.encode()


def zipped(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def tarred(members):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w") as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(as_bytes(content))
            archive.addfile(member, io.BytesIO(as_bytes(content)))
    return packed.getvalue()


def save(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(as_bytes(content))


def load(folder, name, content, *flags, source=ALL):
    save(folder, {name: content})
    return sparqal("--data", name, *flags, source=source, cwd=folder)


def quiet_output(run):
    assert run.stderr == ""
    return output(run)


def complaint(run, status=1):
    assert (run.returncode, run.stdout) == (status, ""), run.stderr
    return run.stderr
