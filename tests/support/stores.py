"""The stores, behind one interface: load data, run a source, look at what is stored."""

import contextlib
import json
import os
import shutil
import subprocess
import urllib.error
import urllib.parse
import urllib.request

import rdflib

from support.programs import ROOT, output, sparqal, sparqalc
from support.rows import PROLOGUE, bag, rows_of

SERVERS = ["fuseki", "virtuoso", "oxigraph"]
# Most tests run on these only under `--all-stores`.
SAMPLED_SERVERS = ["fuseki-tdb2", "fuseki-6", "virtuoso-7.2.16", "rdf4j", "blazegraph"]
KINDS = ["embedded", *SERVERS, *SAMPLED_SERVERS]
UNAVAILABLE = 77  # The exit status of scripts/store.
# Their default graph is the union of all graphs. Virtuoso has none of its own besides.
UNION_TARGETS = ["virtuoso", "rdf4j", "blazegraph"]
DEFAULT_GRAPH = "urn:example:default"
FORM = "application/x-www-form-urlencoded; charset=UTF-8"
# Left to itself, each of ten Java servers would grow to a quarter of the machine's memory.
SMALL_HEAPS = {"JAVA_TOOL_OPTIONS": "-Xmx1500m", **os.environ}
# No test needs a store's files to outlive a power cut, and waiting for the disk is slow.
NO_SYNC = ["eatmydata"] if shutil.which("eatmydata") else []

rdflib.NORMALIZE_LITERALS = False


class Unavailable(Exception):
    """The store cannot be installed on this machine."""


class Embedded:
    kind = target = "embedded"
    shaping = ()
    keeps_long_integers = True  # Virtuoso makes a decimal of one beyond 32 bits.

    def __init__(self, folder):
        self.file = folder / "data.trig"
        self.flags = ["--data"]
        self.oracle = self

    def load(self, trig):
        self.file.write_text(PROLOGUE + trig, encoding="utf-8")
        self.load_files([self.file])

    def load_files(self, default, named=()):
        self.flags = [flag for path in named for flag in ("--named", path)] + ["--data", *default]

    def run(self, *arguments, answer_format="json", **options):
        return sparqal(*arguments, "--format", answer_format, *self.flags, **options)

    def unchanged(self):
        return contextlib.nullcontext()

    def restart(self):
        pass

    def rows(self, source, *flags):
        return rows_of(output(self.run(*flags, source=PROLOGUE + source)))


