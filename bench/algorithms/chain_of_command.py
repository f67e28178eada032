"""The staff under each manager, within departments of many firms."""

from collections.abc import Iterable, Iterator
from functools import cache
from random import Random

from plain import Data, Row, Triple, group, scaled


def triples(r: Random, scale: float) -> Iterator[Triple]:
    for firm in range(scaled(200, scale)):
        departments = [0]
        yield f"employee{firm}_0", "department", f"department{firm}_0"
        for i in range(1, 60):
            boss = r.randrange(max(0, i - 6), i)
            departments.append(departments[boss] if r.random() < 0.92 else i)
            yield f"employee{firm}_{i}", "reportsTo", f"employee{firm}_{boss}"
            yield f"employee{firm}_{i}", "department", f"department{firm}_{departments[i]}"


def answer(g: Data) -> Iterable[Row]:
    department = g.one("department")
    reports = group((m, e) for e, m in g.pairs("reportsTo") if department[e] == department[m])

    @cache
    def staff(manager: str) -> int:
        return sum(1 + staff(employee) for employee in reports.get(manager, []))

    return ((manager, staff(manager)) for manager in reports)
