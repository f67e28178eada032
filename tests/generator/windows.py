"""Random windows and ordered aggregates, whose answers do not depend on how ties are broken."""

from generator.choices import part
from generator.vocabulary import NUMBER_VARIABLES, like, names

FRAMES = [
    "1 PRECEDING",
    "UNBOUNDED PRECEDING",
    "BETWEEN 1 PRECEDING AND 1 FOLLOWING",
    "BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING",
    "BETWEEN 1 FOLLOWING AND 2 FOLLOWING",
]


def sort_keys(c, columns):
    return " ".join(c.pick([f"?{name}", f"DESC(?{name})"]) for name in columns)


def without_ties(c, columns):
    """Only rows that are the same in these columns tie. 1 and 1e0 differ by their text."""
    texts = [f"STR(?{name})" for name in columns if name in NUMBER_VARIABLES]
    return " ".join([sort_keys(c, columns), *texts])


@part
def window(p, scope, shown, target):
    """A value for `target`. `shown` are the other columns of the answer."""
    c = p.c
    argument, key = p.column(scope, like(target)), p.column(scope)
    functions = [f"MIN(?{argument})", f"MAX(?{argument})"]
    is_number = target in NUMBER_VARIABLES
    if is_number:
        functions += ["COUNT(*)", f"COUNT(DISTINCT ?{key})", f"SUM(?{argument})"]
    function = c.pick(functions)
    partition = f"PARTITION BY {names(c.some(sorted(scope))[:2])} " if c.below(2) else ""
    # Blank nodes have no order among themselves.
    kind = c.below(2 if p.has_blank_nodes else 7)
    if kind == 0:
        return f"{function} OVER ({partition})"
    if kind == 1:
        test = c.pick(["<=", "!="]) if key in NUMBER_VARIABLES else "!="
        return f"{function} OVER ({partition}WHERE OTHER(?{key}) {test} ?{key})"
    if kind < 5:
        order = sort_keys(c, [key])
        if kind == 2 and is_number:
            function = c.pick(["RANK()", "DENSE_RANK()"])
        elif kind == 3 and key in NUMBER_VARIABLES:
            order += f" RANGE {c.pick(FRAMES)}"
        return f"{function} OVER ({partition}ORDER BY {order})"
    order = without_ties(c, dict.fromkeys([key, argument, *shown]))
    if kind == 5 and is_number:
        return f"ROW_NUMBER() OVER ({partition}ORDER BY {order})"
    return f"{function} OVER ({partition}ORDER BY {order} ROWS {c.pick(FRAMES)})"


@part
def ordered_aggregate(p, scope, target):
    """Ties are sorted by the elements, so any order will do."""
    c = p.c
    element, key = p.column(scope, like(target)), p.column(scope)
    listed = c.pick(
        [
            f"?{element} ORDER BY {sort_keys(c, [key])}",
            f"DISTINCT ?{element} ORDER BY {sort_keys(c, [element])}",
        ]
    )
    options = [f"GET(ARRAY({listed}), {c.pick([1, 1, 2])})"]
    if target in NUMBER_VARIABLES:
        options += [f"LENGTH(ARRAY({listed}))"]
    # A list that a loop lists again would double in each round.
    if not p.loops:
        options += [f"ARRAY({listed})", f"GROUP_CONCAT({listed})"]
    return c.pick(options)
