"""Spark jobs whose procedure is written by hand, to test the support code by itself."""

import functools
import json
import textwrap
from dataclasses import dataclass

from support.programs import output as printed
from support.programs import sparqalc

JOB = """\
{support}
from pathlib import Path

def procedure(job):
    spark, here = SparkSession.active(), Path(__file__).parent
{body}

sys.exit(main(procedure, source="test.rq", digest={digest!r}))
"""


@functools.cache
def support_code():
    """A compiled job that can add, without its last lines."""
    source = "SELECT (?o + ?o AS ?sum) { ?s ?p ?o }"
    return printed(sparqalc("--target", "spark", source=source)).rpartition("if __name__")[0]


@dataclass
class Outcome:
    status: int
    said: str
    answer: str | None

    @property
    def rows(self):
        assert self.status == 0, self.said
        return self.answer.split("\n")[1:-1]


class WrittenJobs:
    """Runs jobs in the shared session. `place` holds nothing but what they leave."""

    def __init__(self, spark, folder):
        self.spark, self.folder, self.place = spark, folder, folder / "place"
        self.place.mkdir()
        self.answer = self.place / "answer.tsv"
        self.job = folder / "job.py"

    def write(self, body, digest="0"):
        body = textwrap.indent(textwrap.dedent(body), "    ")
        self.job.write_text(JOB.format(support=support_code(), body=body, digest=digest), "utf-8")
        return self.job

    def run(self, body, *flags, output="answer.tsv", digest="0", settings=None):
        """A single file of output is read, and taken away."""
        flags += ("--output", self.place / output) if output else ()
        process = self.spark.submit(self.write(body, digest), *flags, settings=settings)
        assert "Traceback" not in process.stderr and "\tat " not in process.stderr
        answer = None
        if process.returncode == 0 and output and (self.place / output).is_file():
            answer = (self.place / output).read_bytes().decode()
            (self.place / output).unlink()
        return Outcome(process.returncode, process.stderr, answer)

    def file(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def left(self):
        return sorted(path.name for path in self.place.iterdir())


def events_in(path):
    """The whole lines of a file of JSON that may still be growing."""
    lines = path.read_text().split("\n")[:-1] if path.exists() else []
    return list(map(json.loads, lines))
