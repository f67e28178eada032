"""Parquet in sorted buckets. A join on their columns neither shuffles nor sorts it."""

import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from pyspark.sql import DataFrame, DataFrameWriter, SparkSession

from .files import file_options
from .quoting import spark_name, spark_string


@contextmanager
def passing_table(spark: SparkSession) -> Iterator[str]:
    """Only a table of the catalog can have buckets. Its files and its plan outlive it."""
    table = f"sparqal_{uuid.uuid4().hex}"
    try:
        yield table
    finally:
        spark.sql(f"DROP TABLE IF EXISTS {table}")


def write_buckets(
    spark: SparkSession, writer: DataFrameWriter, folder: str, by: Sequence[str], count: int
) -> DataFrame:
    """Rows that are partitioned in the same way give one file for each bucket."""
    writer = writer.bucketBy(count, *by).sortBy(*by).options(path=folder, **file_options(folder))
    with passing_table(spark) as table:
        writer.saveAsTable(table, "parquet")
        return spark.table(table)


def read_buckets(
    spark: SparkSession, schema: str, folder: str, by: Sequence[str], count: int
) -> DataFrame:
    """Also those in the folders below."""
    options = {**file_options(folder), "recursiveFileLookup": "true"}
    if count == 1:  # Or else all that is joined to it would run on one core.
        return spark.read.schema(schema).options(**options).parquet(folder)
    listed = ", ".join(f"'{key}' '{value}'" for key, value in options.items())
    columns = ", ".join(map(spark_name, by))
    with passing_table(spark) as table:
        spark.sql(
            f"CREATE TABLE {table} ({schema}) USING parquet OPTIONS ({listed}) "
            f"CLUSTERED BY ({columns}) SORTED BY ({columns}) INTO {count} BUCKETS "
            f"LOCATION {spark_string(folder)}"
        )
        return spark.table(table)
