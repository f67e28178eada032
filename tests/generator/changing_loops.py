"""Random loops whose tables feed each other, and gain, lose or replace a few rows a round."""

from generator.choices import part
from generator.loops import do_until
from generator.vocabulary import NODES, names


class ChangingLoop:
    """Every table has the column `?a`, and perhaps a node `?b` and a number `?d`."""

    def __init__(self, procedures):
        self.p, self.c = procedures, procedures.c
        self.columns = {}  # Of the loop's own tables.
        self.start = []

    def declare(self, stem, columns, is_started=True):
        table = self.p.new_name(stem)
        self.columns[table] = columns
        if is_started:
            head = self.c.pick(["", "DISTINCT "]) + names(columns)
            self.start.append(f"LET {table} = (SELECT {head} {{ {self.base(columns)} }});")
        return table

    @part
    def base(self, columns):
        c = self.c
        nodes = c.pick(["?a :w [] .", "VALUES ?a { :n0 }", "?a :p|:q [] .", ":n1 :p|:q ?a ."])
        other = c.pick(["?a :p ?b .", "?a :q ?b .", "OPTIONAL { ?a :q ?b . ?b :w 1 }"])
        number = c.pick(["BIND(0 AS ?d)", "?a :w ?d .", "BIND(2 AS ?d)"])
        return " ".join([nodes, other * ("b" in columns), number * ("d" in columns)])

    @part
    def member(self, name):
        """Binds just this variable, to the nodes in one of the loop's tables."""
        table = self.c.pick(list(self.columns))
        column = self.c.pick([each for each in self.columns[table] if each != "d"])
        selected = f"?{name}" if column == name else f"(?{column} AS ?{name})"
        return f"{{ SELECT {selected} {{ QVALUES({table}) }} }}"

    def edge(self):
        return self.c.pick(["?c :p ?a .", "?a :q ?c .", "?c :p|:q ?a .", "?c :q/:p ?a ."])

    @part
    def test(self):
        """Keeps some values of `?a`, by what the tables have of it or of its neighbours."""
        c = self.c
        near = f"{self.edge()} {self.member('c')}"
        count = f"{{ SELECT ?a (COUNT(*) AS ?n) {{ {near} }} GROUP BY ?a }}"
        return c.pick(
            [
                f"FILTER NOT EXISTS {{ {near} }}",
                f"MINUS {{ {self.member('a')} }}",
                f"FILTER EXISTS {{ {near} }}",
                f"MINUS {{ {self.edge()} MINUS {{ {self.member('c')} }} }}",
                f"OPTIONAL {{ {near} }} FILTER(!BOUND(?c))",
                f"{count} FILTER(?n > {c.below(3)})",
                f"OPTIONAL {{ {count} }} FILTER(COALESCE(?n, 0) < 2)",
                f"{count} OPTIONAL {{ {count.replace('?n', '?m')} }} FILTER(?n + ?m > 2)",
                f"OPTIONAL {{ {near} BIND(true AS ?found) }} FILTER(!BOUND(?found))",
                f"FILTER(EXISTS {{ {near} }} || ?a = {c.pick(NODES)})",
                f"MINUS {{ SELECT ?a {{ {near} }} GROUP BY ?a HAVING (COUNT(*) < 2) }}",
                self.p.modifier({"a"}, 0)[0].replace("?b", "?g").replace("?d", "?h"),
            ]
        )

    @part
    def step(self, columns):
        """New rows for these columns, from one of the tables."""
        c = self.c
        nodes = f"{self.member('c')} {self.edge()}" if c.below(4) else "?a :w [] ."
        other = c.pick([f"?a :q ?b . {self.member('b')}", "?a :p ?b ."])
        number = c.pick(["?a :w ?d .", "BIND(1 AS ?d)"])
        rows = " ".join([nodes, other * ("b" in columns), number * ("d" in columns)])
        rows = f"{{ SELECT DISTINCT {names(columns)} {{ {rows} }} }}"
        return f"{rows} {self.test()}" if c.one_in(2) else rows

    # Each kind gives the statements that assign one table.

    @part
    def growing(self, table, columns):
        kept = self.c.pick([f"QVALUES({table})"] * 3 + [self.base(columns)])
        head = self.c.pick(["DISTINCT ", "DISTINCT ", ""]) + names(columns)
        return self.c.several(
            1,
            2 if self.c.one_in(4) else 1,
            lambda: (
                f"LET {table} = (SELECT {head} {{ {{ {kept} }} UNION {{ {self.step(columns)} }} }});"
            ),
        )

    @part
    def shrinking(self, table, columns):
        head = self.c.pick(["", "DISTINCT "]) + names(columns)
        return [f"LET {table} = (SELECT {head} {{ QVALUES({table}) {self.test()} }});"]

    @part
    def derived(self, table, columns):
        head = self.c.pick(["DISTINCT ", ""]) + names(columns)
        return [f"LET {table} = (SELECT {head} {{ {self.step(columns)} }});"]

    @part
    def replacing(self, table, columns):
        """Some keys get new rows."""
        better = self.declare("better", columns, is_started=False)
        kept = f"QVALUES({table}) MINUS {{ SELECT ?a {{ QVALUES({better}) }} }}"
        both = f"{{ {kept} }} UNION {{ QVALUES({better}) }}"
        return [*self.derived(better, columns), f"LET {table} = (SELECT * {{ {both} }});"]

    @part
    def best(self, table, columns):
        """The least `?d` of each `?a`, and the `?b` that offered it."""
        c, offers = self.c, self.p.new_name("offers")
        step = f"{{ SELECT (?a AS ?c) (?d AS ?e) {{ QVALUES({table}) }} }} {self.edge()}"
        step += c.pick([" BIND(?e + 1 AS ?d)", " ?a :w ?f . BIND(?e + ?f AS ?d)"])
        step += (
            " BIND(?c AS ?b) FILTER(isIRI(?b) && ?d >= 0 && ?d < 9 && DATATYPE(?d) = xsd:integer)"
        )
        rival = f"{{ SELECT ?a (?d AS ?f) {{ QVALUES({offers}) }} }} FILTER(?f < ?d)"
        least = f"{{ SELECT ?a (MIN(?d) AS ?d) {{ QVALUES({offers}) }} GROUP BY ?a }}"
        choice = c.pick(
            [
                least,
                f"FILTER NOT EXISTS {{ {rival} }}",
                f"OPTIONAL {{ {rival} }} FILTER(!BOUND(?f))",
            ]
        )
        own = f"QVALUES({table}) FILTER(DATATYPE(?d) = xsd:integer)"
        return [
            f"LET {offers} = (SELECT ?a ?b ?d {{ {{ {own} }} UNION {{ {step} }} }});",
            f"LET {table} = (SELECT DISTINCT ?a ?b ?d {{ QVALUES({offers}) {choice} }});",
        ]

    @part
    def plan_table(self):
        kinds = [
            self.shrinking,
            self.growing,
            self.growing,
            self.derived,
            self.replacing,
            self.best,
        ]
        kind = self.c.pick(kinds)
        columns = list("abd" if kind == self.best else self.c.pick(["a", "a", "ab", "ad"]))
        is_started = kind in (self.shrinking, self.best) or not self.c.one_in(3)
        return kind, self.declare(kind.__name__, columns, is_started), columns

    @part
    def lines(self):
        c, p = self.c, self.p
        plans = c.several(1, 3, self.plan_table)
        with p.looping():
            blocks = [kind(table, columns) for kind, table, columns in plans]
        if c.one_in(6):
            blocks[0] = do_until(blocks[0], c.pick(["TIMES 4", "TIMES 2"]))
        body, table = sum(blocks, []), c.pick(plans)[1]
        test = c.pick([f"TIMES {4 + c.below(3)}"] + [f"FIXPOINT({table})"] * 2 + ["ASK"])
        if len(plans) > 1 and c.one_in(5):
            every = p.new_name("every")
            tag = c.pick(["", " BIND({} AS ?f)"])
            parts = [f"{{ QVALUES({plan[1]}){tag.format(i)} }}" for i, plan in enumerate(plans)]
            body.append(f"LET {every} = (SELECT * {{ {' UNION '.join(parts)} }});")
            test = f"FIXPOINT({every})"
        elif test.startswith("FIXPOINT") and c.one_in(3):
            saved = p.new_name("saved")
            body.insert(0, f"LET {saved} = (SELECT * {{ QVALUES({table}) }});")
            sides = c.some([(table, saved), (saved, table)])
            lacks = "FILTER NOT EXISTS {{ QVALUES({}) MINUS {{ QVALUES({}) }} }}"
            test = f"ASK {{ {' '.join(lacks.format(*side) for side in sides)} }}"
        if test == "ASK":
            rounds = p.new_name("rounds")
            self.start.append(f"LET {rounds} = (SELECT (0 AS ?n) {{}});")
            body.append(f"LET {rounds} = (SELECT (?n + 1 AS ?n) {{ QVALUES({rounds}) }});")
            empty = f"FILTER NOT EXISTS {{ QVALUES({table}) }}"
            test = f"ASK {{ {{ {empty} }} UNION {{ QVALUES({rounds}) FILTER(?n = 5) }} }}"
        # Later statements mostly read the last table, so one that is seldom empty goes there.
        for _, name, columns in sorted(
            plans, key=lambda plan: plan[0] in (self.growing, self.best)
        ):
            p.let(name, "", columns)
        return self.start + do_until(body, test)


