"""The Spark session, and its settings."""

import logging
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pyspark import SparkConf, SparkContext
from pyspark.sql import SparkSession

# The answer depends on these.
NEEDED_SETTINGS = {
    "spark.sql.ansi.enabled": "true",
    "spark.sql.caseSensitive": "true",
    "spark.sql.variable.substitute": "false",
    "spark.sql.session.timeZone": "UTC",
    "spark.sql.parser.escapedStringLiterals": "false",
    "spark.sql.files.ignoreCorruptFiles": "false",
    "spark.sql.files.ignoreMissingFiles": "false",
}

# Only the speed depends on these, so `--conf` wins.
PREFERRED_SETTINGS = {
    # Tells the planner that each bucket of the data is sorted.
    "spark.sql.legacy.bucketedTableScan.outputOrdering": "true",
    "spark.sql.hive.manageFilesourcePartitions": "false",
    # Java compiles no longer method to machine code.
    "spark.sql.codegen.hugeMethodLimit": "8000",
    # IRIs shrink well, so a small file may still be too large to broadcast.
    "spark.sql.sources.fileCompressionFactor": "8",
    # Or else a union of bucketed tables is written with several files for each bucket.
    "spark.sql.sources.bucketing.autoBucketedScan.enabled": "false",
    # This rule would test all edges before the frontier has picked a few.
    "spark.sql.optimizer.excludedRules": (
        "org.apache.spark.sql.catalyst.optimizer.PushLeftSemiLeftAntiThroughJoin"
    ),
    # So statements that share a part also share its machine code.
    "spark.sql.codegen.useIdInClassName": "false",
}

# Below this size of the data, steps are too short for adapting and broadcasting to pay.
LARGE_DATA_BYTES = 2**32
SETTINGS_FOR_SHORT_STEPS = {
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.autoBroadcastJoinThreshold": "256k",
}


class SessionSettings:
    """Changes the settings of a session, and can put them back."""

    def __init__(self, spark: SparkSession) -> None:
        self._conf = spark.conf
        self._before: dict[str, str | None] = {}

    def require(self, key: str, value: str) -> None:
        self._before.setdefault(key, self._conf.get(key, None))
        self._conf.set(key, value)

    def prefer(self, key: str, value: str) -> None:
        if self._conf.get(key, None) is None:
            self.require(key, value)

    def fit(self, text_bytes: int, partitions: int) -> None:
        self.prefer("spark.sql.shuffle.partitions", str(partitions))
        if text_bytes < LARGE_DATA_BYTES:
            for key, value in SETTINGS_FOR_SHORT_STEPS.items():
                self.prefer(key, value)

    def restore(self) -> None:
        for key, value in self._before.items():
            if value is None:
                self._conf.unset(key)
            else:
                self._conf.set(key, value)


def silence_spark(jvm: Any) -> None:
    """Spark logs each failed task with a stack trace, even one that the job expects."""
    jvm.org.apache.spark.SparkConf().log()  # Spark sets up its log at the first use.
    log4j = jvm.org.apache.logging.log4j
    source = log4j.LogManager.getContext(False).getConfiguration().getConfigurationSource()
    location = source.getLocation()
    if location is None or "org/apache/spark/log4j2-" in location:
        log4j.core.config.Configurator.setRootLevel(log4j.Level.OFF)
    for name in ("SQLQueryContextLogger", "DataFrameQueryContextLogger"):
        logging.getLogger(name).disabled = True


def start_spark(name: str) -> SparkSession:
    SparkContext._ensure_initialized()
    conf = SparkConf()
    if not conf.contains("spark.log.level"):
        silence_spark(SparkContext._jvm)
    # The catalog only tells Spark of buckets. Nothing is written to the warehouse.
    conf.set("spark.sql.catalogImplementation", "in-memory")
    conf.set("spark.sql.warehouse.dir", f"file:{tempfile.gettempdir()}")
    conf.set("spark.ui.showConsoleProgress", "false")
    conf.setIfMissing("spark.app.name", name)
    # With isolation, workers ask the driver for each class that generated code names.
    conf.setIfMissing("spark.sql.artifact.isolation.enabled", "false")
    return SparkSession.builder.config(conf=conf).getOrCreate()


@contextmanager
def job_session(name: str) -> Iterator[tuple[SparkSession, SessionSettings]]:
    """Starts and stops a session, or borrows the one that runs and leaves it as it was."""
    is_borrowed = SparkContext._active_spark_context is not None
    spark = SparkSession.builder.getOrCreate() if is_borrowed else start_spark(name)
    settings = SessionSettings(spark)
    try:
        for key, value in NEEDED_SETTINGS.items():
            settings.require(key, value)
        for key, value in PREFERRED_SETTINGS.items():
            settings.prefer(key, value)
        yield spark, settings
    finally:
        if is_borrowed:
            settings.restore()
        else:
            spark.stop()
