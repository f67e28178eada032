"""The three main tasks, written directly in Spark SQL.

    spark-submit spark_sql.py TASK KEYS SAVED_DATA SOURCE OUTPUT

They read the data that a job has saved. Unlike a compiled job, they keep each round in the
executors, so none outlives a worker. With KEYS `integers`, they first put each vertex's `:id` in
the place of its IRI.
"""

import hashlib
import json
import sys
from pathlib import Path

from pyspark.sql import SparkSession

EX = "http://example.org/"
PREDICATES = {
    "edge": f"<{EX}edge>",
    "id": f"<{EX}id>",
    "line": f"<{EX}line>",
}


class Tuned:
    def __init__(self, saved: Path) -> None:
        buckets = json.loads((saved / "sparqal-data.json").read_text())["buckets"]
        # With as many partitions as buckets, and no adapting, all tables stay partitioned alike.
        settings = {
            "spark.sql.catalogImplementation": "in-memory",
            "spark.sql.shuffle.partitions": str(buckets),
            "spark.sql.adaptive.enabled": "false",
            "spark.sql.autoBroadcastJoinThreshold": "-1",
            "spark.sql.legacy.bucketedTableScan.outputOrdering": "true",
            "spark.sql.artifact.isolation.enabled": "false",
            "spark.sql.codegen.useIdInClassName": "false",
        }
        self.spark = SparkSession.builder.config(map=dict(settings)).getOrCreate()
        for name, predicate in PREDICATES.items():
            folder = (
                saved / f"predicates/hash={hashlib.sha256(predicate.encode()).hexdigest()[:32]}"
            )
            self.spark.sql(
                f"""CREATE TABLE {name} (s STRING, o STRING) USING parquet
                CLUSTERED BY (s) SORTED BY (s) INTO {buckets} BUCKETS LOCATION '{folder}'"""
            )

    def keep(self, name: str, sql: str) -> None:
        """The first statement that reads the table computes it."""
        self.spark.sql(sql).localCheckpoint(eager=False).createOrReplaceTempView(name)

    def view(self, name: str, sql: str) -> None:
        self.spark.sql(sql).createOrReplaceTempView(name)

    def number(self, sql: str) -> float:
        return float(self.spark.sql(sql).collect()[0][0] or 0)

    def choose_keys(self, are_integers: bool) -> None:
        if not are_integers:
            self.view("vertex", "SELECT s AS v, BIGINT(o) AS id FROM id")
            self.view("link", "SELECT s, o FROM edge")
            return
        self.keep("vertex", "SELECT BIGINT(o) AS v, BIGINT(o) AS id FROM id DISTRIBUTE BY v")
        self.keep(
            "link",
            """SELECT /*+ SHUFFLE_HASH(a, b) */ BIGINT(a.o) AS s, BIGINT(b.o) AS o
            FROM edge JOIN id a ON a.s = edge.s JOIN id b ON b.s = edge.o DISTRIBUTE BY s""",
        )

    def pagerank(self) -> str:
        self.keep(
            "degree",
            """SELECT /*+ SHUFFLE_HASH(d) */ v, degree FROM vertex
            LEFT JOIN (SELECT s, COUNT(*) AS degree FROM link GROUP BY s) d ON s = v""",
        )
        size = self.number("SELECT COUNT(*) FROM degree")
        ranks = f"SELECT v, degree, {1 / size}D AS value FROM degree"
        for _ in range(10):
            self.keep(
                "passed",
                f"""SELECT /*+ SHUFFLE_HASH(r) */ o, SUM(share) AS passed
                FROM link JOIN (SELECT v, 0.85D * value / degree AS share FROM ({ranks})) r ON s = v
                GROUP BY o""",
            )
            rest = (1 - self.number("SELECT SUM(passed) FROM passed")) / size
            ranks = f"""SELECT /*+ SHUFFLE_HASH(passed) */ v, degree,
                COALESCE(passed, 0D) + {rest}D AS value FROM degree LEFT JOIN passed ON o = v"""
        return ranks

    def wcc(self) -> str:
        self.keep("back", "SELECT o AS s, s AS o FROM link DISTRIBUTE BY s")
        self.keep("label", "SELECT v, id AS value, TRUE AS is_new FROM vertex")
        offers = """SELECT /*+ SHUFFLE_HASH(l) */ o, value
            FROM {} JOIN (SELECT * FROM label WHERE is_new) l ON s = v"""
        while self.number("SELECT COUNT_IF(is_new) FROM label"):
            self.keep(
                "label",
                f"""SELECT /*+ SHUFFLE_HASH(best) */ v, LEAST(value, offer) AS value,
                    COALESCE(offer < value, FALSE) AS is_new
                FROM label LEFT JOIN (
                    SELECT o, MIN(value) AS offer
                    FROM ({offers.format("link")} UNION ALL {offers.format("back")}) GROUP BY o
                ) best ON o = v""",
            )
        return "SELECT v, value FROM label"

    def reach(self, source: str) -> str:
        self.keep("closed", f"SELECT s AS v FROM line WHERE o = '<{EX}Red>'")
        self.keep("seen", f"SELECT '{source}' AS v, TRUE AS is_new DISTRIBUTE BY v")
        while self.number("SELECT COUNT_IF(is_new) FROM seen"):
            self.keep(
                "seen",
                """SELECT v, MIN(is_new) AS is_new FROM (
                    SELECT v, FALSE AS is_new FROM seen
                    UNION ALL
                    SELECT /*+ SHUFFLE_HASH(f), BROADCAST(closed) */ o, TRUE
                    FROM link JOIN (SELECT v FROM seen WHERE is_new) f ON s = f.v
                    ANTI JOIN closed ON closed.v = o
                ) GROUP BY v""",
            )
        return "SELECT v, 0 AS value FROM seen"


def main(task: str, keys: str, saved: str, source: str, output: str) -> None:
    tuned = Tuned(Path(saved))
    tuned.choose_keys(keys == "integers")
    rows = tuned.reach(source) if task == "reach" else getattr(tuned, task)()
    name = f"concat('<{EX}v/', v, '>')" if keys == "integers" else "v"
    tuned.spark.sql(f"SELECT concat_ws('\\t', {name}, string(value)) FROM ({rows})").write.text(
        output
    )
    tuned.spark.stop()


if __name__ == "__main__":
    main(*sys.argv[1:])
