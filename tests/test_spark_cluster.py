"""Jobs under the real spark-submit: on a cluster that loses a worker, and killed from outside."""

import contextlib
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

from support.programs import ROOT, output, sparqalc
from support.spark import REAL_SUBMIT
from support.written_jobs import WrittenJobs, events_in

# Java's first compiler alone is quicker over so short a run.
ENVIRONMENT = {
    **os.environ,
    "JAVA_TOOL_OPTIONS": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
    "PATH": f"{REAL_SUBMIT.parent}{os.pathsep}{os.environ['PATH']}",
    "SPARK_LOCAL_IP": "127.0.0.1",
}
DEPTH = 4
# A binary tree, and an edge that is not reached.
EDGES = [(node // 2, node) for node in range(2, 2 ** (DEPTH + 1))] + [(0, 1)]
REACHED = ["?v", *sorted(f"<e:{node}>" for node in range(1, 2 ** (DEPTH + 1)))]
REACH = """
LET seen = (SELECT (<e:1> AS ?v) {});
DO (
  LET seen = (
    SELECT DISTINCT ?v { { QVALUES(seen) } UNION { SELECT (?w AS ?v) { QVALUES(seen) ?v <e:edge> ?w } } }
  );
) UNTIL (FIXPOINT(seen));
RETURN(seen);
"""


class Reach:
    """The job, its data, and the folder in which it is started."""

    def __init__(self, folder):
        self.jobs = WrittenJobs(None, folder)
        self.place, self.events, self.log = self.jobs.place, folder / "events", folder / "log"
        data = self.jobs.file("tree.nt", "".join(f"<e:{s}> <e:edge> <e:{o}> .\n" for s, o in EDGES))
        output(sparqalc("--target", "spark", "-o", self.jobs.job, source=REACH))
        self.arguments = [self.jobs.job, "--data", data, "--events", self.events]

    @contextlib.contextmanager
    def submitted(self, master, *flags, settings=()):
        confs = [
            word for each in ("spark.ui.enabled=false", *settings) for word in ("--conf", each)
        ]
        command = [REAL_SUBMIT, "--master", master, *confs, *self.arguments]
        with open(self.log, "w") as log:
            process = subprocess.Popen(
                [*command, "--output", "answer.tsv", *flags],
                cwd=self.place,
                env=ENVIRONMENT,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        try:
            yield process
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    def rounds(self):
        loops = [event.get("rounds") for event in events_in(self.events)]
        return [loop[0]["number"] for loop in loops if loop]

    def wait_for_round(self, number, process):
        deadline = time.monotonic() + 600
        while number not in self.rounds():
            assert process.poll() is None and time.monotonic() < deadline, self.said()
            time.sleep(0.02)

    def said(self):
        return self.log.read_text(), events_in(self.events)[-1:]

    def answer(self):
        header, *rows = self.jobs.answer.read_text().splitlines()
        return [header, *sorted(rows)]


@pytest.fixture
def reach(tmp_path):
    return Reach(tmp_path)


@pytest.fixture
def cluster(tmp_path):
    def store(action, *flags):
        command = [ROOT / "scripts/store", action, "spark", "--dir", tmp_path / "cluster", *flags]
        return subprocess.check_output(command, text=True, env=ENVIRONMENT).strip()

    yield store("start", "--port", "0")
    store("stop")


def kill_with_children(pid):
    lists = Path(f"/proc/{pid}/task").glob("*/children")
    children = [int(child) for each in lists for child in each.read_text().split()]
    assert children
    for process in (pid, *children):
        os.kill(process, signal.SIGKILL)


def test_both_workers_get_tasks_and_one_may_die(reach, cluster, tmp_path):
    (logs := tmp_path / "spark-events").mkdir()
    settings = [
        "spark.eventLog.enabled=true",
        f"spark.eventLog.dir={logs}",
        "spark.eventLog.compress=false",
        "spark.eventLog.rolling.enabled=false",
        "spark.cores.max=2",
        "spark.scheduler.minRegisteredResourcesRatio=1",
        "spark.sparqal.buckets=2",
    ]
    with reach.submitted(cluster, settings=settings) as process:
        reach.wait_for_round(3, process)
        kill_with_children(int((tmp_path / "cluster/worker-1.pid").read_text()))
        assert process.wait(600) == 0, reach.said()
    assert reach.answer() == REACHED
    assert reach.jobs.left() == ["answer.tsv"]
    assert " INFO " not in reach.log.read_text()

    events = events_in(*logs.glob("app-*"))
    loss = [event["Event"] for event in events].index("SparkListenerExecutorRemoved")
    before, after = (
        {
            event["Task Info"]["Executor ID"]
            for event in part
            if event.get("Task End Reason") == {"Reason": "Success"}
        }
        for part in (events[:loss], events[loss:])
    )
    assert before == {"0", "1"}
    assert after == before - {events[loss]["Executor ID"]}


@pytest.mark.all_spark
def test_a_place_that_the_workers_do_not_share_is_refused(reach, cluster):
    # To each process, this path means another folder.
    with reach.submitted(cluster, "--work", "/proc/self/cwd/work") as process:
        assert process.wait(600) == 2, reach.said()
    assert events_in(reach.events)[-1]["message"] == "the workers do not see this place"
    assert reach.jobs.left() == []


@pytest.mark.all_spark
def test_a_killed_job_goes_on_from_its_last_round(reach):
    with reach.submitted("local[1]", "--work", "work") as process:
        reach.wait_for_round(3, process)
    last = reach.rounds()[-1]
    assert process.returncode == -signal.SIGKILL and not reach.jobs.answer.exists()

    with reach.submitted("local[1]", "--work", "work") as process:
        assert process.wait(600) == 0, reach.said()
    first = reach.rounds()[0]
    assert first in (last, last + 1)  # It may have been killed between saving and saying so.
    assert f"going on from round {first} " in events_in(reach.events)[0]["message"]
    assert reach.answer() == REACHED
    assert reach.jobs.left() == ["answer.tsv", "work"]
    assert not list((reach.place / "work").iterdir())


@pytest.mark.all_spark
@pytest.mark.parametrize(
    ("send", "number"),
    [(os.killpg, signal.SIGINT), (os.kill, signal.SIGTERM)],
    ids=["Ctrl-C", "SIGTERM to the JVM alone"],
)
def test_an_interrupted_job_leaves_nothing(reach, send, number):
    with reach.submitted("local[1]") as process:
        reach.wait_for_round(1, process)
        send(process.pid, number)
        assert process.wait(600) == 130, reach.said()
    assert reach.jobs.left() == []
    assert "Exception" not in reach.log.read_text()
