"""Runs an application on a Spark cluster, and reads its time and shuffles from the event log."""

import contextlib
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from measure import ROOT, WORK, Command

FOLDER = WORK / "spark"
OUTPUT = FOLDER / "output"


@dataclass(frozen=True)
class SparkRun:
    seconds: float = 0
    """From when both executors are up to the end of its last Spark job."""
    shuffled: int = 0
    failure: str = ""


@contextlib.contextmanager
def cluster() -> Iterator[str]:
    script: Command = [ROOT / "scripts/store"]
    place: Command = ["spark", "--dir", FOLDER / "cluster"]
    try:
        yield subprocess.check_output([*script, "start", *place, "--port", "0"], text=True).strip()
    finally:
        subprocess.run([*script, "stop", *place], check=True)


def read_log(path: Path) -> SparkRun:
    with path.open() as lines:
        events = [json.loads(line) for line in lines if "SparkListenerSQL" not in line[:80]]
    start = [e["Timestamp"] for e in events if e["Event"] == "SparkListenerExecutorAdded"][1]
    end = max(e["Completion Time"] for e in events if e["Event"] == "SparkListenerJobEnd")
    tasks = [event["Task Metrics"] for event in events if "Task Metrics" in event]
    return SparkRun(
        (end - start) / 1000,
        sum(task["Shuffle Write Metrics"]["Shuffle Bytes Written"] for task in tasks),
    )


def submit(master: str, memory: str, application: Command, cap: float) -> SparkRun:
    """The application may write to `OUTPUT`."""
    logs = FOLDER / "events"
    for folder in (logs, OUTPUT):
        shutil.rmtree(folder, ignore_errors=True)
    logs.mkdir(parents=True)
    settings = {
        "spark.executor.memory": memory,
        "spark.cores.max": 2,
        "spark.scheduler.minRegisteredResourcesRatio": 1,
        "spark.ui.enabled": "false",
        "spark.eventLog.enabled": "true",
        "spark.eventLog.compress": "false",
        "spark.eventLog.rolling.enabled": "false",
        "spark.eventLog.dir": logs,
    }
    flags = [word for key, value in settings.items() for word in ("--conf", f"{key}={value}")]
    programs = Path(sys.executable).parent
    environment = {"SPARK_LOCAL_IP": "127.0.0.1", "PATH": f"{programs}:{os.environ['PATH']}"}
    command: Command = ["timeout", str(cap), "spark-submit", "--master", master, *flags]
    with (FOLDER / "log").open("w") as log:
        status = subprocess.run(
            [*command, *application],
            stdout=log,
            stderr=log,
            cwd=FOLDER,
            env=os.environ | environment,
        ).returncode
    if status != 0:
        return SparkRun(failure=f"over {cap:.0f} s" if status == 124 else "failed")
    (events,) = (path for path in logs.iterdir() if not path.name.startswith("."))
    return read_log(events)


def output_lines() -> list[str]:
    lines = [line for part in OUTPUT.glob("part-*") for line in part.read_text().splitlines()]
    return [line for line in lines if not line.startswith("?")]
