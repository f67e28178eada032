"""with_duckdb.py TASK FILE SOURCE: the same tasks in recursive SQL."""

import sys

import duckdb

LOAD = """
CREATE TABLE triple AS SELECT s, p, o FROM read_csv(
  $path, delim = ' ', quote = '', header = false, auto_detect = false,
  columns = {'s': 'TEXT', 'p': 'TEXT', 'o': 'TEXT', 'dot': 'TEXT'})
"""
TABLES = """
CREATE TABLE edge AS SELECT s, o FROM triple WHERE p = '<http://example.org/edge>';
CREATE TABLE vertex AS SELECT s AS v, split_part(o, '"', 2)::INT AS id
  FROM triple WHERE p = '<http://example.org/id>';
"""
QUERIES = {
    "pagerank": """
WITH RECURSIVE
  size AS MATERIALIZED (SELECT count(*) AS n FROM vertex),
  degree AS MATERIALIZED (SELECT s AS v, count(*) AS degree FROM edge GROUP BY s),
  rank(round, v, value) AS (
    SELECT 0, v, 1::DOUBLE / n FROM vertex, size
    UNION ALL (
      WITH passed AS MATERIALIZED (
        SELECT o AS v, sum(0.85 * value / degree) AS passed
        FROM rank JOIN degree USING (v) JOIN edge ON s = v WHERE round < 10 GROUP BY o)
      SELECT round + 1, v, coalesce(passed, 0) + (SELECT 1 - sum(passed) FROM passed) / n
      FROM rank LEFT JOIN passed USING (v), size WHERE round < 10))
SELECT v, value FROM rank WHERE round = 10
""",
    "reach": """
WITH RECURSIVE
  closed AS MATERIALIZED (SELECT s AS v FROM triple WHERE p = '<http://example.org/line>'),
  reached(v) AS (
    SELECT $source::TEXT
    UNION
    SELECT o FROM reached JOIN edge ON s = v WHERE o NOT IN (SELECT v FROM closed))
SELECT v, 0 FROM reached
""",
    "wcc": """
WITH RECURSIVE
  link AS MATERIALIZED (SELECT s, o FROM edge UNION ALL SELECT o, s FROM edge),
  label(v, value) USING KEY (v) AS (
    SELECT v, id FROM vertex
    UNION ALL
    SELECT o, min(changed.value)
    FROM label AS changed JOIN link ON s = changed.v JOIN recurring.label AS own ON own.v = o
    WHERE changed.value < own.value GROUP BY o)
SELECT v, value FROM label
""",
}

task, path, source = sys.argv[1:]
database = duckdb.connect()
database.execute(LOAD, {"path": path}).execute(TABLES)
rows = database.execute(QUERIES[task], {"source": source} if task == "reach" else {}).fetchall()
print("?v\t?value", *(f"{vertex}\t{value}" for vertex, value in rows), sep="\n")
