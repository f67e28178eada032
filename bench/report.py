"""The benchmark's tables, in Markdown."""

import statistics
from collections.abc import Iterable

import tasks
from contest import PEERS, WAYS, Contest, Result
from measure import Measurement


def table(heading: list[str], rows: Iterable[list[str]]) -> str:
    lines = [heading, ["---"] * len(heading), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def figure(number: float) -> str:
    return f"{number:.0f}" if number >= 10 else f"{number:.1f}" if number >= 2 else f"{number:.2f}"


def duration(run: Measurement, seconds: str) -> str:
    """`seconds`, unless the run did not end well."""
    return f">{run.seconds:.0f}" if run.failure == "capped" else "fails" if run.failure else seconds


def detail(contest: Contest, way: str, result: Result) -> str:
    """All that is known of one run, on one line."""
    run = result.measurement
    error = run.failure.split("error: ")[-1].split("\n")[0]
    verdict = error or ("right" if result.is_right else "WRONG")
    return (
        f"{contest.graph.name:14} {contest.store.kind:9} {contest.task.name:15} {way:9}"
        f"{run.seconds:8.3f} s {run.megabytes:6.0f} MB {run.requests:5} requests "
        f"{'-' if result.triples is None else result.triples:>9} triples  {verdict}"
    )


def ratio(result: Result, optimised: Result) -> str:
    run = result.measurement
    if run.failure not in ("", "capped") or not optimised.is_right:
        return "fails" if run.failure else "-"
    if result.is_wrong:
        return "wrong"
    return f"{'>' if run.failure else ''}{figure(result.seconds / optimised.seconds)}"


def mean_ratio(pairs: list[tuple[Result, Result]], wanted: int) -> str:
    """Empty unless all of the `wanted` ratios are known."""
    ratios = [ratio(*pair) for pair in pairs]
    if len(pairs) < wanted or {"fails", "wrong", "-"} & set(ratios):
        return ""
    mean = statistics.geometric_mean(a.seconds / b.seconds for a, b in pairs)
    return f"**{'>' if '>' in ''.join(ratios) else ''}{figure(mean)}**"


def ratios(contests: list[Contest]) -> str:
    """What `-O2` takes, and how many times as long each other way does."""
    ways = [way for way in WAYS[1:] if any(way in contest.results for contest in contests)]
    main, wordings, others = (
        [contest for contest in contests if contest.task in group]
        for group in (tasks.MAIN, tasks.WORDINGS, tasks.OTHERS)
    )
    first_wording = {contest.task.solve: contest for contest in main}

    def pairs(group: list[Contest], way: str) -> list[tuple[Result, Result]]:
        """A peer runs with a task's first wording, and is set against each."""
        hosts = [first_wording.get(c.task.solve, c) if way in PEERS else c for c in group]
        return [
            (host.results[way], contest.results["-O2"])
            for host, contest in zip(hosts, group, strict=True)
            if way in host.results
        ]

    def row(contest: Contest) -> list[str]:
        own = contest.results["-O2"]
        run = own.measurement
        seconds = "wrong" if own.is_wrong else duration(run, figure(run.seconds))
        triples = "" if own.triples is None else f"{own.triples:,}"
        costs = [""] * 3 if run.failure else [f"{run.megabytes:.0f}", str(run.requests), triples]
        rivals = ["".join(ratio(*pair) for pair in pairs([contest], way)) for way in ways]
        return [contest.task.name, seconds, *costs, *rivals]

    def mean(name: str, group: list[Contest], wanted: int) -> list[list[str]]:
        means = [mean_ratio(pairs(group, way), wanted) for way in ways]
        return [[f"**mean of the {name}**", "", "", "", "", *means]] if any(means) else []

    rows = [
        *map(row, main),
        *mean("three", main, len(tasks.MAIN)),
        *map(row, wordings),
        *mean("nine", main + wordings, len(tasks.NINE)),
        *map(row, others),
    ]
    return table(["task", "seconds", "MB", "requests", "triples", *ways], rows)


def peers(contests: list[Contest]) -> str:
    """Each peer's own time and peak of memory, beside the highest peak of a task's wordings."""
    names = [name for name in PEERS if any(name in contest.results for contest in contests)]

    def peak(runs: list[Measurement]) -> str:
        is_known = not any(run.failure for run in runs)
        return f"{max(run.megabytes for run in runs):.0f}" if is_known else ""

    def row(host: Contest) -> list[str]:
        own = [c.results["-O2"].measurement for c in contests if c.task.solve is host.task.solve]
        cells = [host.task.name, peak(own)]
        for run in (host.results[name].measurement for name in names):
            cells += [duration(run, figure(run.seconds)), peak([run])]
        return cells

    heading = ["task", "MB", *(f"{name}: {unit}" for name in names for unit in ("seconds", "MB"))]
    rows = [row(contest) for contest in contests if contest.task in tasks.MAIN]
    return table(heading, rows) if names else ""
