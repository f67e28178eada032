"""Random loops in which a table grows."""

from generator.choices import part
from generator.loops import do_until
from generator.vocabulary import names
from generator.windows import sort_keys


class GrowingLoop:
    """The shapes that the loop passes look for, in many wordings, and near misses of them."""

    def __init__(self, procedures):
        self.p, self.c = procedures, procedures.c
        self.kind = self.c.pick(["set", "best", "pairs"])
        self.table, self.helper = self.kind, f"{self.kind}_new"
        self.columns = {"set": ["a"], "pairs": ["a", "b"], "best": ["a", "d"]}[self.kind]
        self.function = self.c.pick(["MIN", "MAX"])
        self.first_base = self.base()

    @part
    def base(self):
        options = {
            "set": ["VALUES ?a { :n0 }", ":n0 :p ?a", "?a :q ?c"],
            "pairs": ["?a :p ?b", "?a :p|:q ?b", "VALUES (?a ?b) { (:n0 :n1) (:n2 UNDEF) }"],
            "best": [
                "VALUES (?a ?d) { (:n0 2) }",
                "?a :w ?d",
                "?a :p ?c BIND(STR(?a) AS ?d)",
                "?a :q ?d",
            ],
        }
        return self.c.pick(options[self.kind])

    @part
    def step(self, source, may_multiply=True):
        c, p = self.c, self.p
        edge = c.pick(
            ["?c :p ?a .", "{ ?c :p ?a } UNION { ?a :q ?c }", "?a :p ?c .", "?c :p/:q ?a ."]
        )
        scope = {"c", *self.columns}
        parts = [p.read(source, ["c", *self.columns[1:]])[0], edge]
        if self.kind == "pairs" and may_multiply and c.one_in(3):
            parts[1] = p.read(source, ["a", "c"])[0]
        if self.kind == "best" and c.one_in(2):
            value = c.pick(["?e + 1", "?e + ?f", "4 - ?e", "?e - 1"])
            edge += " ?a :w ?f ." if "?f" in value else ""
            scope |= {"e", "f"}
            parts = [
                p.read(source, ["c", "e"])[0],
                edge,
                f"BIND({value} AS ?d)",
                "" if c.one_in(4) else "FILTER(ABS(?d) < 6)",
            ]
        elif c.one_in(2):
            parts.reverse()
        if may_multiply and c.one_in(3):
            extra = p.modifier(scope, 0)[0] if c.below(3) else p.operand(1, scope)[0]
            parts.insert(c.pick([len(parts), 1]) if len(parts) == 2 else len(parts), extra)
        elif c.one_in(6):
            parts.append(f"MINUS {{ {p.rare({'a'})} }}")
        return " ".join(parts)

    @part
    def guard(self):
        table = self.table
        if self.kind != "best":
            return self.c.pick(
                [f"FILTER NOT EXISTS {{ QVALUES({table}) }}", f"MINUS {{ QVALUES({table}) }}"]
            )
        own = self.p.read(table, ["a", "own"])[0]
        better = self.c.pick(["<"] * 5 + [">"] if self.function == "MIN" else [">"] * 5 + ["<"])
        return self.c.pick(
            [
                f"{own} FILTER(?d {better} ?own)",
                f"OPTIONAL {{ {own} }} FILTER(!BOUND(?own) || ?d {better} ?own)",
            ]
        )

    def combine(self, branches, distinct=True):
        where = " UNION ".join(f"{{ {branch} }}" for branch in branches)
        if self.kind == "best":
            return f"SELECT ?a ({self.function}(?d) AS ?d) {{ {where} }} GROUP BY ?a"
        return f"SELECT {'DISTINCT ' if distinct else ''}{names(self.columns)} {{ {where} }}"

    def let(self, table, query):
        return self.p.let(table, query, self.columns)

    def copy(self, source):
        return f"SELECT {names(self.columns)} {{ QVALUES({source}) }}"

    @part
    def grow(self, branches, distinct=True):
        """The assignment to the table, which may ask for an order."""
        order = f" ORDER BY {sort_keys(self.c, self.columns)}" if self.c.one_in(5) else ""
        query = self.combine(branches, distinct) + order
        return self.p.let(self.table, query, self.columns, bool(order))

    def until_steady(self):
        return [f"FIXPOINT({self.table})"] * 2 + [f"TIMES {1 + self.c.below(3)}"]

    # Each wording gives the body of the loop, and the tests that suit it.

    @part
    def in_one_query(self, start):
        c = self.c
        kept = [c.pick([f"QVALUES({self.table})"] * 2 + [self.first_base, self.base()])]
        steps = c.several(1, 2, lambda: self.step(self.table))
        steps += [self.base()] if c.one_in(4) else []
        return [self.grow(c.pick([kept + steps, steps + kept]))], self.until_steady()

    @part
    def by_its_gains(self, start):
        c, table, helper = self.c, self.table, self.helper
        source = c.pick([table, helper])
        if source == helper:
            start.append(self.let(helper, self.copy(table)))
        guard = self.guard() if c.below(4) else ""
        body = [self.let(helper, self.combine([f"{self.step(source)} {guard}"]))]
        body.append(self.grow([f"QVALUES({table})", f"QVALUES({helper})"], not guard or c.below(2)))
        empty = [f"ASK {{ FILTER NOT EXISTS {{ QVALUES({helper}) }} }}"] * 3
        empty += [f"ASK {{ {{ SELECT (COUNT(*) AS ?n) {{ QVALUES({helper}) }} }} FILTER(?n = 0) }}"]
        return body, self.until_steady() + (empty if guard else [])

    @part
    def from_copies(self, start):
        c, table = self.c, self.table
        body, chain = self.p.copies(table)
        kept, source = (c.pick([usual] * 8 + [*chain, table]) for usual in (chain[-1], chain[0]))
        # Without DISTINCT, further joins would soon fill the memory.
        distinct = c.one_in(4)
        body.append(self.grow([f"QVALUES({kept})", self.step(source, distinct)], distinct))
        old = c.pick([chain[-1]] * 8 + chain)
        return body, [
            f"ASK {{ FILTER NOT EXISTS {{ QVALUES({table}) MINUS {{ QVALUES({old}) }} }} }}"
        ]

    @part
    def into_copies(self, start):
        table, helper, gains = self.table, self.helper, f"{self.table}_gains"
        own = f"QVALUES({table})"
        body = [self.let(helper, self.combine([own, self.step(table)]))]
        copies, chain = self.p.copies(helper) if self.c.one_in(3) else ([], [])
        tested, last = (self.c.pick([helper, *chain]) for _ in range(2))
        difference = f"SELECT * {{ QVALUES({tested}) FILTER NOT EXISTS {{ {own} }} }}"
        body += [*copies, self.let(gains, difference), self.let(table, self.copy(last))]
        return body, [f"ASK {{ FILTER NOT EXISTS {{ QVALUES({gains}) }} }}"]

    @part
    def lines(self):
        c, p, table = self.c, self.p, self.table
        base = self.first_base
        first = (
            self.combine([base]) if c.one_in(3) else f"SELECT {names(self.columns)} {{ {base} }}"
        )
        start = [self.let(table, first)] if table not in p.tables or c.below(2) else []
        wordings = [self.in_one_query, self.by_its_gains, self.from_copies] * 2
        wordings += [self.from_copies, self.into_copies]
        p.grown.append(table)
        with p.looping():
            body, tests = c.pick(wordings)(start)
            if c.one_in(5):
                body.insert(c.pick([0, len(body)]), self.watcher(start))
            elif c.one_in(5):
                body += p.refusal() if c.one_in(3) else p.assignment(p.new_name("beside"))
        return start + do_until(body, c.pick(tests))

    def watcher(self, start):
        """A statement whose rows show what each round saw."""
        start.append(self.p.let("seen", "SELECT (0 AS ?d) {}", ["d"]))
        count = f"{{ SELECT (COUNT(*) AS ?c) {{ QVALUES({self.table}) }} }}"
        return f"LET seen = (SELECT (?d + ?c + 1 AS ?d) {{ QVALUES(seen) {count} }});"
