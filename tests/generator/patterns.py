"""Random patterns of every kind."""

import contextlib

from generator.choices import part
from generator.expressions import condition, expression
from generator.selects import select
from generator.vocabulary import (
    LITERALS,
    LONG_NUMBERS,
    NODE_VARIABLES,
    NODES,
    NUMBER_VARIABLES,
    NUMBERS,
    VARIABLES,
    among,
    like,
    names,
    outside,
)

PATHS = [":p/:q", "^:p", ":p+", "(:p|:q)", ":q*", ":p?", "(:p/:q)+", "(:q|^:p)", "!(:w|:p)"]


class Patterns:
    """Patterns over the data and the solution variables. A pattern is its text and its scope.
    `beside` is the scope of what it is to be joined with."""

    def __init__(self, choices, has_blank_nodes, service):
        self.c, self.has_blank_nodes, self.service = choices, has_blank_nodes, service
        self.tables = {}  # The columns of each, with the last one assigned at the end.
        self.loops = 0
        self.bars_windows = False

    @contextlib.contextmanager
    def without_windows(self):
        """Inside EXISTS, or GRAPH with a variable, where no window may stand."""
        before, self.bars_windows = self.bars_windows, True
        yield
        self.bars_windows = before

    @contextlib.contextmanager
    def looping(self):
        self.loops += 1
        yield
        self.loops -= 1

    def column(self, scope, wanted=()):
        """One that is in scope, and one of those wanted if any is."""
        return self.c.pick(among(wanted, scope) or sorted(scope))

    def variable(self, wanted, scope):
        """Nearly always one of those wanted, and in scope if any is."""
        return self.c.pick(VARIABLES if self.c.one_in(40) else among(wanted, scope) or wanted)

    def fresh(self, wanted, scope):
        return self.c.pick(wanted if self.c.one_in(12) else outside(wanted, scope) or wanted)

    def table(self):
        """Most often the newest, so that most statements have a bearing on the answer."""
        newest_first = list(reversed(self.tables))
        return self.c.pick(newest_first if self.c.one_in(2) else newest_first[:1])

    @part
    def triple(self, beside=frozenset()):
        c = self.c
        subject = self.variable(NODE_VARIABLES, beside)
        kind = c.below(12)
        if kind in (3, 4, 5):
            weight = self.fresh(NUMBER_VARIABLES, beside)
            return f"?{subject} :w ?{weight} .", {subject, weight}
        target = self.fresh(outside(NODE_VARIABLES, [subject]), beside)
        if kind == 6:
            return f"?{subject} ?i ?{target} .", {subject, target}
        predicate = c.pick([":p", ":q"] if kind < 9 else PATHS)
        if c.one_in(6):
            end = c.pick(["[]", *NODES] if predicate != ":q" and not beside else ["[]"])
            return f"?{subject} {predicate} {end} .", {subject}
        return f"?{subject} {predicate} ?{target} .", {subject, target}

    @part
    def rare(self, beside):
        """A pattern that few of the rows beside it match."""
        c = self.c
        node = self.variable(NODE_VARIABLES, beside)
        narrow = c.pick([f"?{node} :w 3 .", f"?{node} :q {c.pick(NODES)} .", f":n0 :p ?{node} ."])
        return f"{narrow} {self.operand(0, {node})[0]}" if c.below(2) else narrow

    @part
    def read(self, table=None, to=None, beside=frozenset()):
        """QVALUES, perhaps with its columns under other names, perhaps through a sub-select."""
        c = self.c
        table = table or self.table()
        columns = self.tables[table]
        text = f"QVALUES({table})"
        if c.one_in(4 if self.loops else 6):
            text = f"{{ {select(self, text, set(columns), 0, columns).text} }}"
        # Two numbers are seldom equal, and nor are two whole rows.
        if to is None and (c.one_in(5) or among(NUMBER_VARIABLES, beside & set(columns))):
            to = []
            for name in columns:
                if name not in VARIABLES:
                    to.append(name)
                    continue
                free = outside(like(name), to) or outside(VARIABLES, to)
                to.append(self.fresh(free, beside if name in NUMBER_VARIABLES else ()))
        if to in (None, columns):
            return text, set(columns)
        pairs = list(zip(columns, to, strict=False))
        selected = " ".join(f"?{a}" if a == b else f"(?{a} AS ?{b})" for a, b in pairs)
        return f"{{ SELECT {selected} {{ {text} }} }}", {b for _, b in pairs}

    @part
    def values(self, beside):
        c = self.c
        columns = c.some(outside(VARIABLES, beside) or VARIABLES)

        def cell(name):
            usual = NUMBERS + LONG_NUMBERS[:3] if name in NUMBER_VARIABLES else NODES
            return c.pick(["UNDEF", "UNDEF", *LITERALS] if c.one_in(5) else usual)

        rows = c.several(1, 4, lambda: f"({' '.join(map(cell, columns))})")
        return f"VALUES ({names(columns)}) {{ {'' if c.one_in(40) else ' '.join(rows)} }}", set(
            columns
        )

    @part
    def operand(self, depth, beside=frozenset()):
        c = self.c
        kind = c.below(13 if depth > 0 else 8)
        if kind in (1, 2, 3, 4) and self.tables:
            return self.read(beside=beside)
        if kind == 7:
            return self.values(beside)
        if kind < 8:
            return self.triple(beside)
        if kind in (8, 12):
            query = self.query(depth - 1)
            return f"{{ {query.text} }}", set(query.columns)
        if kind == 11:
            return self.graph(depth)
        first, scope = self.group(depth - 1)
        if kind == 9:
            second, more = self.group(depth - 1)
            return f"{{ {first} }} UNION {{ {second} }}", scope | more
        return f"{{ {first} }}", scope

    def graph(self, depth):
        name = self.c.pick([":g1", "?j"])
        with self.without_windows() if name == "?j" else contextlib.nullcontext():
            inside, scope = self.group(depth - 1)
        triple, more = self.triple(scope)
        return f"GRAPH {name} {{ {triple} {{ {inside} }} }}", scope | more

    @part
    def modifier(self, scope, depth):
        """An element that works on what comes before it."""
        c = self.c
        kind = c.pick(["FILTER", "BIND", "OPTIONAL", "MINUS"] * 3 + ["SERVICE"])
        if kind == "BIND" and (free := outside(VARIABLES, scope)):
            target = c.pick(free)
            return f"BIND({expression(self, scope, target, depth)} AS ?{target})", {target}
        if kind in ("FILTER", "BIND"):
            return f"FILTER({condition(self, scope, depth)})", set()
        if kind == "SERVICE":
            text, inner = self.triple(scope)
            call = f"SERVICE SILENT <{self.service}> {{ {text} }}"
            return c.pick([call, f"OPTIONAL {{ {call} }}"]), inner
        if kind == "MINUS":
            text = self.group(depth - 1)[0] if c.one_in(5) else self.rare(scope)
            return f"MINUS {{ {text} }}", set()
        text, inner = self.group(depth - 1)
        return f"OPTIONAL {{ {text} }}", inner

    @part
    def group(self, depth, first=None):
        text, scope = first or self.operand(depth)

        def element():
            joins = self.c.one_in(2)
            more, inner = self.operand(depth, scope) if joins else self.modifier(scope, depth)
            scope.update(inner)
            return more

        return " ".join([text, *self.c.several(0, 2 if depth >= 0 else 0, element)]), scope

    @part
    def query(self, depth):
        return select(self, *self.group(depth), depth)
