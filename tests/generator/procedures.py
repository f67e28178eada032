"""Random statements."""

from generator.growing_loops import GrowingLoop
from generator.patterns import Patterns


class Procedures(Patterns):
    def let(self, table, query, columns):
        self.tables[table] = list(columns)
        return f"LET {table} = ({query});"

    def assignment(self, in_loop):
        table = self.c.pick(["x", "y", "z", "t"])
        # In a loop the columns stay, so that the scopes of earlier statements hold in later rounds.
        columns = self.tables.get(table) if in_loop else None
        dataset = (
            self.c.pick([" FROM :g1", " FROM NAMED :g2", " FROM :g1 FROM :g2"])
            if self.c.one_in(14)
            else ""
        )
        if not in_loop and self.tables and self.c.one_in(8):
            return [self.mapped(table)]
        return [self.let(table, *self.select(self.c.below(3), columns, in_loop, dataset))]

    def mapped(self, table):
        """An assignment that holds for each key of a column."""
        source, other = (self.c.pick(sorted(self.tables)) for _ in range(2))
        key, value = (self.c.pick(self.tables[name]) for name in (source, other))
        where = f"QVALUES({source}) {self.c.pick(['', self.triple()[0], f'QVALUES({other})'])}"
        query = self.c.pick(
            [
                f"SELECT ?a ?b {{ {where} }}",
                f"SELECT DISTINCT ?a ?b {{ {where} }}",
                f"SELECT ?a (COUNT(*) AS ?b) {{ {where} }} GROUP BY ?a",
                f"SELECT ?a ?b {{ {where} }} ORDER BY ?a ?b LIMIT 1",
            ]
        )
        selector = (
            f"(SELECT ?{value} {{ ?{value} :p ?{key} }})"
            if value != key and f"({other})" in where
            else ""
        )
        return f"{self.let(table, query, ['a', 'b'])[:-1]} MAP(?{key}, [{selector}]) REDUCE UNION;"

    def test(self):
        kind = self.c.below(3)
        if kind == 0:
            return f"TIMES {1 + self.c.below(4)}"
        if kind == 1:
            return f"FIXPOINT({self.c.pick(sorted(self.tables))})"
        pattern = self.group(0)[0]
        return self.c.pick([f"ASK {{ {pattern} }}", f"ASK {{ FILTER NOT EXISTS {{ {pattern} }} }}"])

    def loop(self, depth):
        body = self.statements(depth - 1, True)
        return ["DO (", *("  " + line for line in body), f") UNTIL ({self.test()});"]

    def statements(self, depth, in_loop):
        lines = []
        for _ in range(1 + self.c.below(3)):
            kind = self.c.below(6) if depth > 0 else 0
            lines += (
                self.assignment(in_loop)
                if kind < 3
                else self.loop(depth)
                if kind == 3
                else GrowingLoop(self).lines()
            )
        return lines

    def procedure(self):
        lines = self.statements(2, False)
        if self.c.one_in(2):
            lines += self.assignment(False)
        last = [line.split()[1] for line in lines if line.lstrip().startswith("LET")][-1]
        return "\n".join([*lines, f"RETURN({self.c.pick([last, last, *sorted(self.tables)])});"])
