"""The work folder: the tables' files and, under `--work`, the state that a job goes on from."""

import json
import re
import time
import uuid
from dataclasses import asdict, dataclass, field

from .failure import ExitStatus, Failure
from .files import Files, blaming, shown_path

# All that a job puts into the folder is named so, by its run and a serial number.
WORK_ENTRY = re.compile(r"sparqal-[0-9a-f]{8}-(\d+)(\.json|\.draft)?")


@dataclass
class StoredTable:
    columns: dict[str, str]  # The type of each.
    segments: list[tuple[str, int]]  # Entries of the work folder, and how many rows each has.
    by: list[str] = field(default_factory=list)  # Its first segment has buckets by these columns.
    buckets: int = 1

    @property
    def rows(self) -> int:
        return sum(rows for _, rows in self.segments)


@dataclass
class JobState:
    digest: str
    data_identity: str
    started: str = field(default_factory=lambda: time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime()))
    data_entry: str = ""
    tables: dict[str, StoredTable] = field(default_factory=dict)
    results: list[int] = field(default_factory=list)  # One for each step that is done.
    position: str = ""

    def entries(self) -> set[str]:
        segments = {entry for table in self.tables.values() for entry, _ in table.segments}
        return segments | {self.data_entry}


class WorkFolder:
    def __init__(self, files: Files, path: str, is_lasting: bool, state: JobState) -> None:
        """Takes up the folder's own state in place of `state`, if it has one. Writes nothing."""
        self.path = path
        self.state = state
        self._files = files
        self._is_lasting = is_lasting
        self._run = uuid.uuid4().hex[:8]
        self._saved: set[str] = set()  # The last state's file, and what it refers to.
        with blaming(path, ExitStatus.USAGE):
            found = files.find(path)
            names = [member.name for member in files.members(path)] if found else []
        self._is_new = not found
        ours = {name: int(match[1]) for name in names if (match := WORK_ENTRY.fullmatch(name))}
        self._entries = set(ours)
        self._serial = max(ours.values(), default=0)
        if states := [name for name in ours if name.endswith(".json")]:
            self._take_up(max(states, key=ours.__getitem__))
        elif len(names) > len(ours):
            raise self._refusal("this is not an empty folder, and holds no job's state")

    def begin(self) -> None:
        with blaming(self.path, ExitStatus.USAGE):
            self._files.make_folder(self.path)
            self.sweep()

    def new_entry(self, ending: str = "") -> str:
        self._serial += 1
        entry = f"sparqal-{self._run}-{self._serial}{ending}"
        self._entries.add(entry)
        return entry

    def save(self, position: str) -> None:
        """The old state and its files go only once the new state is in place."""
        if not self._is_lasting:
            return
        self.state.position = position
        draft, entry = self.new_entry(".draft"), self.new_entry(".json")
        self._files.write(f"{self.path}/{draft}", json.dumps(asdict(self.state)))
        self._files.rename(f"{self.path}/{draft}", f"{self.path}/{entry}")
        self._entries.remove(draft)
        self._saved = self.state.entries() | {entry}
        self.sweep()

    def sweep(self) -> None:
        """Deletes what neither the tables nor the saved state refer to."""
        self._delete(self._entries - self._saved - self.state.entries())

    def close(self, is_finished: bool) -> None:
        """Leaves only the saved state of a job that can go on."""
        kept = set() if is_finished else self._saved
        names = {member.name for member in self._files.members(self.path)}
        ours = set(filter(WORK_ENTRY.fullmatch, names))
        self._delete(ours - kept)
        if self._is_new and not kept and names == ours:
            self._files.delete(self.path)

    def _delete(self, entries: set[str]) -> None:
        # States go first, so that none is ever left without its files.
        for entry in sorted(entries, key=lambda entry: not entry.endswith(".json")):
            self._files.delete(f"{self.path}/{entry}")
        self._entries -= entries

    def _take_up(self, entry: str) -> None:
        try:
            state = JobState(**(facts := json.loads(self._files.read(f"{self.path}/{entry}"))))
            state.tables = {name: StoredTable(**table) for name, table in facts["tables"].items()}
        except (ValueError, KeyError, TypeError) as error:
            raise self._refusal("the state in this folder is damaged") from error
        if state.digest != self.state.digest:
            raise self._refusal("this folder holds the state of another job")
        if state.data_identity != self.state.data_identity:
            raise self._refusal("this folder holds the state of a job on other data")
        if state.entries() - self._entries - {""}:
            raise self._refusal("files of the state in this folder are missing")
        self.state = state
        self._saved = state.entries() | {entry}

    def _refusal(self, message: str) -> Failure:
        hint = "to start afresh, give `--work` a new or empty folder"
        return Failure(ExitStatus.USAGE, message, shown_path(self.path), hint=hint)
