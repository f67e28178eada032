"""Random statements."""

from generator.changing_loops import ChangingLoop, closure_for_some, nested_growth
from generator.choices import part
from generator.growing_loops import GrowingLoop
from generator.guards import guarded_by_pattern, guarded_by_refusal
from generator.loops import any_loop, relay
from generator.patterns import Patterns
from generator.selects import select
from generator.vocabulary import NODE_VARIABLES, NODES, names, outside

DATASETS = [" FROM :g1", " FROM :g2 FROM NAMED :g1", " FROM :g1 FROM :g2"]


class Procedures(Patterns):
    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.ordered = {}  # Of each table, whether its last assignment has a total order.
        self.grown = []  # The tables of growing loops.
        self.named = 0

    def new_name(self, stem):
        self.named += 1
        return f"{stem}{self.named}"

    def let(self, table, query, columns, is_ordered=False):
        self.tables.pop(table, None)
        self.tables[table], self.ordered[table] = list(columns), is_ordered
        return f"LET {table} = ({query});"

    def refuse(self, pattern):
        return f'REFUSE "{self.new_name("refusal ")}" WHEN (ASK {{ {pattern} }});'

    @part
    def assignment(self, table=None):
        c = self.c
        table = table or c.pick(["x", "y", "z", "t"])
        depth = c.pick([0, 0, 1, 1, 2])
        first = self.read() if self.tables and c.below(4) else None
        where, scope = self.group(depth, first)
        # In a loop the columns stay, so that the scopes of earlier statements hold in later rounds.
        columns = self.tables.get(table) if self.loops else None
        if columns and (outside(columns, scope) or c.one_in(3)):
            where, scope = (
                f"{{ {where} }} UNION {{ {self.read(table, columns)[0]} }}",
                scope | {*columns},
            )
        elif c.one_in(3):
            triple, more = self.triple(scope)
            where, scope = f"{{ {where} }} UNION {{ {triple} }}", scope | more
        dataset = c.pick(DATASETS * 3 + [" FROM NAMED :g2"]) if c.one_in(12) else ""
        # With DISTINCT, repeating the query cannot make the rows multiply for ever.
        query = select(self, where, scope, depth, columns, self.loops > 0, dataset)
        return [self.let(table, *query)]

    @part
    def copies(self, source):
        """A chain of copies, each with or without DISTINCT: its lines, and its tables."""
        columns, chain = self.tables[source], [source]

        def copy():
            head = "DISTINCT " if self.c.below(3) >= min(len(chain), 2) else ""
            head += self.c.pick([names(columns)] * 3 + ["*"])
            chain.append(self.new_name("copy"))
            return self.let(chain[-1], f"SELECT {head} {{ QVALUES({chain[-2]}) }}", columns)

        return self.c.several(2 if self.c.below(3) else 1, 3, copy), chain[1:]

    @part
    def mapped(self):
        """An assignment that holds for each key of a column."""
        c = self.c
        source, other = self.table(), self.table()
        key, value = (self.column(self.tables[name], NODE_VARIABLES) for name in (source, other))
        where = f"QVALUES({source}) {c.pick(['', self.triple({key})[0], f'QVALUES({other})'])}"
        query, columns = c.pick(
            [
                (f"SELECT ?a ?b {{ {where} }}", "ab"),
                (f"SELECT DISTINCT ?a ?b {{ {where} }}", "ab"),
                (f"SELECT ?a (COUNT(*) AS ?d) {{ {where} }} GROUP BY ?a", "ad"),
                (f"SELECT ?a ?b {{ {where} }} ORDER BY ?a ?b LIMIT 1", "ab"),
            ]
        )
        selector = (
            f"(SELECT ?{value} {{ ?{value} :p ?{key} }})"
            if value != key and f"({other})" in where
            else ""
        )
        line = self.let(self.new_name("mapped"), query, columns)
        return [f"{line[:-1]} MAP(?{key}, [{selector}]) REDUCE UNION;"]

    @part
    def path_search(self):
        c = self.c
        kind = c.pick(["", "", "SHORTEST ", "ALL ", "ALL ", "CYCLIC ", "ALL CYCLIC "])
        starts = ["", f" = {c.pick(NODES)}", " { ?a :q [] }"]
        steps = [":p", "(:p|:q)", "{ ?a :p ?b . ?a :w ?d }", "{ { ?a :p ?b } UNION { ?b :q ?a } }"]
        for table, columns in list(self.tables.items())[-2:]:
            if "a" in columns:
                starts.append(f" {{ SELECT ?a {{ QVALUES({table}) }} }}")
            if columns == ["a", "b"]:
                steps.append(f"{{ QVALUES({table}) }}")
        end = f" = {c.pick(NODES)}" if c.one_in(4) and "CYCLIC" not in kind else ""
        longest = f" MAX LENGTH {c.pick([5, 5, 3, 2])}" if "ALL" in kind or c.one_in(3) else ""
        query = f"PATHS {kind}START ?a{c.pick(starts)} END ?b{end} VIA {c.pick(steps)}{longest}"
        return [self.let(self.new_name("paths"), query, ["a", "b", "path"])]

    @part
    def refusal(self):
        """One that is seldom made."""
        text, scope = self.read()
        if self.c.one_in(2):
            count = f"{{ SELECT (COUNT(*) AS ?n) {{ {text} }} }}"
            return [self.refuse(f"{count} FILTER(?n {self.c.pick(['= 7', '> 20', '= 0'])})")]
        return [self.refuse(f"{text} {self.rare(scope)} ?a :q ?a .")]

    @part
    def self_join(self):
        """A short join that is read twice."""
        edges, (text, scope) = self.new_name("edges"), self.triple({"b"})
        columns = sorted({"a", "b"} | scope)
        lines = [self.let(edges, f"SELECT {names(columns)} {{ ?a :p ?b . {text} }}", columns)]
        where = f"QVALUES({edges}) {self.read(edges, ['b'])[0]}"
        return [*lines, self.let(self.new_name("joined"), *select(self, where, set(columns), 0))]

    @part
    def statement(self, depth):
        kinds = [self.assignment] * 7 + [self.self_join] + [lambda: guarded_by_pattern(self)]
        if depth > 0:
            kinds += [lambda: any_loop(self, depth)] * (3 * depth - 1) + [lambda: relay(self)] * 2
            kinds += [lambda: GrowingLoop(self).lines()] * (6 * depth - 2)
            kinds += [lambda: ChangingLoop(self).lines()] * (6 * depth - 4)
            kinds += [lambda: closure_for_some(self), lambda: nested_growth(self)] * (2 * depth - 2)
        if self.tables:
            kinds += [self.refusal, lambda: self.copies(self.table())[0]]
            kinds += [] if self.loops else [self.mapped]
        # A blank node on a path is always refused.
        kinds += [] if self.has_blank_nodes else [self.path_search]
        if self.c.one_in(12 if self.loops else 200):
            return guarded_by_refusal(self)
        return self.c.pick(kinds)()

    def statements(self, depth, most):
        return sum(self.c.several(1, most, lambda: self.statement(depth)), [])

    @part
    def result(self):
        """The last statement, and whether its rows have just one right order."""
        c = self.c
        table = list(self.tables)[-1] if c.below(8) else self.table()
        kind = c.below(10)
        if kind < (6 if self.ordered[table] or table in self.grown else 2):
            return f"RETURN({table});", self.ordered[table]
        if kind == 9:
            query = select(self, f"QVALUES({table})", set(self.tables[table]), 0)
            return f"RETURN ({query.text});", query.is_ordered
        # What a loop did is often lost in later statements, so the answer shows some of that too.
        others = c.several(1, 2, lambda: c.pick(list(self.tables)))
        shown = dict.fromkeys([table, *self.grown[-1:], *others, next(iter(self.tables))])
        branches = [f'{{ QVALUES({name}) BIND("{name}" AS ?table) }}' for name in shown]
        return f"RETURN (SELECT * {{ {' UNION '.join(branches)} }});", False

    def procedure(self):
        lines = self.statements(2, 3)
        # One table alone leaves the optimiser little to do.
        if len(self.tables) == 1 and not self.c.one_in(4):
            lines += self.statement(2)
        last, is_ordered = self.result()
        return "\n".join([*lines, last]), is_ordered