class Server(Embedded):
    def __init__(self, kind, folder, *arguments):
        self.kind, self.folder, self.arguments = kind, folder, arguments
        self.target = kind.partition("-")[0]
        self.oracle = Embedded(folder.parent)
        self.keeps_long_integers = self.oracle.keeps_long_integers = self.target != "virtuoso"
        self.start()

    def script(self, action, *arguments):
        command = [
            *NO_SYNC,
            ROOT / "scripts/store",
            action,
            self.kind,
            "--dir",
            self.folder,
            *arguments,
        ]
        process = subprocess.run(command, stdout=subprocess.PIPE, text=True, env=SMALL_HEAPS)
        if process.returncode == UNAVAILABLE:
            raise Unavailable(f"{self.kind} needs micromamba")
        process.check_returncode()
        return process.stdout.strip()

    def start(self):
        self.url = self.script("start", "--port", "0", *self.arguments)
        self.update_url = self.url.replace("/query", "/update")
        if self.target == "rdf4j":
            self.update_url += "/statements"
        self.choose_default_graph(has_named_graphs=False)

    def choose_default_graph(self, has_named_graphs):
        """Keeps the data's default graph apart from its named graphs."""
        needs_name = self.target == "virtuoso" or (
            has_named_graphs and self.target in UNION_TARGETS
        )
        self.default_graph = DEFAULT_GRAPH if needs_name else None
        self.flags = ["--endpoint", self.url]
        if self.default_graph:
            self.flags += ["--default-graph", self.default_graph]
        self.shaping = ["--target", self.target, *self.flags[2:]]

    def run(self, *arguments, **options):
        if self.kind == "fuseki":
            sparqalc(*arguments, **options)  # So that Fuseki's parser gets to see the whole plan.
        return super().run(*arguments, **options)

    @contextlib.contextmanager
    def unchanged(self):
        before = self.contents()
        yield
        assert self.contents() == before

    def stop(self):
        self.script("stop")

    def restart(self):
        self.stop()
        self.start()

    def revive(self):
        """Starts the store anew if it has crashed."""
        try:
            self.query("ASK {}")
        except OSError:
            self.restart()

    def post(self, url, form, accept="application/sparql-results+json"):
        headers = {"Accept": accept, "Content-Type": FORM}
        request = urllib.request.Request(url, urllib.parse.urlencode(form).encode(), headers)
        with urllib.request.urlopen(request, timeout=120) as response:
            return response.read().decode()

    def query(self, text):
        """The store's own answer, with nothing of ours in between."""
        dataset = {"default-graph-uri": self.default_graph} if self.default_graph else {}
        return self.post(self.url, {"query": text, **dataset})

    def update(self, text):
        self.post(self.update_url, {"update": text})

    def graphs(self):
        listing = self.post(self.url, {"query": "SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } }"})
        names = [row["g"][1] for row in rows_of(listing)]
        own = ("http://www.openlinksw.com/", "http://localhost:", "http://www.w3.org/ns/ldp#")
        return sorted(name for name in names if not name.startswith(own))

    def scratch_graphs(self):
        return [name for name in self.graphs() if name.startswith("urn:sparqal:")]

    def contents(self):
        """Enough to tell that nothing was lost or added: the graphs, and up to 10,000 quads."""
        graphs = self.graphs()
        if self.target == "virtuoso":
            patterns = [f"GRAPH <{name}> {{ ?s ?p ?o }}" for name in graphs]
        else:
            patterns = ["{ ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } }"]
        answers = [self.post(self.url, {"query": f"SELECT * {{ {p} }}"}) for p in patterns]
        return graphs, [bag(rows_of(answer)) for answer in answers]

    def clear(self):
        self.revive()
        self.choose_default_graph(has_named_graphs=False)
        if self.target != "virtuoso":
            return self.update("DROP SILENT ALL")
        for name in self.graphs():
            self.update(f"DEFINE sql:log-enable 3 DROP SILENT GRAPH <{name}>")

    def upload_url(self, graph):
        graph = graph or self.default_graph
        url, parameter = {
            "virtuoso": (f"{self.url}-graph-crud", "graph-uri"),
            "rdf4j": (f"{self.url}/rdf-graphs/service", "graph"),
            "blazegraph": (self.url, "context-uri"),
        }.get(self.target, (self.url.replace("/query", "/store"), "graph"))
        return f"{url}?{urllib.parse.urlencode({parameter: graph}) if graph else 'default'}"

    def upload(self, triples, graph):
        """Adds N-Triples."""
        if not triples.strip():
            return
        turtle = "text/turtle" + "; charset=UTF-8" * (self.target in ("rdf4j", "blazegraph"))
        request = urllib.request.Request(
            self.upload_url(graph), triples.encode(), {"Content-Type": turtle}
        )
        try:
            urllib.request.urlopen(request, timeout=120).close()
        except urllib.error.HTTPError as refusal:
            raise AssertionError(f"{self.kind} refused the data: {refusal.read()}") from None

    def load_graphs(self, graphs):
        """Each comes with its name, or with None for the default graph."""
        self.clear()
        self.choose_default_graph(has_named_graphs=any(name for _, name in graphs))
        for graph, name in graphs:
            self.upload(graph.serialize(format="nt"), name)

    def load(self, trig):
        dataset = rdflib.Dataset().parse(
            data=PROLOGUE + trig, format="trig", publicID="urn:x-rdflib:default"
        )
        graphs = [(graph, str(graph.identifier)) for graph in dataset.graphs()]
        self.load_graphs(
            [(g, None if name.startswith("urn:x-rdflib") else name) for g, name in graphs]
        )

    def load_files(self, default, named=()):
        files = [(path, None) for path in default] + [(path, path.as_uri()) for path in named]
        self.load_graphs(
            [(rdflib.Graph().parse(path, publicID=path.as_uri()), name) for path, name in files]
        )

    def parse_error(self, plan):
        """Why Fuseki's parser refuses a plan, or None. The plan is not run."""
        validator = self.url.removesuffix("/ds") + "/$/validate/update"
        form = {"update": plan, "languageSyntax": "SPARQL"}
        return json.loads(self.post(validator, form, "application/json")).get("errors")
