"""Data and contexts from a web server."""

import gzip
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from support.data_files import (
    ALL,
    ASH,
    BOTH,
    CONTEXT,
    FIR,
    SYNTAXES,
    complaint,
    json_ld,
    load,
    quiet_output,
    save,
    zipped,
)
from support.programs import output, sparqal


class Pages(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.headers)
        status, headers, body = self.server.pages.get(self.path, (404, {}, b"<html></html>"))
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class Site(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Pages)
        self.pages, self.requests = {}, []
        self.url = f"http://127.0.0.1:{self.server_port}"

    def serve(self, path, body="", headers=None, status=200):
        self.pages[path] = status, headers or {}, body.encode() if isinstance(body, str) else body
        return self.url + path


def running_site():
    with Site() as site:
        threading.Thread(target=site.serve_forever, args=[0.01], daemon=True).start()
        yield site
        site.shutdown()


@pytest.fixture
def site():
    yield from running_site()


@pytest.fixture
def other_site():
    yield from running_site()


@pytest.mark.parametrize(
    ("body", "headers"),
    [
        (SYNTAXES["rdf"], {"Content-Type": "text/plain"}),
        (SYNTAXES["jsonld"], {"Content-Type": "application/ld+json; charset=utf-8"}),
        (gzip.compress(SYNTAXES["ttl"].encode()), {"Content-Encoding": "gzip"}),
        (zipped({"a.nt": ASH, "b.nt": FIR}), {}),
    ],
    ids=range(4),
)
def test_a_url(site, body, headers):
    url = site.serve("/get.php?id=a|b", body, headers)
    assert quiet_output(sparqal("--data", url, source=ALL)) == BOTH
    assert "text/turtle" in site.requests[0]["Accept"]


def test_a_redirect_changes_the_base_but_not_the_graph(site):
    site.serve("/v2/a", "<s> <p> 1 .")
    url = site.serve("/a", headers={"Location": "/v2/a"}, status=303)
    run = sparqal("--named", url, source="SELECT ?g ?s { GRAPH ?g { ?s ?p ?o } }")
    assert output(run) == f"?g\t?s\n<{url}>\t<{site.url}/v2/s>\n"


def test_failures(site):
    packed = gzip.compress((ASH + FIR).encode())[:-8]
    for url, status, cause in [
        (site.url + "/absent", 1, "404"),
        (site.serve("/busy", status=503), 3, "503"),
        (site.serve("/part", ASH, status=206), 1, "206"),
        (site.serve("/short", ASH, {"Content-Length": 2 * len(ASH)}), 3, "cut off"),
        (site.serve("/packed", packed, {"Content-Encoding": "gzip"}), 1, "cut short"),
        (site.serve("/page.ttl", "<!doctype html><p>Log in"), 1, "web page"),
        (site.serve("/loop", headers={"Location": "/loop"}, status=302), 3, "redirects"),
    ]:
        message = complaint(sparqal("--data", url, source=ALL), status)
        assert message.startswith(url + ": error") and cause in message


def test_no_secret_of_a_store_is_sent(site, tmp_path):
    save(tmp_path, {".netrc": "default login u password secret"})
    secrets = {"SPARQAL_TOKEN": "secret", "SPARQAL_USER": "u", "HOME": str(tmp_path)}
    url = site.serve("/a", ASH + FIR)
    run = sparqal("--data", url, "--header", "X-Key: secret", source=ALL, env=secrets)
    assert output(run) == BOTH
    assert {"Authorization", "X-Key"}.isdisjoint(site.requests[0])


def test_a_log_in_in_the_url_stays_with_its_site(site, other_site):
    url = site.serve("/a", headers={"Location": other_site.serve("/a", "broken")}, status=302)
    run = sparqal("--data", url.replace("//", "//u:secret@"), source=ALL)
    assert "secret" not in complaint(run)
    assert "Authorization" in site.requests[0] and "Authorization" not in other_site.requests[0]


def test_a_remote_context_needs_the_flag(site, tmp_path):
    site.serve("/c.jsonld", json.dumps({"@context": CONTEXT}))
    link = '</c.jsonld>; rel="alternate"; type="application/ld+json"'
    document = json_ld(site.serve("/", "<html>", {"Link": link}))
    assert "--fetch-contexts" in complaint(load(tmp_path, "a.jsonld", document))
    assert site.requests == []
    assert quiet_output(load(tmp_path, "a.jsonld", document, "--fetch-contexts")) == BOTH
    message = complaint(load(tmp_path, "a.jsonld", json_ld(site.url + "/no"), "--fetch-contexts"))
    assert "404" in message and site.url + "/no" in message


def test_a_remote_document_reads_no_local_context(site, tmp_path):
    save(tmp_path, {"c.jsonld": json.dumps({"@context": CONTEXT})})
    url = site.serve("/a", json_ld((tmp_path / "c.jsonld").as_uri()))
    assert "may read" in complaint(sparqal("--data", url, "--fetch-contexts", source=ALL))