@part
def nested_growth(p):
    """Two sets that grow from each other, the first in a loop of its own."""
    c, loop = p.c, ChangingLoop(p)
    inner, outer = loop.declare("inner", ["a"]), loop.declare("outer", ["a"], c.one_in(2))

    def grow(table, kept):
        step = f"{loop.member('c')} {loop.edge()} {loop.member('a') if c.one_in(4) else ''}"
        step += loop.test() if c.one_in(4) else ""
        return p.let(table, f"SELECT DISTINCT ?a {{ {kept} {{ {step} }} }}", ["a"])

    with p.looping():
        first = do_until([grow(inner, f"{{ QVALUES({inner}) }} UNION")], f"FIXPOINT({inner})")
        second = [grow(outer, c.pick([f"{{ QVALUES({outer}) }} UNION", ""]))]
    p.grown.append(inner)
    body = c.pick([first + second, second + first])
    return loop.start + do_until(body, f"FIXPOINT({c.pick([outer, outer, inner])})")


@part
def closure_for_some(p):
    """A closure, or nearly one, of which only some rows are read."""
    c, table = p.c, p.new_name("closure")
    edges = c.pick(["?a :p ?b .", "?a :q ?b . ?b :w [] .", "?a :p|:q ?b ."])
    left = [f"{{ SELECT ?a (?b AS ?c) {{ QVALUES({table}) }} }}", edges.replace("?b", "?c")]
    right = [edges.replace("?a", "?c"), f"{{ SELECT (?a AS ?c) ?b {{ QVALUES({table}) }} }}"]
    step = f"{c.pick([*left, '?a :q ?c .'])} {c.pick([*right, '?c :q ?b .'])}"
    kept = c.pick([f"QVALUES({table})", edges])
    end = c.pick("ab")
    wanted = c.pick(
        [f":n0 :p|:q ?{end} .", f"FILTER(?{end} = :n1)", f"VALUES ?{end} {{ :n0 :n2 }}"]
    )
    rows = c.pick(
        [
            f"{wanted} QVALUES({table})",
            f"?{end} :w [] . {wanted} OPTIONAL {{ QVALUES({table}) }}",
            f"OPTIONAL {{ {wanted} }} QVALUES({table})",
        ]
    )
    head = c.pick(["DISTINCT "] * 4 + ["" if step.count("QVALUES") < 2 else "DISTINCT "]) + "?a ?b"
    grow = f"LET {table} = (SELECT {head} {{ {{ {kept} }} UNION {{ {step} }} }});"
    return [
        f"LET {table} = (SELECT ?a ?b {{ {edges} }});",
        *do_until([grow], c.pick([f"FIXPOINT({table})"] * 3 + ["TIMES 2"])),
        p.let(p.new_name("wanted"), f"SELECT ?a ?b {{ {rows} }}", ["a", "b"]),
    ]
