"""A job from its command line to its exit status."""

import time
import uuid
from collections.abc import Callable, Sequence
from contextlib import ExitStack

from pyspark.sql import SparkSession

from .answers import Answers, not_a_graph
from .data import Data, fitting_buckets
from .failure import ExitStatus, Failure, spark_failure
from .files import Files, beside, blaming
from .inputs import Inputs
from .job import Job
from .loading import Loader
from .options import Options, parse_options
from .progress import Progress
from .session import SessionSettings, job_session
from .statements import Statements
from .tables import Tables
from .targets import Target, refuse_overlaps, refuse_unshared
from .watchdog import Watchdog
from .work import JobState, WorkFolder


class JobRun:
    def __init__(
        self, spark: SparkSession, options: Options, progress: Progress, digest: str
    ) -> None:
        """Refuses all that can be refused before any work is done. Writes nothing."""
        self._spark, self._options, self._progress = spark, options, progress
        self._files = files = Files(spark)
        self._inputs = Inputs(files, options.data, progress)
        given = {"--output": options.output, "--save-data": options.save_data}
        self._targets = {
            flag: Target(files, path, options.overwrite) for flag, path in given.items() if path
        }
        written = {flag: target.path for flag, target in self._targets.items()}
        work = beside(next(iter(written.values())), f".sparqal-work-{uuid.uuid4().hex[:8]}")
        if options.work:
            with blaming(options.work, ExitStatus.USAGE):
                work = written["--work"] = files.full_path(options.work)
        refuse_overlaps(files, written, self._inputs.roots)
        state = JobState(digest, self._inputs.identity)
        self._work = WorkFolder(files, work, bool(options.work), state)
        self._loader = Loader(Data(spark, files), files, self._inputs, self._work)
        if output := self._targets.get("--output"):
            output.check()
        if saving := self._targets.get("--save-data"):
            self._loader.prepare_saving(saving)

    def run(
        self, procedure: Callable[[Job], None], settings: SessionSettings, watchdog: Watchdog
    ) -> None:
        with ExitStack() as cleanup:
            for target in self._targets.values():
                target.begin()
                cleanup.callback(target.discard)
            self._work.begin()
            cleanup.push(lambda error, *_: self._work.close(is_finished=error is None))
            try:
                self._probe_workers()
                settings.fit(self._inputs.text_bytes, self._partitions())
                self._perform(procedure, watchdog, cleanup)
            except Exception as error:
                watchdog.wait_for_tasks()
                if not isinstance(error, Failure):
                    watchdog.check()
                raise

    def _probe_workers(self) -> None:
        for target in self._targets.values():
            refuse_unshared(self._spark, self._files, f"{target.draft}/probe", target.path)
        if self._options.work:
            probe = f"{self._work.path}/{self._work.new_entry()}"
            refuse_unshared(self._spark, self._files, probe, self._work.path)

    def _partitions(self) -> int:
        """As many as the data has buckets, so that no join need move it, if that uses all cores."""
        buckets = fitting_buckets(self._spark, self._inputs.text_bytes)
        cores = self._spark.sparkContext.defaultParallelism
        saved = self._inputs.sole_saved
        return saved.buckets if saved and saved.buckets >= cores else max(buckets, cores)

    def _buckets(self) -> int:
        """Of stored tables. For little data, more than one would only cost time."""
        is_little = fitting_buckets(self._spark, self._inputs.text_bytes) == 1
        return 1 if is_little else int(self._spark.conf.get("spark.sql.shuffle.partitions") or 1)

    def _perform(
        self, procedure: Callable[[Job], None], watchdog: Watchdog, cleanup: ExitStack
    ) -> None:
        if saving := self._targets.get("--save-data"):
            self._loader.save(saving)
        if output := self._targets.get("--output"):
            tables = Tables(self._spark, self._work, self._buckets())
            cleanup.callback(tables.drop_views)
            job = Job(
                self._loader,
                tables,
                Statements(self._spark, watchdog, self._work.state.started),
                Answers(self._files, output, self._options),
                self._work,
                watchdog,
                self._progress,
                self._options.max_rounds,
            )
            procedure(job)


def main(
    procedure: Callable[[Job], None], source: str, digest: str, argv: Sequence[str] | None = None
) -> int:
    started, progress = time.monotonic(), Progress(source)
    try:
        options = parse_options(source, argv)
        if options.events:
            progress.send_to(options.events)
        options.check()
        # `Job.select` would find this out too, but only after all the work.
        answers_a_table = {"select", "ask"} & set(procedure.__code__.co_names)
        if options.output_format == "ntriples" and answers_a_table:
            raise not_a_graph()
        with job_session(source) as (spark, settings):
            watchdog = Watchdog(spark, options.timeout, started)
            with watchdog.watching():
                JobRun(spark, options, progress, digest).run(procedure, settings, watchdog)
        return 0
    except Failure as error:
        failure = error
    except KeyboardInterrupt:
        failure = Failure(ExitStatus.INTERRUPTED, "interrupted")
    except Exception as error:
        failure = spark_failure(error)
    progress.fail(failure)
    return int(failure.status)
