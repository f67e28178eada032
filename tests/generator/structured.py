"""Random statements with IF, `+=`, `-=`, loops of several tests, and calls."""

import re

from generator.choices import part
from generator.loops import do_until
from generator.procedures import Procedures
from generator.vocabulary import NODE_VARIABLES, names


def indented(lines):
    return ["  " + line for line in lines]


class StructuredProcedures(Procedures):
    @part
    def test(self):
        c = self.c
        if c.one_in(3):
            return f"EMPTY({self.table()})"
        text, scope = self.read()
        if c.one_in(2):
            return f"ASK {{ {text} {self.rare(scope)} }}"
        count = f"{{ SELECT (COUNT(*) AS ?n) {{ {text} }} }}"
        return f"ASK {{ {count} FILTER(?n {c.pick(['> 2', '< 4', '> 5'])}) }}"

    @part
    def branch(self, depth):
        test = " OR ".join(self.c.several(1, 2, self.test))
        before = dict(self.tables)
        # As in a loop, each table keeps its columns.
        with self.looping():
            then = self.statements(depth, 2)
            assigned, self.tables = self.tables, before
            otherwise = self.statements(depth, 2) if self.c.below(3) else None
        self.tables = assigned | self.tables
        self.ordered = dict.fromkeys(self.ordered, False)
        rest = [") ELSE (", *indented(otherwise)] if otherwise else []
        return [f"IF ({test}) (", *indented(then), *rest, ");"]

    @part
    def changes(self):
        """Rows that go from a table, and come to it, often those of one other table."""
        c = self.c
        table = self.table()
        columns = self.tables[table]
        key = self.column(columns, NODE_VARIABLES)
        some = self.new_name("some")
        where = f"QVALUES({table}) {self.triple({key})[0]}"
        self.ordered[table] = False
        lines = [self.let(some, f"SELECT DISTINCT {names(columns)} {{ {where} }}", columns)]

        def change():
            source = c.pick([f"QVALUES({some})"] * 2 + [self.triple({key})[0]])
            if c.one_in(2):
                return f"LET {table} += (SELECT DISTINCT {names(columns)} {{ {source} }});"
            return f"LET {table} -= (SELECT {c.pick([f'?{key}', '*'])} {{ {source} }});"

        lines += c.several(1, 3, change)
        self.tables[table] = self.tables.pop(table)
        return lines if c.one_in(2) else do_until(lines, f"TIMES {1 + c.below(3)}")

    @part
    def with_more_tests(self, lines):
        """Gives the loop that ends these lines further ways to end."""
        c = self.c
        found = re.fullmatch(r"\) UNTIL \((.*)\);", lines[-1])
        assigned = re.findall(r"^ +LET (\w+) ", "\n".join(lines), re.M)
        if not found or not assigned:
            return lines
        tests = [found[1]]
        if re.fullmatch(r"FIXPOINT\(\w+\)", tests[0]) and c.one_in(2):
            tests = [f"{tests[0][:-1]}, {c.pick(assigned)})"]
        others = [lambda: f"TIMES {1 + c.below(4)}"] * 3 + [self.test] * 2
        others += [lambda: f"FIXPOINT({c.pick(assigned)})"]
        tests += c.several(0, 2, lambda: c.pick(others)())
        return [*lines[:-1], f") UNTIL ({' OR '.join(tests)});"]

    @part
    def statement(self, depth):
        kind = self.c.below(8) if self.tables else 0
        if kind == 7:
            return self.changes()
        if kind >= 5 and depth > 0:
            return self.branch(depth - self.c.below(2))
        if kind == 6:
            return self.changes()
        return self.with_more_tests(super().statement(depth))

    @part
    def called(self, source):
        """The same as a procedure, which may be called again and again."""
        kind = self.c.below(4)
        if kind < 2:
            return source
        call = ["LET x = CALL all_of_it();"]
        calls = call if kind == 2 else do_until(call, "TIMES 2")
        return "\n".join(["PROCEDURE all_of_it() (", source, ");", *calls, "RETURN(x);"])
