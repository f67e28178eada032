"""Spark as a store. All jobs share one local session, since a new one takes many seconds.

    PYTHONPATH=tests python -m support.spark COMMAND...

runs a command in which `sparqal --spark local` uses that session. With no command, it prints the
variables by which other shells join the session, and holds it until it is interrupted.
"""

import contextlib
import fcntl
import os
import shlex
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from support.stores import Embedded

# Names the session's folder. A process that inherits it starts no session of its own.
VARIABLE = "SPARQAL_SPARK_SESSION"
HERE = Path(__file__).resolve().parent
REAL_SUBMIT = Path(sys.executable).with_name("spark-submit")


@contextlib.contextmanager
def locked(path):
    with open(path, "a") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield


@contextlib.contextmanager
def shared_session():
    """Within it, this process and its children share a session, which starts when it is needed."""
    if VARIABLE in os.environ:
        yield
        return
    folder = Path(tempfile.mkdtemp(prefix="sparqal-session-"))
    stand_in = folder / "bin/spark-submit"
    stand_in.parent.mkdir()
    command = [sys.executable, "-IS", str(HERE / "spark_submit.py"), str(folder)]
    stand_in.write_text(f'#!/bin/sh\nexec {shlex.join(command)} "$@"\n')
    stand_in.chmod(0o755)
    os.environ[VARIABLE] = str(folder)
    try:
        with locked(folder / "owner"):
            yield
    finally:
        del os.environ[VARIABLE]
        shutil.rmtree(folder, ignore_errors=True)


def session_folder():
    assert VARIABLE in os.environ, "this needs `with shared_session():` around it"
    return Path(os.environ[VARIABLE])


def is_up(folder):
    with socket.socket(socket.AF_UNIX) as server:
        return server.connect_ex(str(folder / "socket")) == 0


def start_session():
    """Starts it unless it is up, and puts the stand-in for spark-submit first on the PATH."""
    folder = session_folder()
    with locked(folder / "starting"):
        if not is_up(folder):
            with open(folder / "log", "a") as log:
                server = subprocess.Popen(
                    [sys.executable, "-I", HERE / "spark_server.py", folder],
                    stdin=subprocess.DEVNULL,
                    stdout=log,
                    stderr=log,
                    cwd=folder,
                    start_new_session=True,
                )
            while not is_up(folder):
                assert server.poll() is None, (folder / "log").read_text()
                time.sleep(0.1)
    first = f"{folder / 'bin'}{os.pathsep}"
    if not os.environ["PATH"].startswith(first):
        os.environ["PATH"] = first + os.environ["PATH"]


def turn():
    """Keeps out others who ask for a turn, so that no wait for their jobs counts as a job's time."""
    return locked(session_folder() / "turn")


class Spark(Embedded):
    """Its `oracle` is the embedded store, and gets the same data."""

    kind = target = "spark"
    shaping = ("--target", "spark")
    has_buckets = False

    def __init__(self, folder):
        super().__init__(folder)
        (folder / "oracle").mkdir(parents=True, exist_ok=True)
        self.oracle = Embedded(folder / "oracle")
        self.load_files([])
        self.revive()

    def revive(self):
        start_session()

    def load_files(self, default, named=()):
        self.oracle.load_files(default, named)
        buckets = ["--spark-conf", "spark.sparqal.buckets=2"] * self.has_buckets
        self.flags = ["--spark", "local", *buckets, *self.oracle.flags]

    def command(self, job, *arguments, settings=None):
        """Paths must be absolute: the session's JVM has a working folder of its own."""
        flags = [f for pair in (settings or {}).items() for f in ("--conf", "{}={}".format(*pair))]
        submit = session_folder() / "bin/spark-submit"
        return [str(word) for word in (submit, "--master", "local", *flags, job, *arguments)]

    def submit(self, job, *arguments, settings=None, timeout=300):
        """Runs a job's file as spark-submit would."""
        command = self.command(job, *arguments, settings=settings)
        return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=timeout)


def main(command):
    with shared_session():
        start_session()
        if command:
            return subprocess.run(command).returncode
        folder = shlex.quote(str(session_folder()))
        print(f"export {VARIABLE}={folder} PATH={folder}/bin:$PATH", flush=True)
        with contextlib.suppress(KeyboardInterrupt):
            signal.pause()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
