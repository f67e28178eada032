"""Procedures and data that several tests use."""

from support.rows import PROLOGUE

CHAIN = ":a :next :b . :b :next :c . :c :next :d ."

REACH = f"""{PROLOGUE}
LET seen = (SELECT (:a AS ?v) {{}});
DO (
  LET seen = (
    SELECT DISTINCT ?v {{ {{ QVALUES(seen) }} UNION {{ SELECT (?w AS ?v) {{ QVALUES(seen) ?v :next ?w }} }} }}
    ORDER BY ?v
  );
) UNTIL (FIXPOINT(seen));
RETURN(seen);
"""
REACHED = "?v\n" + "".join(f"<http://example.org/{name}>\n" for name in "abcd")

ENDLESS = """LET n = (SELECT (0 AS ?n) {});
DO ( LET n = (SELECT (?n + 1 AS ?n) { QVALUES(n) }); ) UNTIL (FIXPOINT(n));
RETURN(n);
"""
