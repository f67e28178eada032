"""Where the answer and saved data go. Each is written beside its place, and then renamed."""

import re
from collections.abc import Iterable

from pyspark.sql import SparkSession

from .failure import ExitStatus, Failure
from .files import Files, beside, blaming, file_options, shown_path

# What the folder of an answer or of saved data may hold.
WRITTEN_BY_A_JOB = re.compile(r"\.?part-\d+-.*|\.?_SUCCESS.*|predicates|sparqal-data\.json")


class Target:
    def __init__(self, files: Files, path: str, overwrite: bool) -> None:
        with blaming(path, ExitStatus.USAGE):
            self.path = files.full_path(path)
        self.draft = beside(self.path, f".{self.path.rpartition('/')[2]}.sparqal-draft")
        self._files = files
        self._overwrite = overwrite

    def check(self) -> None:
        """Refuses a place that is taken."""
        place = shown_path(self.path)
        with blaming(self.path, ExitStatus.USAGE):
            found = self._files.find(self.path)
            members = self._files.members(self.path) if found and found.is_folder else []
        if found and self._files.is_pipe(found):
            raise Failure(ExitStatus.USAGE, "Spark cannot write to a pipe or a device", place)
        if not all(WRITTEN_BY_A_JOB.fullmatch(member.name) for member in members):
            message = "this folder holds files that no job wrote"
            raise Failure(ExitStatus.USAGE, message, place, hint="name a new one")
        if found and not self._overwrite:
            hint = "`--overwrite` replaces it"
            raise Failure(ExitStatus.USAGE, "this exists already", place, hint=hint)

    def begin(self) -> None:
        """Shows that the place can be written to, and clears what a killed job left there."""
        with blaming(self.path, ExitStatus.USAGE):
            self.discard()
            self._files.make_folder(self.draft)

    def publish(self, written: str) -> None:
        """Moves a file or folder from inside the draft to its place."""
        self.check()
        if self._files.find(self.path):
            self._files.rename(self.path, f"{self.draft}/replaced")
        self._files.rename(written, self.path)

    def discard(self) -> None:
        self._files.delete(self.draft)


def refuse_overlaps(files: Files, written: dict[str, str], read: Iterable[str]) -> None:
    """No path that the job writes, given by its flag, may be, hold or lie in another of the job."""
    paths = [(flag, files.real_path(path).rstrip("/") + "/") for flag, path in written.items()]
    paths += [("--data", files.real_path(path).rstrip("/") + "/") for path in read]
    for index, (flag, path) in enumerate(paths[: len(written)]):
        for other_flag, other in paths[index + 1 :]:
            if path.startswith(other) or other.startswith(path):
                message = f"`{flag}` and `{other_flag}` overlap"
                hint = "give each a place of its own, with neither inside the other"
                raise Failure(ExitStatus.USAGE, message, shown_path(written[flag]), hint=hint)


def refuse_unshared(spark: SparkSession, files: Files, probe: str, place: str) -> None:
    """Workers on other machines would each write to a disk of their own, and rows would be lost."""
    if not probe.startswith("file:") or str(spark.sparkContext.master).startswith("local"):
        return
    files.write(probe, "probe")
    probes = [probe] * spark.sparkContext.defaultParallelism
    try:
        spark.read.options(**file_options(probe)).text(probes).collect()
    except Exception as error:
        if "FAILED_READ_FILE" not in str(error):
            raise
        message = "the workers do not see this place"
        hint = "name one that all machines share, as on HDFS, S3 or NFS"
        raise Failure(ExitStatus.USAGE, message, shown_path(place), hint=hint) from error
