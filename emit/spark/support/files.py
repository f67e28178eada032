"""Files on any file system that Spark knows. A path is the text of a full Hadoop path."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from pyspark.sql import SparkSession

from .failure import ExitStatus, Failure, root_cause


@dataclass(frozen=True, order=True)
class FileEntry:
    path: str
    is_folder: bool
    size: int
    modified: int

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2]


def beside(path: str, name: str) -> str:
    return f"{path.rpartition('/')[0]}/{name}"


def shown_path(path: str) -> str:
    return path.removeprefix("file:")


def file_options(path: str) -> dict[str, str]:
    """For Spark's readers and writers: no globs, no `_SUCCESS`, and no `.crc` beside each file."""
    options = {
        "__globPaths__": "false",
        "mapreduce.fileoutputcommitter.marksuccessfuljobs": "false",
    }
    if path.startswith("file:"):
        options["fs.file.impl"] = "org.apache.hadoop.fs.RawLocalFileSystem"
        options["fs.file.impl.disable.cache"] = "true"
    return options


@contextmanager
def blaming(path: str, status: ExitStatus) -> Iterator[None]:
    """Makes an error of the file system a failure that names the path."""
    try:
        yield
    except Failure:
        raise
    except Exception as error:
        raise Failure(status, root_cause(error), shown_path(path)) from error


class Files:
    def __init__(self, spark: SparkSession) -> None:
        jvm: Any = spark._jvm
        self._path = jvm.org.apache.hadoop.fs.Path
        self._file = jvm.java.io.File
        self._configuration = spark._jsparkSession.sessionState().newHadoopConf()

    def full_path(self, text: str) -> str:
        path = self._path(text)
        return str(path.getFileSystem(self._configuration).makeQualified(path).toString())

    def real_path(self, path: str) -> str:
        """The same for all paths that links lead to one file."""
        if not path.startswith("file:"):
            return path
        return f"file:{self._file(shown_path(path)).getCanonicalPath()}"

    def is_pipe(self, entry: FileEntry) -> bool:
        is_suspect = entry.path.startswith("file:") and not entry.is_folder and not entry.size
        return is_suspect and not self._file(shown_path(entry.path)).isFile()

    def find(self, path: str) -> FileEntry | None:
        system, at = self._locate(path)
        return self._entry(system.getFileStatus(at)) if system.exists(at) else None

    def glob(self, pattern: str) -> list[FileEntry]:
        system, at = self._locate(pattern)
        return sorted(map(self._entry, system.globStatus(at) or []))

    def members(self, folder: str) -> list[FileEntry]:
        system, at = self._locate(folder)
        return sorted(map(self._entry, system.listStatus(at)))

    def make_folder(self, path: str) -> None:
        system, at = self._locate(path)
        if not system.mkdirs(at):
            raise Failure(ExitStatus.USAGE, "cannot make this folder", shown_path(path))

    def read(self, path: str) -> bytes:
        system, at = self._locate(path)
        stream = system.open(at)
        try:
            return bytes(stream.readAllBytes())
        finally:
            stream.close()

    def write(self, path: str, text: str) -> None:
        system, at = self._locate(path)
        stream = system.create(at)
        try:
            stream.write(text.encode())
        finally:
            stream.close()

    def rename(self, path: str, to: str) -> None:
        system, at = self._locate(path)
        if not system.rename(at, self._path(to)):
            raise Failure(ExitStatus.FAILED, f"cannot rename to {shown_path(to)}", shown_path(path))

    def delete(self, path: str) -> None:
        system, at = self._locate(path)
        system.delete(at, True)

    def _locate(self, path: str) -> tuple[Any, Any]:
        at = self._path(path)
        system = at.getFileSystem(self._configuration)
        return system.getRawFileSystem() if path.startswith("file:") else system, at

    @staticmethod
    def _entry(status: Any) -> FileEntry:
        path = status.getPath().toString()
        return FileEntry(path, status.isDirectory(), status.getLen(), status.getModificationTime())
