"""Stored tables. Each is a view of Parquet files, so no plan reaches back to an earlier step."""

import re

from pyspark.sql import DataFrame, Observation, SparkSession
from pyspark.sql.functions import expr

from .files import file_options
from .quoting import spark_name
from .work import StoredTable, WorkFolder

WHOLE_TABLE = re.compile(r"\s*SELECT\s+\*\s+FROM\s+(?:(\w+)|`((?:[^`]|``)+)`)\s*")
SEGMENTS_TO_MERGE = 8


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
    columns, segments = table.columns, table.segments
    return StoredTable(columns, segments[:cut]), StoredTable(columns, segments[cut:])


class Tables:
    def __init__(self, spark: SparkSession, work: WorkFolder) -> None:
        self._spark = spark
        self._work = work
        self._options = file_options(work.path)
        self._count = expr("count(1) AS rows")
        self._views: set[str] = set()

    def __getitem__(self, name: str) -> StoredTable:
        return self._work.state.tables[name]

    def __setitem__(self, name: str, table: StoredTable) -> None:
        self._work.state.tables[name] = table
        self.show(name, self.read(table))

    def selected_by(self, sql: str) -> StoredTable | None:
        """The table, if the statement is just `SELECT * FROM` one."""
        whole = WHOLE_TABLE.fullmatch(sql)
        return whole and self._work.state.tables.get(whole[1] or whole[2].replace("``", "`"))

    def write(self, frame: DataFrame) -> StoredTable:
        """Stores and counts the rows, in one action."""
        entry, counter = self._work.new_entry(), Observation()
        writer = frame.observe(counter, self._count).write.options(**self._options)
        writer.save(f"{self._work.path}/{entry}", "parquet")
        rows = counter.get["rows"]
        return StoredTable(columns_of(frame), [(entry, rows)] if rows else [])

    def extended(self, table: StoredTable, frame: DataFrame) -> StoredTable:
        """Small segments are merged by the action that stores the new rows."""
        kept, merged = split_for_merging(table)
        if columns_of(frame) != table.columns:
            frame = frame.to(self.read(merged).schema)
        elif frame.columns != list(table.columns):
            frame = frame.selectExpr(*map(spark_name, table.columns))
        added = self.write(frame.union(self.read(merged)) if merged.segments else frame)
        return StoredTable(table.columns, kept.segments + added.segments)

    def joined(self, table: StoredTable, other: StoredTable) -> StoredTable:
        """Both tables' rows, in the files that they have, unless it is time to merge."""
        is_apart = dict(table.segments).keys().isdisjoint(dict(other.segments))
        if table.columns != other.columns or not is_apart:
            return self.extended(table, self.read(other))
        kept, merged = split_for_merging(
            StoredTable(table.columns, table.segments + other.segments)
        )
        if merged.segments:
            kept.segments += self.write(self.read(merged)).segments
        return kept

    def read(self, table: StoredTable) -> DataFrame:
        columns = [(spark_name(name), kind) for name, kind in table.columns.items()]
        if not table.segments:  # The planner drops all that depends on this.
            nulls = ", ".join(f"CAST(NULL AS {kind}) AS {name}" for name, kind in columns)
            return self._spark.sql(f"SELECT {nulls} WHERE false")
        reader = self._spark.read.schema(", ".join(f"{name} {kind}" for name, kind in columns))
        paths = [f"{self._work.path}/{entry}" for entry, _ in table.segments]
        return reader.options(**self._options).parquet(*paths)

    def show(self, name: str, frame: DataFrame) -> None:
        frame.createOrReplaceTempView(spark_name(name))
        self._views.add(name)

    def drop_views(self) -> None:
        for name in self._views:
            self._spark.catalog.dropTempView(name)
