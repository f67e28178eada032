from generator.patterns import VARIABLES, names


class GrowingLoop:
    """The shapes that the loop passes look for, in many wordings, and near misses of them."""

    def __init__(self, procedures):
        self.p, self.c = procedures, procedures.c
        self.kind = self.c.pick(["set", "best", "pairs"])
        self.table, self.helper, self.old = (
            f"{self.kind}{suffix}" for suffix in ("", "_new", "_old")
        )
        self.columns = ["a"] if self.kind == "set" else ["a", "b"]
        self.function = self.c.pick(["MIN", "MAX"])

    def base(self):
        options = {
            "set": ["VALUES ?a { :n0 }", ":n0 :p ?a", "?a :q ?c"],
            "pairs": ["?a :p ?b", "?a :p|:q ?b", "VALUES (?a ?b) { (:n0 :n1) (:n2 UNDEF) }"],
            "best": [
                "VALUES (?a ?b) { (:n0 2) }",
                "?a :w ?b",
                "?a :p ?c BIND(STR(?a) AS ?b)",
                "?a :q ?b",
            ],
        }
        return self.c.pick(options[self.kind])

    def step(self, source):
        c, p = self.c, self.p
        edge = c.pick(
            ["?c :p ?a .", "{ ?c :p ?a } UNION { ?a :q ?c }", "?a :p ?c .", "?c :p/:q ?a ."]
        )
        parts = [p.read(source, ["c", "b"][: len(self.columns)])[0], edge]
        if self.kind == "pairs" and c.one_in(3):
            parts[1] = p.read(source, ["a", "c"])[0]
        if self.kind == "best" and c.one_in(2):
            value = c.pick(["?d + 1", "?d + ?e", "4 - ?d", "?d - 1"])
            edge += " ?a :w ?e ." if "?e" in value else ""
            parts = [
                p.read(source, ["c", "d"])[0],
                edge,
                f"BIND({value} AS ?b)",
                c.pick(["", "FILTER(ABS(?b) < 6)"]),
            ]
        elif c.one_in(2):
            parts.reverse()
        if c.one_in(3):
            extra = p.modifier(set(VARIABLES), 0)[0] if c.below(3) else p.operand(1)[0]
            parts.insert(c.pick([len(parts), 1]) if len(parts) == 2 else len(parts), extra)
        return " ".join(parts)

    def guard(self):
        table = self.table
        if self.kind != "best":
            return self.c.pick(
                [f"FILTER NOT EXISTS {{ QVALUES({table}) }}", f"MINUS {{ QVALUES({table}) }}"]
            )
        own = self.p.read(table, ["a", "own"])[0]
        better = self.c.pick(["<", "<", ">"] if self.function == "MIN" else [">", ">", "<"])
        return self.c.pick(
            [
                f"{own} FILTER(?b {better} ?own)",
                f"OPTIONAL {{ {own} }} FILTER(!BOUND(?own) || ?b {better} ?own)",
            ]
        )

    def combine(self, branches, distinct=True):
        where = " UNION ".join(f"{{ {branch} }}" for branch in branches)
        if self.kind == "best":
            return f"SELECT ?a ({self.function}(?b) AS ?b) {{ {where} }} GROUP BY ?a"
        return f"SELECT {'DISTINCT ' if distinct else ''}{names(self.columns)} {{ {where} }}"

    def let(self, table, query):
        return self.p.let(table, query, self.columns)

    def lines(self):
        c, table, helper, old = self.c, self.table, self.helper, self.old
        base, own, copy = (
            self.base(),
            f"QVALUES({table})",
            f"SELECT {names(self.columns)} {{ QVALUES(%s) }}",
        )
        first = (
            self.combine([base]) if c.one_in(3) else f"SELECT {names(self.columns)} {{ {base} }}"
        )
        start = [self.let(table, first)] if table not in self.p.tables or c.below(2) else []
        tests = [f"FIXPOINT({table})", f"FIXPOINT({table})", f"TIMES {1 + c.below(3)}"]
        wording = c.below(6)
        if wording < 2:
            kept = [own] if wording == 0 else [c.pick([base, self.base()])]
            steps = [self.step(table) for _ in range(1 + c.below(2))] + (
                [self.base()] if c.one_in(4) else []
            )
            body = [self.let(table, self.combine(c.pick([kept + steps, steps + kept])))]
        elif wording < 4:
            if wording == 3:
                start.append(self.let(helper, copy % table))
            guard = self.guard() if c.below(4) else ""
            body = [
                self.let(
                    helper,
                    self.combine([f"{self.step(helper if wording == 3 else table)} {guard}"]),
                )
            ]
            body.append(
                self.let(table, self.combine([own, f"QVALUES({helper})"], not guard or c.below(2)))
            )
            tests += [f"ASK {{ FILTER NOT EXISTS {{ QVALUES({helper}) }} }}"] * 3
            tests += [
                f"ASK {{ {{ SELECT (COUNT(*) AS ?n) {{ QVALUES({helper}) }} }} FILTER(?n = 0) }}"
            ]
        elif wording == 4:
            body = [self.let(old, copy % table)]
            source = c.pick([table, old])
            body.append(self.let(table, self.combine([f"QVALUES({source})", self.step(source)])))
            tests = [f"ASK {{ FILTER NOT EXISTS {{ {own} MINUS {{ QVALUES({old}) }} }} }}"]
        else:
            body = [self.let(helper, self.combine([own, self.step(table)]))]
            body.append(
                self.let(old, f"SELECT * {{ QVALUES({helper}) FILTER NOT EXISTS {{ {own} }} }}")
            )
            body.append(self.let(table, copy % helper))
            tests = [f"ASK {{ FILTER NOT EXISTS {{ QVALUES({old}) }} }}"]
        if c.one_in(4):
            body.insert(c.pick([0, len(body)]), self.watcher(start))
        return [*start, "DO (", *("  " + line for line in body), f") UNTIL ({c.pick(tests)});"]

    def watcher(self, start):
        """A statement whose rows show what each round saw."""
        start.append(self.p.let("seen", "SELECT (0 AS ?d) {}", ["d"]))
        count = f"{{ SELECT (COUNT(*) AS ?c) {{ QVALUES({self.table}) }} }}"
        return f"LET seen = (SELECT (?d + ?c + 1 AS ?d) {{ QVALUES(seen) {count} }});"
