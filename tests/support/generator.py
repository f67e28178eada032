"""Random deterministic procedures, and small graphs to run them on.

All randomness comes through `Choices`, in which 0 is always the simplest option. A failing case is
shrunk by lowering and deleting its choices.
"""

import random

VARIABLES = ["a", "b", "c", "d"]
NODES = [f":n{i}" for i in range(5)]
LITERALS = ["1", "2", '"x"', '"y"@en']


class Choices:
    def __init__(self, seed=None, recorded=None):
        self.random = random.Random(seed)
        self.recorded = None if recorded is None else iter(recorded)
        self.made = []

    def below(self, count):
        chosen = self.random.randrange(count) if self.recorded is None else next(self.recorded, 0)
        self.made.append(min(chosen, count - 1))
        return self.made[-1]

    def one_in(self, count):
        return self.below(count) == count - 1

    def pick(self, options):
        return options[self.below(len(options))]

    def some(self, options, least=1):
        rest = list(options)
        count = least + self.below(min(len(rest), 3) - least + 1)
        return [rest.pop(self.below(len(rest))) for _ in range(count)]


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
             f"IF(isIRI({a}), {a}, {b})", f"{a} - {a} + 2", f"({a} * 0 + 1) / 2e0"]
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
        return [self.let(table, *self.select(self.c.below(3), columns, in_loop, dataset))]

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


def graph(choices, blank_nodes):
    nodes = NODES + (["_:u", "_:v"] if blank_nodes else [])
    objects = nodes * 3 + LITERALS if choices.one_in(3) else nodes
    weights = ["1", "2", "3", "0"] + (['"x"'] if choices.one_in(6) else [])

    def triples(count, nodes, objects):
        for _ in range(count):
            predicate = choices.pick([":p", ":q", ":w", ":p"])
            yield f"{choices.pick(nodes)} {predicate} {choices.pick(weights if predicate == ':w' else objects)} ."

    lines = list(triples(choices.below(9) + choices.below(9) + choices.below(9), nodes, objects))
    for name in (":g1", ":g2"):
        lines.append(f"GRAPH {name} {{ {' '.join(triples(1 + choices.below(4), NODES, NODES))} }}")
    return "\n".join(lines)


def generate(choices):
    """A procedure, its data in TriG, and whether that has blank nodes."""
    blank_nodes = choices.one_in(5)
    return Procedures(choices).procedure(), graph(choices, blank_nodes), blank_nodes


def shrink(made, fails):
    """The simplest list of choices that is found to still fail."""

    def simpler(current):
        for size in (32, 8, 4, 2, 1):
            for at in range(0, len(current), max(1, size // 2)):
                yield current[:at] + current[at + size :]
                if any(current[at : at + size]):
                    yield current[:at] + [0] * len(current[at : at + size]) + current[at + size :]

    def size(recorded):
        procedure, data, _ = generate(Choices(recorded=recorded))
        return len(procedure) + len(data)

    while True:
        best = size(made)
        found = next((c for c in simpler(made) if size(c) < best and fails(c)), None)
        if found is None:
            return made
        made = found
