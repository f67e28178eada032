"""Stored tables. Each is a view of Parquet files, so no plan reaches back to an earlier step."""

import re
from dataclasses import replace

from pyspark.sql import DataFrame, Observation, SparkSession
from pyspark.sql.functions import expr

from .buckets import read_buckets, write_buckets
from .files import file_options
from .quoting import spark_name
from .work import StoredTable, WorkFolder

WHOLE_TABLE = re.compile(r"\s*SELECT\s+\*\s+FROM\s+(?:(\w+)|`((?:[^`]|``)+)`)\s*")
SEGMENTS_TO_MERGE = 8
# Neither pays for a table that is read once or twice, and whole.
QUICK_PARQUET = {"parquet.enable.dictionary": "false", "parquet.column.statistics.enabled": "false"}


def columns_of(frame: DataFrame) -> dict[str, str]:
    return dict(frame.dtypes)


def split_for_merging(table: StoredTable) -> tuple[StoredTable, StoredTable]:
    """The segments to keep, and the last ones, if it is time to merge those.

    A segment is merged only with as many later rows as it has itself. So a table has a logarithmic
    number of segments, and each row is rewritten a logarithmic number of times.
    """
    sizes = [rows for _, rows in table.segments]
    starts = range(len(sizes) - SEGMENTS_TO_MERGE + 1)
    cut = next((i for i in starts if sizes[i] <= sum(sizes[i + 1 :])), len(sizes))
    segments = table.segments
    return replace(table, segments=segments[:cut]), replace(table, segments=segments[cut:])


class Tables:
    def __init__(self, spark: SparkSession, work: WorkFolder, buckets: int) -> None:
        self._spark = spark
        self._work = work
        self._options = file_options(work.path)
        self._count = expr("count(1) AS rows")
        self._views: set[str] = set()
        self._buckets = buckets
        self._just_written: dict[str, DataFrame] = {}  # It takes a while to open buckets.
        self.joined_on: dict[str, list[str]] = {}

    def __getitem__(self, name: str) -> StoredTable:
        return self._work.state.tables[name]

    def __setitem__(self, name: str, table: StoredTable) -> None:
        self._work.state.tables[name] = table
        self.show(name, self.read(table))

    def selected_by(self, sql: str) -> StoredTable | None:
        """The table, if the statement is just `SELECT * FROM` one."""
        whole = WHOLE_TABLE.fullmatch(sql)
        return whole and self._work.state.tables.get(whole[1] or whole[2].replace("``", "`"))

    def empty(self, name: str, frame: DataFrame) -> StoredTable:
        """A table for such rows, with the buckets that suit its joins."""
        by = self.joined_on.get(name, []) if self._buckets > 1 else []
        return StoredTable(columns_of(frame), [], by, self._buckets if by else 1)

    def extended(self, table: StoredTable, frame: DataFrame) -> StoredTable:
        """Small segments are merged by the action that stores the new rows."""
        kept, merged = split_for_merging(table)
        if columns_of(frame) != table.columns:
            frame = frame.to(self.read(merged).schema)
        elif frame.columns != list(table.columns):
            frame = frame.selectExpr(*map(spark_name, table.columns))
        return self._with_rows(kept, frame.union(self.read(merged)) if merged.segments else frame)

    def joined(self, table: StoredTable, other: StoredTable) -> StoredTable:
        """Both tables' rows, in the files that they have, unless it is time to merge."""
        is_apart = dict(table.segments).keys().isdisjoint(dict(other.segments))
        if table.columns != other.columns or not is_apart:
            return self.extended(table, self.read(other))
        if not table.segments:
            return other
        kept, merged = split_for_merging(replace(table, segments=table.segments + other.segments))
        return self._with_rows(kept, self.read(merged)) if merged.segments else kept

    def _with_rows(self, table: StoredTable, frame: DataFrame) -> StoredTable:
        """Stores and counts them, in one action."""
        entry, counter = self._work.new_entry(), Observation()
        path = f"{self._work.path}/{entry}"
        has_buckets = table.by and not table.segments
        if has_buckets:
            frame = frame.repartition(table.buckets, *map(spark_name, table.by))
        writer = frame.observe(counter, self._count).write.options(**QUICK_PARQUET)
        if has_buckets:
            written = write_buckets(self._spark, writer, path, table.by, table.buckets)
            self._just_written = {path: written}
        else:
            writer.options(**self._options).parquet(path)
        rows = counter.get["rows"]
        return replace(table, segments=[*table.segments, (entry, rows)]) if rows else table

    def read(self, table: StoredTable) -> DataFrame:
        columns = [(spark_name(name), kind) for name, kind in table.columns.items()]
        if not table.segments:  # The planner drops all that depends on this.
            nulls = ", ".join(f"CAST(NULL AS {kind}) AS {name}" for name, kind in columns)
            return self._spark.sql(f"SELECT {nulls} WHERE false")
        schema = ", ".join(f"{name} {kind}" for name, kind in columns)
        paths = [f"{self._work.path}/{entry}" for entry, _ in table.segments]
        if not table.by or len(paths) > 1:
            return self._spark.read.schema(schema).options(**self._options).parquet(*paths)
        if paths[0] in self._just_written:
            return self._just_written[paths[0]]
        return read_buckets(self._spark, schema, paths[0], table.by, table.buckets)

    def show(self, name: str, frame: DataFrame) -> None:
        frame.createOrReplaceTempView(spark_name(name))
        self._views.add(name)

    def drop_views(self) -> None:
        for name in self._views:
            self._spark.catalog.dropTempView(name)
