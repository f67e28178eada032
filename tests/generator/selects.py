"""Random SELECTs around a pattern. `p` is the `Patterns` that they stand in."""

from typing import NamedTuple

from generator.choices import part
from generator.expressions import condition, exists, expression
from generator.vocabulary import NUMBER_VARIABLES, like, names, outside
from generator.windows import ordered_aggregate, sort_keys, window


class Select(NamedTuple):
    text: str
    columns: list
    is_ordered: bool = False  # Whether its rows have just one right order.


@part
def aggregate(p, scope, target, depth):
    c = p.c
    if not p.bars_windows and not p.has_blank_nodes and c.one_in(4):
        return ordered_aggregate(p, scope, target)
    argument = "?" + p.variable(like(target), scope)
    if c.one_in(5):
        argument = expression(p, scope, target, depth)
    functions = [f"MIN({argument})", f"MAX({argument})"]
    if target in NUMBER_VARIABLES:
        counted = p.column(scope)
        functions += ["COUNT(*)", f"COUNT(DISTINCT ?{counted})", "COUNT(DISTINCT *)"]
        functions += [f"SUM({argument} * 2)"]
    return c.pick(functions)


@part
def grouping(p, scope, keys, depth):
    c = p.c
    text = f" GROUP BY {names(keys)}" if keys else ""
    if keys and c.one_in(8):
        text += f" ({exists(p, scope, depth)})"
    kind = c.below(6) if keys else 0
    if kind == 2:
        text += f" HAVING ({c.pick(['COUNT(*) < 5', 'COUNT(*) != 2'])})"
    elif kind > 2:
        text += f" HAVING ({(condition if kind == 3 else exists)(p, set(keys), depth)})"
    return text


@part
def ordering(p, columns, depth, has_one_row):
    """A total order, since it has every column, and perhaps a slice of it."""
    c = p.c
    first = f"DESC({exists(p, set(columns), depth)}) " if c.one_in(4) else ""
    limit = f" LIMIT {1 + c.below(5)}"
    cut = "" if has_one_row else c.pick(["", limit] * 4 + [f"{limit} OFFSET 1", " OFFSET 1"])
    return f" ORDER BY {first}{sort_keys(c, columns)}{cut}"


@part
def select(p, where, scope, depth, columns=None, distinct=False, dataset=""):
    c = p.c
    kind = c.pick(["plain", "plain", "computed", "grouped", "grouped", "aggregated", "window"])
    if kind == "window" and p.bars_windows:
        kind = "plain"
    computes = kind in ("computed", "aggregated", "window")
    if columns is None:
        columns = c.some(sorted(scope))
        if computes and c.below(3):
            columns = [*columns[:2], outside(NUMBER_VARIABLES, columns[:2])[0]]
    *others, target = columns
    last, tail = "?" + target, ""
    if kind == "computed":
        last = f"({expression(p, scope, target, depth)} AS {last})"
    elif kind == "grouped":
        tail = grouping(p, scope, columns, depth)
    elif kind == "aggregated":
        last = f"({aggregate(p, scope, target, depth)} AS {last})"
        tail = grouping(p, scope, others, depth)
    elif kind == "window":
        last = f"({window(p, scope, others, target)} AS {last})"
    is_ordered = c.one_in(4)
    if is_ordered:
        tail += ordering(p, columns, depth, has_one_row=kind == "aggregated" and not others)
    head = ["DISTINCT"] * (c.one_in(3) or distinct) + ["?" + name for name in others] + [last]
    return Select(f"SELECT {' '.join(head)}{dataset} {{ {where} }}{tail}", columns, is_ordered)
