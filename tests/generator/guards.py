"""Random arithmetic that would fail the run on one node, `:far`, and the guards that keep it from
there. `p` is the `Procedures` that they stand in."""

from generator.choices import part
from generator.selects import Select
from generator.vocabulary import NODES, NUMBERS

# The embedded store fails a run at 100,000 digits, so its square is too long.
VAST = "1" + "0" * 50_001
# Servers are slow to read that. The square of this one is beyond 64 bits.
VAST_ON_A_SERVER = str(2**33)
SIZES = [
    "SELECT ?a (MAX(?e) AS ?d) { ?a :size ?e } GROUP BY ?a",
    "SELECT DISTINCT ?a (?e + 1 AS ?d) { ?a :size ?e }",
    "SELECT ?a (SUM(?e) AS ?d) { ?a :size ?e ; :near [] } GROUP BY ?a",
    "SELECT ?a ?d { ?a :size ?d }",
]
# Each has `?a` several times, and never as `:far`, which has a `:near` edge and no other.
JOINS = [
    "?a :p ?b .",
    "?a :near ?b FILTER(?b != :far)",
    "?a :near ?b FILTER(?d < 100)",
    "{ ?a :p ?b } UNION { ?b :q ?a }",
    "?a :near ?b MINUS { ?a :near :far }",
    "?a :near ?b FILTER EXISTS { ?a :p [] }",
    "?a :near ?b . ?b :w ?f .",
]


def sizes(c):
    """The data for these statements."""
    lines = [
        f"{node} :size {c.pick(NUMBERS)} ; :near :n0, {node} ." for node in NODES if c.below(6)
    ]
    return "\n".join([*lines, f":far :size {VAST if c.below(4) else 4} ; :near :far ."])


@part
def squares(p, where):
    c = p.c
    product = c.pick(["?d * ?d", "?d * (?d + 1)", "ABS(?d * ?d) - 1"])
    total = f"({c.pick(['SUM', 'MAX', 'MIN'])}({product}) AS ?d)"
    if c.one_in(2):
        return Select(f"SELECT ?a {total} {{ {where} }} GROUP BY ?a", ["a", "d"])
    return Select(f"SELECT {total} {{ {where} }}", ["d"])


@part
def guarded_by_pattern(p):
    c = p.c
    # No other statement may read this table, since it might multiply without a guard.
    table = p.new_name("sizes")
    lines = [f"LET {table} = ({c.pick(SIZES)});"]
    lines.append(p.let(p.new_name("area"), *squares(p, f"QVALUES({table}) {c.pick(JOINS)}")))
    # A table that is read once would be inlined.
    if c.below(4):
        count = f"SELECT (COUNT(*) AS ?f) {{ QVALUES({table}) }}"
        area, columns = list(p.tables.items())[-1]
        both, scope = p.read(area, columns)
        query = f"SELECT * {{ {both} {{ {count} }} }}"
        lines.append(p.let(p.new_name("area"), query, [*sorted(scope), "f"]))
    return lines


@part
def guarded_by_refusal(p):
    c = p.c
    test = c.pick(["?a :size ?d FILTER(?d > 100)", ":far :size ?d FILTER(?d != 4)"])
    lines = [p.refuse(test)]
    query, columns, _ = squares(p, "?a :size ?d .")
    if p.tables and c.one_in(2):
        earlier, scope = p.read()
        query, columns = (
            f"SELECT * {{ {{ {query} }} UNION {{ {earlier} }} }}",
            sorted({*columns, *scope}),
        )
    return [*lines, p.let(p.new_name("area"), query, columns)]
