"""Holds one warm local Spark session, and runs in it the jobs that spark_submit.py sends.

    python spark_server.py FOLDER

It ends when the process that locks FOLDER/owner lets go, or when its JVM is gone.
"""

import contextlib
import fcntl
import json
import os
import runpy
import shutil
import signal
import socket
import sys
import threading
import traceback
from pathlib import Path

from pyspark.sql import SparkSession

# All of these make tiny jobs quicker, and none changes an answer.
SETTINGS = {
    "spark.master": "local[2]",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.driver.memory": "2g",
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xms1g"
    " -XX:ReservedCodeCacheSize=256m -XX:-UsePerfData",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.ui.retainedJobs": "10",
    "spark.ui.retainedStages": "10",
    "spark.sql.ui.retainedExecutions": "10",
    "spark.sql.ui.explainMode": "simple",
    "spark.default.parallelism": "2",
    "spark.sql.shuffle.partitions": "2",
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.autoBroadcastJoinThreshold": "-1",
    "spark.sql.codegen.wholeStage": "false",
    "spark.sql.codegen.factoryMode": "NO_CODEGEN",
    "spark.sql.artifact.isolation.enabled": "false",
    "spark.shuffle.compress": "false",
    "spark.broadcast.compress": "false",
    "spark.python.sql.dataFrameDebugging.enabled": "false",
    "spark.log.level": "ERROR",
}


def end(spark):
    jvm = spark.sparkContext._gateway.proc
    jvm.kill()
    jvm.wait()


def end_with_owner(folder, owner, spark):
    fcntl.flock(owner, fcntl.LOCK_SH)
    end(spark)
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(0)


@contextlib.contextmanager
def settings_kept(spark):
    """Whatever a job sets is gone before the next one."""
    settings = spark._jsparkSession.conf()
    text, before = settings.getAll().toString(), spark.conf.getAll
    try:
        yield
    finally:
        if settings.getAll().toString() != text:
            for key, value in spark.conf.getAll.items():
                if key not in before:
                    spark.conf.unset(key)
                elif value != before[key]:
                    spark.conf.set(key, before[key])


@contextlib.contextmanager
def signals_from(client, spark):
    """Each byte from the client is a signal for the job. So is the client's end."""
    is_over = threading.Event()

    def listen():
        while True:
            try:
                numbers = client.recv(1)
            except OSError:
                numbers = b""
            if is_over.is_set():
                return
            os.kill(os.getpid(), numbers[0] if numbers else signal.SIGINT)
            if not numbers:
                return spark.sparkContext.cancelAllJobs()

    listener = threading.Thread(target=listen)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    listener.start()
    try:
        yield
    finally:
        ignore_signals()
        is_over.set()
        with contextlib.suppress(OSError):
            client.shutdown(socket.SHUT_RD)
        listener.join()


def ignore_signals():
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: None)


def status_of(request, client, spark):
    try:
        with signals_from(client, spark):
            for key, value in request["settings"]:
                spark.conf.set(key, value)
            os.chdir(request["folder"])
            sys.argv = request["arguments"]
            runpy.run_path(sys.argv[0], run_name="__main__")
    except SystemExit as ending:
        if isinstance(ending.code, str):
            print(ending.code, file=sys.stderr)
            return 1
        return ending.code or 0
    except BaseException as error:
        traceback.print_exc()
        return 130 if isinstance(error, KeyboardInterrupt) else 1
    return 0


def serve(client, spark):
    _, files, _, _ = socket.recv_fds(client, 1, 2)
    if not files:
        return  # It only asked whether the server is up.
    with (
        open(files[0], "w", encoding="utf-8") as out,
        open(files[1], "w", encoding="utf-8") as err,
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        settings_kept(spark),
    ):
        client.sendall(b"?")
        with client.makefile("rb", buffering=0) as lines:
            request = json.loads(lines.readline())
        status = status_of(request, client, spark)
    client.sendall(bytes([status]))


def main(folder):
    with open(folder / "owner") as owner, socket.socket(socket.AF_UNIX) as server:
        os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
        places = {"spark.local.dir": folder / "local", "spark.sql.warehouse.dir": folder / "tables"}
        spark = SparkSession.builder.config(map=SETTINGS | places).getOrCreate()
        threading.Thread(target=end_with_owner, args=(folder, owner, spark), daemon=True).start()
        ignore_signals()
        # The first statement takes seconds, which must not count against a job's time.
        spark.range(2).write.parquet(str(folder / "warm"), mode="overwrite")
        spark.read.parquet(str(folder / "warm")).groupBy("id").count().collect()
        (folder / "socket").unlink(missing_ok=True)
        server.bind(str(folder / "socket"))
        server.listen(64)
        try:
            while spark._jsc is not None and not spark._jsc.sc().isStopped():
                with server.accept()[0] as client, contextlib.suppress(OSError, ValueError):
                    serve(client, spark)
                os.chdir(folder)
        finally:
            end(spark)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
