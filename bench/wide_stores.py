"""Stores that hold one file after another."""

import contextlib
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

import graphs
import tasks
from measure import BIN, Command, Measurement, Store, measure, run_once
from support.stores import Server
from triples import file_of

# The tests' support turns the verifier on, and its time is not the compiler's.
del os.environ["SPARQAL_VERIFY"]

WARM_UP_CAP = 60


class ReusedStore(Store):
    """The embedded store, which reads its file in each run."""

    def __init__(self, kind: str) -> None:
        super().__init__(kind, Path(os.devnull))

    def load(self, data: Path) -> None:
        self.data = data


class ReusedServer(ReusedStore):
    def __init__(self, kind: str, server: Server) -> None:
        super().__init__(kind)
        self.server, self.url = server, server.url

    def load(self, data: Path) -> None:
        self.data = data
        self.server.clear()
        self.server.upload(data.read_text(), None)

    def start(self) -> None:
        data = self.data
        self.server.restart()
        self.url = self.server.url
        self.warm_up()
        self.load(data)

    def warm_up(self) -> None:
        """Java compiles the code of a server only once it has run for a while."""
        if not self.kind.startswith("fuseki"):
            return
        graph = graphs.heavy_tailed("warm-up", 500, 2200)
        self.load(file_of(graph))
        for task in tasks.MAIN:
            source = self.server.folder / "warm-up.rq"
            source.write_text(task.source)
            run_once([BIN / "sparqal", source, *task.parameters(graph), *self.flags], WARM_UP_CAP)

    def measure(self, arguments: Command, cap: float) -> Measurement:
        """A server that is still at work, or has crashed, starts anew."""
        result = measure([BIN / "sparqal", *arguments, *self.flags], cap)
        if result.failure == "capped" or (result.failure and not self._answers()):
            self.start()
        return result

    def _answers(self) -> bool:
        try:
            self.server.query("ASK {}")
        except OSError:
            return False
        return True


@contextlib.contextmanager
def opened(kind: str) -> Iterator[ReusedStore]:
    if kind == "embedded":
        yield ReusedStore(kind)
        return
    with tempfile.TemporaryDirectory() as folder:
        server = Server(kind, Path(folder, "store"))
        try:
            store = ReusedServer(kind, server)
            store.warm_up()
            yield store
        finally:
            server.stop()
