"""The parsed data: Parquet with the columns g, s, p and o, in a folder for each predicate.

Each folder is cut into buckets by `s`, and sorted. So a loop that joins the edges on `s` neither
shuffles nor sorts them.
"""

import hashlib
import math
from collections.abc import Collection
from dataclasses import dataclass
from functools import reduce

from pyspark.sql import DataFrame, SparkSession

from .buckets import read_buckets, write_buckets
from .files import Files, file_options
from .inputs import SAVED_MARK, Inputs, SavedData
from .parsing import fault_in_data, parse_lines

QUAD_COLUMNS = "g STRING, s STRING, p STRING, o STRING"
NO_QUADS = "SELECT string(NULL) g, string(NULL) s, string(NULL) p, string(NULL) o WHERE false"


@dataclass(frozen=True)
class Triples:
    """The (s, o) of a predicate in the default graph. With no predicate, all its (s, p, o)."""

    predicate: str | None = None

    def among(self, quads: DataFrame) -> DataFrame:
        return quads.where("g IS NULL").selectExpr(*("so" if self.predicate else "spo"))


@dataclass(frozen=True)
class Quads:
    """The same for the named graphs, with `g` as the first column."""

    predicate: str | None = None

    def among(self, quads: DataFrame) -> DataFrame:
        return quads.where("g IS NOT NULL").selectExpr(*("gso" if self.predicate else "gspo"))


def fitting_buckets(spark: SparkSession, text_bytes: int) -> int:
    """A bucket for each core, or several, each of between 1 and 128 MiB of text."""
    if chosen := spark.conf.get("spark.sparqal.buckets", None):
        return int(chosen)
    cores = spark.sparkContext.defaultParallelism
    waves = math.ceil(text_bytes / (cores * 2**27))
    return max(1, min(cores * waves, text_bytes // 2**20, 4096))


class Data:
    def __init__(self, spark: SparkSession, files: Files) -> None:
        self._spark = spark
        self._files = files

    def write(self, inputs: Inputs, folder: str, predicates: Collection[str] | None) -> SavedData:
        """Stores the quads of these predicates, or of all, in one shuffle."""
        buckets = fitting_buckets(self._spark, inputs.text_bytes)
        writer = (
            self._gather(inputs, predicates)
            .repartition(buckets, "s")
            .distinct()
            .selectExpr("*", "left(sha2(p, 256), 32) AS hash")
            .write.partitionBy("hash")
        )
        try:
            write_buckets(self._spark, writer, f"{folder}/predicates", ["s"], buckets)
        except Exception as error:
            if fault := fault_in_data(error):
                raise fault from error
            raise
        saved = SavedData(folder, inputs.identity, buckets, inputs.text_bytes)
        self._files.write(f"{folder}/{SAVED_MARK}", saved.mark())
        return saved

    def read(self, saved: SavedData | None, predicate: str | None) -> DataFrame:
        """The quads of a predicate, or of all. No other predicate's folder is listed."""
        below = f"/hash={hashlib.sha256(predicate.encode()).hexdigest()[:32]}" if predicate else ""
        if not saved or not self._files.find(folder := f"{saved.folder}/predicates{below}"):
            return self._spark.sql(NO_QUADS)
        return read_buckets(self._spark, QUAD_COLUMNS, folder, ["s"], saved.buckets)

    def _gather(self, inputs: Inputs, predicates: Collection[str] | None) -> DataFrame:
        wanted: Collection[str | None] = [None] if predicates is None else predicates
        parts = [self.read(saved, predicate) for saved in inputs.saved for predicate in wanted]
        if paths := [text.path for text in inputs.texts]:
            # Only if all files are local may the options for those apply.
            options = file_options(min(paths, key=lambda path: path.startswith("file:")))
            parts.append(parse_lines(self._spark.read.options(**options).text(paths), predicates))
        return reduce(lambda a, b: a.union(b), parts) if parts else self._spark.sql(NO_QUADS)
