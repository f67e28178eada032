"""Where procedures run."""

import os
from collections.abc import Mapping, Sequence
from typing import IO, TYPE_CHECKING, Any, Literal, Self, TypeAlias, Unpack

from sparqal import _native
from sparqal.answer import Answer
from sparqal.calls import Watcher, call
from sparqal.errors import Error, UsageError
from sparqal.settings import Path, Shaping, count, input_of, listed, one_of, plan_settings
from sparqal.spelling import is_of

if TYPE_CHECKING:
    import rdflib

Data: TypeAlias = "Path | bytes | IO[Any] | rdflib.Graph"


def _add_data(settings: _native.StoreSettings, data: Any) -> None:
    if isinstance(data, str | os.PathLike):
        if isinstance(data, str) and "\n" in data:
            raise UsageError("a `str` in `data` is a path or a URL\nhint: pass RDF as `bytes`")
        settings.add_file(os.fsencode(data), False)
    elif isinstance(data, bytes):
        settings.add_text("<bytes>", data)
    elif hasattr(data, "read"):
        text = data.read()
        name = os.path.basename(str(getattr(data, "name", "<file>")))
        settings.add_text(name, text.encode() if isinstance(text, str) else text)
    elif is_of(data, "rdflib", "Graph"):
        from sparqal.graphs import n_quads_of

        settings.add_text("<rdflib graph>.nq", n_quads_of(data))
    elif isinstance(data, Answer) or not hasattr(data, "__iter__"):
        raise UsageError(f"`data` takes paths, URLs, bytes and rdflib graphs, not {type(data)}")
    else:
        for part in data:
            _add_data(settings, part)


def _bytes_in(memory: int | str | None) -> int:
    if memory is None:
        # Python's own objects need room too.
        return _native.default_memory_limit() // 2
    if size := _native.read_size(str(memory)):
        return size
    raise UsageError(f"`memory` takes a size such as '500M' or '4G', not {memory!r}")


class Store:
    """The embedded store with `data` in it, a server at `endpoint`, or one to `read_from`.

    Data is loaded once, for any number of runs, also from several threads at once. The other
    keywords are as the flags of `sparqal`.
    """

    def __init__(
        self,
        data: "Data | Sequence[Data] | None" = None,
        *,
        endpoint: str | None = None,
        read_from: str | None = None,
        named: Path | Sequence[Path] = (),
        default_graph: str | None = None,
        strict: bool = False,
        fetch_contexts: bool = False,
        threads: int | None = None,
        memory: int | str | None = None,
        update_endpoint: str | None = None,
        auth: Literal["basic", "digest", "bearer", "sigv4"] | None = None,
        headers: Mapping[str, str] | None = None,
        contact: str | None = None,
        cacert: Path | None = None,
        progress: Watcher | None = None,
    ) -> None:
        if (data is not None or bool(named)) + (endpoint is not None) + (read_from is not None) > 1:
            raise UsageError("a store takes only one of `data`, `endpoint` and `read_from`")
        if "" in (endpoint, read_from):
            raise UsageError("the store's URL is empty")
        settings = _native.StoreSettings()
        _add_data(settings, () if data is None else data)
        for path in listed("named", named):
            settings.add_file(os.fsencode(path), True)
        settings.endpoint, settings.read_from = str(endpoint or ""), str(read_from or "")
        settings.strict, settings.fetch_contexts = strict, fetch_contexts
        settings.threads = 0 if threads is None else count("threads", threads, 1024)
        settings.memory = _bytes_in(memory)
        settings.update_endpoint = str(update_endpoint or "")
        settings.auth = one_of("auth", auth, ["basic", "digest", "bearer", "sigv4"])
        settings.headers = [f"{name}: {value}" for name, value in (headers or {}).items()]
        settings.contact, settings.cacert = contact or "", os.fspath(cacert or "")
        self._default_graph = default_graph
        self._workspace: _native.Workspace | None = call(
            lambda control: _native.Workspace.open(settings, control), progress
        )
        self.target: str = self._workspace.target
        """The kind of store, as `compile` takes it."""

    def run(
        self,
        source: Path,
        *,
        timeout: float | None = None,
        max_rounds: int = 100_000,
        overwrite: bool = False,
        batch_size: int = 1000,
        jobs: int = 1,
        report: bool = False,
        progress: Watcher | None = None,
        **shaping: Unpack[Shaping],
    ) -> Answer:
        """Runs a source or a plan, which is its text or its path.

        `params` has a value for each `PARAM`, and `tables` the rows that variables start with.
        With `report`, the answer has a `page`. `progress` is called ten times a second. Ctrl-C
        stops the run and drops its scratch graphs.
        """
        workspace = self._workspace
        if workspace is None:
            raise UsageError("this store is closed")
        if timeout is not None and not timeout > 0:
            raise UsageError(f"`timeout` takes a number of seconds above 0, not {timeout!r}")
        shaping.setdefault("default_graph", self._default_graph)
        given, plan = input_of(source), plan_settings(shaping)
        plan.shows_all = bool(report)
        settings = _native.RunSettings(
            count("max_rounds", max_rounds),
            bool(overwrite),
            count("batch_size", batch_size),
            count("jobs", jobs, 64),
        )
        outcome = _native.Outcome()
        try:
            call(
                lambda control: workspace.run(given, plan, settings, timeout, control, outcome),
                progress,
            )
        except Error as error:
            error.page = outcome.page
            raise error.with_traceback(None) from None
        return Answer(outcome)

    def close(self) -> None:
        """Frees the data now. Answers stay readable."""
        self._workspace = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<sparqal.Store: {self.target if self._workspace else 'closed'}>"
