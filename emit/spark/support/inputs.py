"""What `--data` names: files of text, and folders that `--save-data` wrote.

Spark is given each file by name, since it would pass over some files of a folder in silence.
"""

import hashlib
import json
import re
from dataclasses import dataclass

from .failure import ExitStatus, Failure, printable
from .files import FileEntry, Files, blaming, shown_path
from .progress import Progress

SAVED_FORMAT = 1
SAVED_MARK = "sparqal-data.json"

HIDDEN_FROM_SPARK = re.compile(r"[._].*|.*\._COPYING_")
LEFT_BY_TOOLS = re.compile(r"_SUCCESS|_(started|committed)_\d+|\..*\.crc|\.DS_Store|__MACOSX")
NOT_DATA = re.compile(
    r"\..*|_temporary|.*(~|\.(md|bak|old|orig|swp|tmp|part|crdownload|_COPYING_))"
)


@dataclass(frozen=True)
class SavedData:
    folder: str
    identity: str
    buckets: int
    text_bytes: int

    def mark(self) -> str:
        facts = {"identity": self.identity, "buckets": self.buckets, "text_bytes": self.text_bytes}
        return json.dumps({"format": SAVED_FORMAT, **facts}) + "\n"


def saved_data_in(files: Files, folder: str) -> SavedData | None:
    mark = f"{folder}/{SAVED_MARK}"
    if not files.find(mark):
        return None
    try:
        facts = json.loads(files.read(mark))
        if facts["format"] > SAVED_FORMAT:
            raise Failure(
                ExitStatus.REFUSED,
                f"this data was saved in format {facts['format']}, "
                f"and this job reads format {SAVED_FORMAT}",
                shown_path(folder),
                hint="compile the job with a later `sparqalc`",
            )
        return SavedData(folder, facts["identity"], int(facts["buckets"]), int(facts["text_bytes"]))
    except (ValueError, KeyError, TypeError) as error:
        raise Failure(ExitStatus.REFUSED, "this file is damaged", shown_path(mark)) from error


def first_and_count(paths: list[str]) -> str:
    more = f" and {len(paths) - 1} more" if paths[1:] else ""
    return f"`{printable(shown_path(paths[0]))}`{more}"


class Inputs:
    def __init__(self, files: Files, patterns: list[str], progress: Progress) -> None:
        self.roots: list[str] = []
        self.texts: list[FileEntry] = []
        self.saved: list[SavedData] = []
        self._files = files
        self._skipped: list[str] = []
        self._seen: set[str] = set()
        for pattern in patterns:
            with blaming(pattern, ExitStatus.REFUSED):
                self._add_matches(pattern)
        if self._skipped:
            progress.warn(f"skipped {first_and_count(self._skipped)}, as hidden or not data")
        if empty := [text.path for text in self.texts if not text.size]:
            progress.warn(f"there is nothing in {first_and_count(empty)}")

    @property
    def identity(self) -> str:
        texts = sorted((text.path, text.size, text.modified) for text in self.texts)
        saved = sorted(each.identity for each in self.saved)
        return hashlib.sha256(json.dumps([texts, saved]).encode()).hexdigest()

    @property
    def sole_saved(self) -> SavedData | None:
        return self.saved[0] if len(self.saved) == 1 and not self.texts else None

    @property
    def text_bytes(self) -> int:
        """About how large all the data is, as plain text."""
        packed = (".gz", ".bz2", ".zst")
        texts = sum(text.size * (12 if text.name.endswith(packed) else 1) for text in self.texts)
        return texts + sum(each.text_bytes for each in self.saved)

    def _add_matches(self, pattern: str) -> None:
        path = self._files.full_path(pattern)
        named = self._files.find(path)
        matches = [named] if named else self._files.glob(path)
        if not matches:
            raise Failure(ExitStatus.REFUSED, "there is no such file or folder", pattern)
        self.roots += [match.path for match in matches]
        if not sum(self._add(match) if named else self._add_member(match) for match in matches):
            raise Failure(ExitStatus.REFUSED, "there is no file of data here", pattern)

    def _add_member(self, entry: FileEntry) -> bool:
        if LEFT_BY_TOOLS.fullmatch(entry.name):
            return False
        if NOT_DATA.fullmatch(entry.name):
            self._skipped.append(entry.path)
            return False
        return self._add(entry)

    def _add(self, entry: FileEntry) -> bool:
        """Says whether there is data at the entry. What is named twice is read once."""
        real_path, place = self._files.real_path(entry.path), shown_path(entry.path)
        if real_path in self._seen:
            return True
        self._seen.add(real_path)
        if entry.is_folder:
            if saved := saved_data_in(self._files, entry.path):
                self.saved.append(saved)
                return True
            return sum(map(self._add_member, self._files.members(entry.path))) > 0
        if HIDDEN_FROM_SPARK.fullmatch(entry.name):
            message = "Spark does not read a file whose name begins with `_` or `.`"
            raise Failure(ExitStatus.REFUSED, message, place, hint="rename it")
        if entry.size < 0 or self._files.is_pipe(entry):
            message = "Spark reads only files, not a pipe or a stream"
            raise Failure(ExitStatus.REFUSED, message, place, hint="save it as a file first")
        self.texts.append(entry)
        return True
