"""Random loops of any statements. `p` is the `Procedures` that they stand in."""

from generator.choices import part
from generator.selects import select


def do_until(body, test):
    return ["DO (", *("  " + line for line in body), f") UNTIL ({test});"]


@part
def ask(p, start, body):
    """A test of any pattern. It may well never hold, so most loops count their rounds too."""
    c = p.c
    if c.one_in(3):
        with p.without_windows():
            pattern = f"FILTER NOT EXISTS {{ {p.read()[0]} {p.rare(set())} }}"
    else:
        pattern = p.group(0)[0] if c.below(2) else p.rare(set())
    if not c.one_in(12):
        rounds = p.new_name("rounds")
        start.append(f"LET {rounds} = (SELECT (0 AS ?n) {{}});")
        body.append(f"LET {rounds} = (SELECT (?n + 1 AS ?n) {{ QVALUES({rounds}) }});")
        pattern = f"{{ {pattern} }} UNION {{ QVALUES({rounds}) FILTER(?n = 3) }}"
    return f"ASK {{ {pattern} }}"


@part
def any_loop(p, depth):
    c = p.c
    start = [] if p.tables else p.assignment()
    # A table that goes round the loop gives the others something to depend on.
    carried = p.table()
    with p.looping():
        body = p.statements(depth - 1, 2)
        body += p.assignment(carried) if c.below(4) else []
    kind = c.below(8)
    if kind < 4:
        return start + do_until(body, f"TIMES {1 + c.below(4)}")
    test = f"FIXPOINT({p.table()})" if kind == 4 else ask(p, start, body)
    return start + do_until(body, test)


@part
def relay(p):
    """A counted loop that reads its table once, and perhaps hands the rows on through another."""
    c = p.c
    start = [] if p.tables else p.assignment()
    carried = p.table()
    columns = p.tables[carried]

    def assign(table, first):
        return p.let(table, *select(p, *p.group(0, first), 0, columns, True))

    with p.looping():
        body, first = [], p.read(carried, columns)
        if c.below(3):
            between = p.new_name("between")
            body.append(assign(between, first))
            # A table that is read once would be inlined.
            one, other = (p.read(between, columns)[0] for _ in range(2))
            first = f"{{ {one} }} UNION {{ {other} }}", set(columns)
        body.append(assign(carried, first))
    return start + do_until(body, f"TIMES {2 + c.below(4)}")
