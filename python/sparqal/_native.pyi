from typing import Any, Literal, Protocol

version: str

class Failure(Exception):
    args: tuple[int, str, str, str, str]  # Status, whole text, place, message and hint.

class Control:
    def cancel(self) -> None: ...
    def is_on_store(self) -> bool: ...
    def progress(self) -> tuple[str, int, int]: ...
    def take_warnings(self) -> list[str]: ...

class Input:
    @staticmethod
    def of_text(text: bytes, /) -> Input: ...
    @staticmethod
    def of_file(path: bytes, /) -> Input: ...

class StoreSettings:
    strict: bool
    fetch_contexts: bool
    endpoint: str
    update_endpoint: str
    read_from: str
    auth: str
    headers: list[str]
    contact: str
    cacert: str
    threads: int
    memory: int | None
    def add_file(self, path: bytes, is_named: bool, /) -> None: ...
    def add_text(self, name: str, text: bytes, /) -> None: ...

class PlanSettings:
    target: str
    strategy: str
    level: str
    default_graph: str
    base: str
    unroll: int | None
    params: list[str]
    prefixes: list[str]
    no_pass: list[str]
    into: str
    shows_all: bool
    allow_unproven: bool
    def add_table(self, name: str, columns: list[str], rows: list[list[str]], /) -> None: ...
    def add_table_file(self, name: str, path: bytes, control: Control, /) -> None: ...

class RunSettings:
    def __init__(self, max_rounds: int, overwrite: bool, batch_size: int, jobs: int, /) -> None: ...

class Maker(Protocol):
    def iri(self, text: str, /) -> object: ...
    def blank(self, label: str, /) -> object: ...
    def literal(self, text: str, datatype: str, language: str, /) -> object: ...

class Outcome:
    form: Literal["rows", "graph", "boolean", "nothing"]
    truth: bool
    page: str | None
    # These are only for rows and graphs.
    def columns(self) -> list[str]: ...
    def size(self) -> int: ...
    def first_rows_as_text(self, count: int, /) -> list[list[str]]: ...
    def values(
        self, start: int, stop: int, maker: Maker, is_exact: bool, /
    ) -> list[tuple[Any, ...]]: ...

class Workspace:
    target: str
    @staticmethod
    def open(settings: StoreSettings, control: Control, /) -> Workspace: ...
    def run(
        self,
        source: Input,
        plan: PlanSettings,
        settings: RunSettings,
        timeout: float | None,
        control: Control,
        outcome: Outcome,
        /,
    ) -> None: ...

def compile(source: Input, settings: PlanSettings, emit: str, control: Control, /) -> str: ...
def target_names(with_spark: bool, /) -> list[str]: ...
def is_valid_iri(text: str, /) -> bool: ...
def read_size(text: str, /) -> int | None: ...
def default_memory_limit() -> int: ...
