"""The benchmark's tables, in Markdown."""

import statistics
from collections.abc import Iterable

import tasks
from contest import WAYS, Contest, Result


def table(heading: list[str], rows: Iterable[list[str]]) -> str:
    lines = [heading, ["---"] * len(heading), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def figure(number: float) -> str:
    return f"{number:.0f}" if number >= 10 else f"{number:.1f}" if number >= 2 else f"{number:.2f}"


def detail(contest: Contest, way: str) -> str:
    """All that is known of one run, on one line."""
    result = contest.results[way]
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
    if run.failure not in ("", "capped") or optimised.measurement.failure:
        return "fails" if run.failure else "-"
    if result.is_wrong:
        return "wrong"
    return f"{'>' if run.failure else ''}{figure(result.seconds / optimised.seconds)}"


def mean_ratio(contests: list[Contest], way: str) -> str:
    pairs = [(c.results[way], c.results["-O2"]) for c in contests if way in c.results]
    ratios = [ratio(*pair) for pair in pairs]
    if len(pairs) < len(tasks.MAIN) or {"fails", "wrong", "-"} & set(ratios):
        return ""
    mean = statistics.geometric_mean(a.seconds / b.seconds for a, b in pairs)
    return f"**{'>' if '>' in ''.join(ratios) else ''}{figure(mean)}**"


def ratios(contests: list[Contest]) -> str:
    """What `-O2` takes, and how many times as long each other way does."""
    ways = [way for way in WAYS[1:] if any(way in contest.results for contest in contests)]

    def row(contest: Contest) -> list[str]:
        own = contest.results["-O2"]
        run = own.measurement
        seconds = f">{run.seconds:.0f}" if run.failure == "capped" else figure(run.seconds)
        costs = [
            f"{run.megabytes:.0f}",
            str(run.requests),
            "" if own.triples is None else f"{own.triples:,}",
        ]
        others = [
            ratio(contest.results[way], own) if way in contest.results else "" for way in ways
        ]
        if run.failure:
            seconds, costs = seconds if run.failure == "capped" else "fails", [""] * 3
        return [contest.task.name, seconds, *costs, *others]

    main = [contest for contest in contests if contest.task in tasks.MAIN]
    mean = ["**mean of the three**", "", "", "", "", *(mean_ratio(main, way) for way in ways)]
    rest = [contest for contest in contests if contest.task not in tasks.MAIN]
    heading = ["task", "seconds", "MB", "requests", "triples", *ways]
    return table(heading, [*map(row, main), *([mean] if main else []), *map(row, rest)])
