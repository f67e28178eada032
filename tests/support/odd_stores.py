"""Real stores, set up in ways that a plan does not expect."""

import contextlib
import os
import socket
import subprocess
import time
import urllib.parse
import urllib.request
from pathlib import Path

from support.programs import ROOT
from support.stores import Server

CACHES = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
CACHE = Path(os.environ.get("SPARQAL_CACHE") or CACHES / "sparqal")

FUSEKI_SERVICES = """
PREFIX : <urn:example:>
PREFIX fuseki: <http://jena.apache.org/fuseki#>
PREFIX ja: <http://jena.hpl.hp.com/2005/11/Assembler#>
PREFIX tdb2: <http://jena.apache.org/2016/tdb#>

:union ja:cxtName "tdb2:unionDefaultGraph" ; ja:cxtValue true .
:apart ja:cxtName "tdb2:unionDefaultGraph" ; ja:cxtValue false .
:first a tdb2:DatasetTDB2 ; tdb2:location "--mem--" .
:second a tdb2:DatasetTDB2 ; tdb2:location "--mem--/second" ; tdb2:unionDefaultGraph true .
:third a tdb2:DatasetTDB2 ; tdb2:location "--mem--/third" .
:fourth a ja:RDFDataset ; ja:defaultGraph [ a ja:InfModel ; ja:baseModel [ a ja:MemoryModel ] ;
  ja:reasoner [ ja:reasonerURL <http://jena.hpl.hp.com/2003/RDFSExptRuleReasoner> ] ] .

[] a fuseki:Service ; fuseki:name "union-for-queries" ; fuseki:dataset :first ;
  fuseki:endpoint [ fuseki:operation fuseki:query ; ja:context :union ] ,
                  [ fuseki:operation fuseki:update ] .
[] a fuseki:Service ; fuseki:name "union-for-updates" ; fuseki:dataset :second ;
  fuseki:endpoint [ fuseki:operation fuseki:query ; ja:context :apart ] ,
                  [ fuseki:operation fuseki:update ] .
[] a fuseki:Service ; fuseki:name "reasoning" ; fuseki:dataset :fourth ;
  fuseki:endpoint [ fuseki:operation fuseki:query ] , [ fuseki:operation fuseki:update ] .
[] a fuseki:Service ; fuseki:name "read-only" ; fuseki:dataset :third ;
  fuseki:endpoint [ fuseki:operation fuseki:query ] .
"""

BLAZEGRAPH_TRIPLES = """
com.bigdata.journal.AbstractJournal.bufferMode=MemStore
com.bigdata.rdf.sail.truthMaintenance=false
com.bigdata.rdf.store.AbstractTripleStore.quads=false
com.bigdata.rdf.store.AbstractTripleStore.statementIdentifiers=false
com.bigdata.rdf.store.AbstractTripleStore.axiomsClass=com.bigdata.rdf.axioms.NoAxioms
"""

RDF4J_WITH_RDFS = """
PREFIX repository: <http://www.openrdf.org/config/repository#>
PREFIX stacked: <http://www.openrdf.org/config/repository/sail#>
PREFIX sail: <http://www.openrdf.org/config/sail#>
[] a repository:Repository ; repository:repositoryID "rdfs" ; repository:repositoryImpl [
  repository:repositoryType "openrdf:SailRepository" ;
  stacked:sailImpl [ sail:sailType "rdf4j:SchemaCachingRDFSInferencer" ;
                     sail:delegate [ sail:sailType "openrdf:MemoryStore" ] ] ] .
"""


class Service(Server):
    """An endpoint of a server that something else starts and stops."""

    def __init__(self, target, url, update_url=None):
        self.kind = self.target = target
        self.url, self.update_url, self.default_graph = url, update_url or url, None
        self.flags = ["--endpoint", url]


@contextlib.contextmanager
def serve(kind, jars, folder, arguments, path):
    """Runs a Java server, and gives its address."""
    subprocess.run([ROOT / "scripts/store", "install", kind], check=True)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = ["java", "-cp", CACHE / jars / "*", *(str(a).format(port=port) for a in arguments)]
    address = f"http://127.0.0.1:{port}"
    with (
        open(folder / "log", "wb") as log,
        subprocess.Popen(command, cwd=folder, stdout=log, stderr=log) as process,
    ):
        try:
            while not answers(address + path):
                assert process.poll() is None, (folder / "log").read_text()
                time.sleep(0.1)
            yield address
        finally:
            process.kill()


def answers(url):
    try:
        return bool(Service("", url).query("ASK {}"))
    except OSError:
        return False


def serve_odd_fuseki(folder):
    (folder / "services.ttl").write_text(FUSEKI_SERVICES)
    main = "org.apache.jena.fuseki.main.cmds.FusekiMainCmd"
    arguments = [main, "--localhost", "--quiet", "--port={port}", "--config=services.ttl"]
    return serve("fuseki", "fuseki-5.6.0", folder, arguments, "/read-only")


def serve_blazegraph_of_triples(folder):
    (folder / "store.properties").write_text(BLAZEGRAPH_TRIPLES)
    arguments = [ROOT / "scripts/stores/Blazegraph.java", "{port}"]
    return serve("blazegraph", "blazegraph-2.1.4", folder, arguments, "/sparql")


def with_rdfs(rdf4j):
    """A second repository of that server, which infers."""
    url = rdf4j.url.removesuffix("ds") + "rdfs"
    if not answers(url):
        headers = {"Content-Type": "text/turtle"}
        request = urllib.request.Request(url, RDF4J_WITH_RDFS.encode(), headers, method="PUT")
        urllib.request.urlopen(request, timeout=120).close()
    return Service("rdf4j", url, url + "/statements")


def text_of(request):
    """The SPARQL of a request that a proxy has got."""
    if "urlencoded" not in request.headers["Content-Type"]:
        return request.body.decode()
    return urllib.parse.parse_qsl(request.body.decode())[0][1]
