"""Random values and conditions. `p` is the `Patterns` that they stand in."""

from generator.choices import part
from generator.vocabulary import (
    LONG_NUMBERS,
    NODE_VARIABLES,
    NUMBER_VARIABLES,
    like,
    names,
    outside,
)


@part
def expression(p, scope, target, depth=0):
    """A value that suits the variable `target`."""
    c = p.c
    a, b = ("?" + p.variable(like(target), scope) for _ in range(2))
    is_number = target in NUMBER_VARIABLES
    if c.one_in(4):
        return f"IF({condition(p, scope, depth)}, {f'1, {a}' if is_number else f'{a}, :n0'})"
    if not is_number:
        return c.pick(
            [a, f"COALESCE({a}, {b})", f"COALESCE({a}, :n0)", f"IF(isIRI({a}), {a}, {b})"]
        )
    return c.pick(
        ["1", a, f"COALESCE({a}, {b}, 2)", f"IF({a} < 4, {a} + 1, 0)", f"{a} - {a} + 2",
         f"({a} * 0 + 1) / 2e0", "0.5 * 3e0", f"{c.pick(LONG_NUMBERS)} - {a}"]
    )  # fmt: skip


@part
def condition(p, scope, depth):
    """Most are true of most rows."""
    c = p.c
    if depth >= 0 and c.below(5) >= 3:
        return exists(p, scope, depth)
    name = p.variable(sorted(scope), scope)
    a, b = "?" + name, "?" + p.variable(outside(like(name), [name]), scope)
    unlike = f"!BOUND({b}) || !sameTerm({a}, {b})"
    if c.one_in(20):
        return c.pick([f"!BOUND({a})", f"{a} = {b} || {b} = 2", f"{a} < 3", f"isIRI({a})"])
    if name in NUMBER_VARIABLES:
        return c.pick([f"BOUND({a})", f"{a} != 2", f"{a} < 4", f"{a} > 0", unlike])
    return c.pick([f"BOUND({a})", f"{a} != :n1", f"isIRI({a})", f"!isLiteral({a})", unlike])


@part
def exists(p, scope, depth):
    c = p.c
    with p.without_windows():
        if c.below(4):
            return correlated(p, scope, depth)
        if c.one_in(2):
            return f"NOT EXISTS {{ {p.rare(scope)} }}"
        parts = c.several(1, 2, lambda: p.operand(min(depth, 1), scope)[0])
        return f"EXISTS {{ {' '.join(parts)} }}"


@part
def correlated(p, scope, depth):
    """An EXISTS, mostly of a sub-select, that depends on a value that only the tested row gives it."""
    c = p.c
    given = p.column(scope)
    own = "g" if given in NUMBER_VARIABLES else "h"
    matches = ["?h :w ?g ."] if own == "g" else ["?h :q :n1 .", "?h :w 1 .", ":n0 :p ?h ."]
    where = c.pick(matches)
    tables = [name for name in p.tables if like(p.tables[name][0]) == like(given)]
    if tables and c.one_in(4):
        where = p.read(c.pick(tables), [own])[0]
    test = c.pick(["=", "!=", ">", "<="] if own == "g" else ["=", "!="])
    where += f" FILTER(?{own} {test} ?{given})"
    if c.one_in(6):
        where += f" FILTER({condition(p, {given}, depth - 1)})"
    selected = names([given, own][: 1 + c.below(2)])
    node = p.column(scope, NODE_VARIABLES)
    query = c.pick(
        [
            f"SELECT DISTINCT {selected} {{ {where} }}",
            f"SELECT {selected} {{ {where} }}",
            f"SELECT {selected} {{ {where} }} GROUP BY {selected}",
            f"SELECT {selected} {{ {where} }} ORDER BY {selected} LIMIT 1",
            f"?{node} :p [] . {where}",
        ]
    )
    # Few rows have an equal, so it is mostly those that are kept out.
    return f"{'NOT ' if (test == '=') != c.one_in(10) else ''}EXISTS {{ {query} }}"
