"""Ends the job at Ctrl-C, at SIGTERM, or when its time is up."""

import signal
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from pyspark.sql import SparkSession

from .failure import ExitStatus, Failure


class Watchdog:
    """A thread cancels Spark's jobs, so that the main thread wakes, and calls `check`."""

    def __init__(self, spark: SparkSession, timeout: float | None, started: float) -> None:
        self._context = spark.sparkContext
        self._timeout = timeout
        self._started = started
        self._tag = f"sparqal-{uuid.uuid4().hex}"
        self._is_interrupted = False

    def check(self, note: str = "") -> None:
        if self._is_interrupted:
            raise Failure(ExitStatus.INTERRUPTED, "interrupted", note=note)
        if self._is_late():
            message = f"timed out after {self._timeout:g} s"
            hint = "`--timeout` sets the time that a run may take"
            raise Failure(ExitStatus.FAILED, message, note=note, hint=hint)

    @contextmanager
    def watching(self) -> Iterator[None]:
        with ExitStack() as stack:
            self._context.addJobTag(self._tag)
            stack.callback(self._context.removeJobTag, self._tag)
            done = threading.Event()
            thread = threading.Thread(target=self._watch, args=(self._catch_signals(stack), done))
            thread.start()
            stack.callback(thread.join)
            stack.callback(done.set)
            yield

    def wait_for_tasks(self) -> None:
        """A task of a cancelled or failed job may write on for a moment."""
        tracker = self._context._jsc.sc().statusTracker()
        for _ in range(50):
            time.sleep(0.2)
            if not any(executor.numRunningTasks() for executor in tracker.getExecutorInfos()):
                return

    def _catch_signals(self, stack: ExitStack) -> Any:
        """Under spark-submit a signal may reach only the JVM. There it opens the returned latch."""
        jvm: Any = self._context._jvm
        latch = jvm.java.util.concurrent.CountDownLatch(1)
        handler_class = jvm.java.lang.Class.forName("sun.misc.SignalHandler")
        handler = jvm.java.beans.EventHandler.create(handler_class, latch, "countDown")
        java_signal = jvm.sun.misc.Signal
        for number in (signal.SIGINT, signal.SIGTERM):
            named = java_signal(number.name.removeprefix("SIG"))
            stack.callback(java_signal.handle, named, java_signal.handle(named, handler))
            if threading.current_thread() is threading.main_thread():
                stack.callback(signal.signal, number, signal.signal(number, self._interrupt))
        return latch

    def _interrupt(self, *_: object) -> None:
        self._is_interrupted = True

    def _is_late(self) -> bool:
        return self._timeout is not None and time.monotonic() - self._started > self._timeout

    def _watch(self, latch: Any, done: threading.Event) -> None:
        with suppress(Exception):  # If the JVM is gone, the main thread says so.
            while not done.wait(0.2):
                if not latch.getCount():
                    self._interrupt()
                if self._is_interrupted or self._is_late():
                    self._context.cancelJobsWithTag(self._tag)
