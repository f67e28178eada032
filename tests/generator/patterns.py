"""Random queries of every kind of pattern."""

VARIABLES = ["a", "b", "c", "d"]
NODES = [f":n{i}" for i in range(5)]
LITERALS = ["1", "2", '"x"', '"y"@en']


def names(columns):
    return " ".join("?" + column for column in columns)


class Patterns:
    """Queries over the data and the solution variables. A pattern is its text and its scope."""

    def __init__(self, choices):
        self.c = choices
        self.tables = {}

    def variable(self):
        return self.c.pick(VARIABLES)

    def triple(self):
        c = self.c
        subject, target = c.some(VARIABLES, 2)[:2]
        predicate = c.pick([":p", ":q", ":w", ":p", ":q", ":p/:q", "^:p", ":p+", "(:p|:q)", "?d"])
        scope = {subject, target} | ({"d"} if predicate == "?d" else set())
        if c.one_in(6):
            return f"?{subject} {predicate} {c.pick(NODES + ['[]'])} .", scope - {target} | (
                {"d"} if predicate == "?d" else set()
            )
        return f"?{subject} {predicate} ?{target} .", scope

    def read(self, table=None, to=None):
        """QVALUES, perhaps with its columns under other names."""
        table = table or self.c.pick(sorted(self.tables))
        columns = self.tables[table]
        if to is None:
            to = self.c.some(VARIABLES, min(len(columns), 3)) if self.c.one_in(3) else columns
        if to == columns:
            return f"QVALUES({table})", set(columns)
        pairs = list(zip(columns, to, strict=False))
        selected = " ".join(f"?{a}" if a == b else f"(?{a} AS ?{b})" for a, b in pairs)
        return f"{{ SELECT {selected} {{ QVALUES({table}) }} }}", {b for _, b in pairs}

    def values(self):
        columns = self.c.some(VARIABLES)
        cells = NODES[:3] + LITERALS + ["UNDEF"]
        rows = [
            " ".join(self.c.pick(cells) for _ in columns) for _ in range(self.c.pick([1, 2, 3, 0]))
        ]
        return f"VALUES ({names(columns)}) {{ {' '.join(f'({row})' for row in rows)} }}", set(
            columns
        )

    def expression(self, scope):
        a, b = ("?" + self.c.pick(sorted(scope) or VARIABLES) for _ in range(2))
        return self.c.pick(
            ["1", a, f"COALESCE({a}, {b})", f"COALESCE({a}, :n0)", f"IF({a} < 4, {a} + 1, 0)",
             f"IF(isIRI({a}), {a}, {b})", f"{a} - {a} + 2", f"({a} * 0 + 1) / 2e0",
             "0.5 * 3e0"]
        )  # fmt: skip

    def condition(self, scope, depth):
        a, b = ("?" + self.c.pick(sorted(scope) + VARIABLES[:1]) for _ in range(2))
        if self.c.one_in(3):
            parts = [self.operand(0)[0] for _ in range(1 + self.c.below(2))] if depth >= 0 else []
            return f"{self.c.pick(['NOT ', ''])}EXISTS {{ {' '.join(parts)} }}"
        return self.c.pick(
            [f"BOUND({a})", f"!BOUND({a})", f"{a} != :n1", f"isIRI({a})", f"!isLiteral({a})",
             f"!sameTerm({a}, {b})", f"{a} < 3", f"{a} = {b} || {b} = 2"]
        )  # fmt: skip

    def operand(self, depth):
        kind = self.c.below(12 if depth > 0 else 8)
        if kind in (1, 2, 3, 4) and self.tables:
            return self.read()
        if kind == 7:
            return self.values()
        if kind < 8:
            return self.triple()
        if kind == 8:
            text, columns = self.select(depth - 1)
            return f"{{ {text} }}", set(columns)
        first, scope = self.group(depth - 1)
        if kind == 9:
            second, more = self.group(depth - 1)
            return f"{{ {first} }} UNION {{ {second} }}", scope | more
        if kind == 10:
            return f"{{ {first} }}", scope
        triple, more = self.triple()
        name = self.c.pick([":g1", "?c"])
        return f"GRAPH {name} {{ {triple} {{ {first} }} }}", scope | more | (
            {"c"} if name == "?c" else set()
        )

    def modifier(self, scope, depth):
        """An element that works on what comes before it."""
        kind = self.c.below(4)
        free = [name for name in VARIABLES if name not in scope]
        if kind == 1 and free:
            target = self.c.pick(free)
            return f"BIND({self.expression(scope)} AS ?{target})", {target}
        if kind < 2:
            return f"FILTER({self.condition(scope, depth)})", set()
        text, inner = self.group(depth - 1)
        return (f"OPTIONAL {{ {text} }}", inner) if kind == 2 else (f"MINUS {{ {text} }}", set())

    def group(self, depth):
        text, scope = self.operand(depth)
        for _ in range(self.c.below(3 if depth >= 0 else 1)):
            more, inner = self.modifier(scope, depth) if self.c.below(2) else self.operand(depth)
            text, scope = f"{text} {more}", scope | inner
        return text, scope

    def select(self, depth, columns=None, bounded=False, dataset=""):
        """With `bounded`, repeating the query cannot make the rows multiply for ever."""
        c = self.c
        where, scope = self.group(depth)
        columns = columns or c.some(sorted(scope) or VARIABLES)
        selected, tail = ["?" + name for name in columns], ""
        kind = c.below(6)
        if kind == 3:
            selected[-1] = f"({self.expression(scope)} AS ?{columns[-1]})"
        if kind == 4:
            argument = "?" + c.pick(sorted(scope) or VARIABLES)
            function = c.pick(
                [
                    "COUNT(*)",
                    f"MIN({argument})",
                    f"MAX({argument})",
                    f"COUNT(DISTINCT {argument})",
                    f"SUM({argument} * 2)",
                    "COUNT(DISTINCT *)",
                ]
            )
            selected[-1] = f"({function} AS ?{columns[-1]})"
            tail = f" GROUP BY {names(columns[:-1])}" if columns[:-1] else ""
        if kind == 5:
            tail = f" ORDER BY {names(columns)} LIMIT {1 + c.below(4)}"
        distinct = "DISTINCT " if c.one_in(3) or (bounded and not tail) else ""
        return f"SELECT {distinct}{' '.join(selected)}{dataset} {{ {where} }}{tail}", columns
