"""Spark jobs whose procedure is written by hand, to test the support code by itself."""

import json
import shutil
import textwrap
from dataclasses import dataclass

from support.programs import ROOT

JOB = """\
import sys
sys.path.insert(0, {folder!r})
from job_support.data import Quads, Triples
from job_support.main import main
sys.path.pop(0)
from pathlib import Path
from pyspark.sql import SparkSession

def procedure(job):
    spark, here = SparkSession.active(), Path(__file__).parent
{body}

sys.exit(main(procedure, source="test.rq", digest={digest!r}))
"""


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
        shutil.copytree(ROOT / "emit/spark/support", folder / "job_support")

    def write(self, body, digest="0"):
        body = textwrap.indent(textwrap.dedent(body), "    ")
        self.job.write_text(JOB.format(folder=str(self.folder), body=body, digest=digest))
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
