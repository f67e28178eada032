"""Random WITH RECURSIVE clauses, each with a naive loop that must give the same rows."""

from generator.expressions import condition

BASES = ["?a :p ?b", "?b :q ?a", "?a :p/:q ?b", "VALUES (?a ?b) { (:n0 :n1) (1 :n2) (:n3 UNDEF) }"]
# `[x y]` reads the recursive graph.
STEPS = [
    "[a c] ?c :p ?b .",
    "?a :q ?c . [c b]",
    "[a c] [c b]",
    "[b a]",
    "[a c] { ?c :p ?b } UNION { ?b :q ?c }",
    "[a c] [c d] ?d :p ?b .",
]
BOUNDED_STEPS = ["[a c] ?c :p ?b MINUS { [b a] }", "[a c] BIND(?c + 1 AS ?b)"]


def spelt(pattern, reading):
    for first in "abcd":
        for second in "abcd":
            pattern = pattern.replace(f"[{first} {second}]", reading.format(first, second))
    return pattern


def recursion(p):
    c = p.c
    rounds = c.pick([None, None, 1, 2, 4])
    branches = c.some(BASES)
    for step in c.some(STEPS + (BOUNDED_STEPS if rounds else [])):
        test = f"FILTER({condition(p, {'b'}, 0)})" if c.one_in(3) else ""
        branches.insert(c.below(len(branches) + 1), f"{step} {test}")
    body = " UNION ".join(f"{{ {branch} }}" for branch in branches)

    source = f"""WITH RECURSIVE :t AS {{
      CONSTRUCT {{ ?a :r ?b }} WHERE {{ {spelt(body, "GRAPH :t {{ ?{} :r ?{} }}")} }}
    }} {f"MAXRECURSION {rounds}" if rounds else ""}
    SELECT ?a ?b {c.pick(["FROM :t { ?a :r ?b }", "{ GRAPH :t { ?a :r ?b } }"])}"""
    read = "{{ SELECT (?s AS ?{}) (?o AS ?{}) {{ QVALUES(t) }} }}"
    naive = f"""DO (LET t = (SELECT DISTINCT (?a AS ?s) (?b AS ?o) {{
      {spelt(f"{{ [a b] }} UNION {body}", read)} FILTER(!isLiteral(?a) && BOUND(?b))
    }});) UNTIL ({f"TIMES {rounds}" if rounds else "FIXPOINT(t)"});
    SELECT ?a ?b {{ {spelt("[a b]", read)} }}"""
    return source, naive
