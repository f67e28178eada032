"""Runs random procedures at `-O0`, at `-O2`, and in one more way that each seed chooses. All must
agree with the embedded store, unless they are refused by name. SPARQAL_BIN names another folder of programs to try."""

import argparse
import functools
import multiprocessing
import re
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from generator import generate
from generator.choices import Choices
from generator.shrinking import shrink
from support.comparison import compiled_for, departure, expectation, load, other_way, rewording_of
from support.passes import all_passes
from support.silent import silent_service
from support.spark import Spark, shared_session
from support.stores import KINDS, Embedded, Server

SHRINKING_SECONDS = 20
# One fault can show in hundreds of seeds, so each process shrinks only its first few.
MOST_SHRUNK = 10


@dataclass
class Tally:
    outcomes: Counter = field(default_factory=Counter)
    passes: Counter = field(default_factory=Counter)  # In how many procedures each fired.
    reports: list = field(default_factory=list)

    def add(self, other):
        self.outcomes += other.outcomes
        self.passes += other.passes
        self.reports += other.reports


def build(service, recorded, wording=None):
    """`wording` is the seed of a rewording."""
    choices = Choices(recorded=recorded)
    sample = generate(choices, service)
    return sample if wording is None else rewording_of(sample, wording), choices.made


def shrunk_report(store, made, rebuild, way, outcomes, seconds):
    """A small sample that goes wrong as this one does, with both of its outcomes."""
    latest = {}

    def is_alike(one, other):
        return one.kind == other.kind or {one.kind, other.kind} == {"rows", "empty"}

    def fails(sample):
        load(store, sample)
        expected = expectation(store, sample)
        found = is_alike(expected, outcomes[0]) and departure(store, sample, expected, way)
        latest[sample] = expected, found
        return found and is_alike(found, outcomes[1])

    small = shrink(made, rebuild, fails, seconds)
    expected, found = latest.get(small, outcomes)
    flags = " ".join(map(str, way))
    load(store, small)
    culprits = [
        name
        for name in (sorted(compiled_for(store, small, way).fired) if seconds else [])
        if not departure(store, small, expected, [*way, "--no-pass", name])
    ]
    parts = [small.source, f"data\n{small.data}", f"-O0\n{expected}", f"{flags}\n{found}"]
    if small.reference != small.source:
        parts.insert(1, f"reference\n{small.reference}")
    parts.append(f"right with --no-pass: {', '.join(culprits) or 'none'}")
    return re.sub(r"\d{200,}", lambda long: f"<{len(long[0])} digits>", "\n--- ".join(parts))


def verdict(found):
    """What a departure counts as. Only a difference is silent."""
    return {"unproven": "unproven", "failed": "fails", "too large": "fails"}.get(
        found.kind, "differs"
    )


def ways_of(store, sample, seed):
    """Each with its plan, if that is at hand, and the passes that fired in any."""
    optimised = compiled_for(store, sample, ["-O2"])
    if store.kind == "spark":
        return [(["-O0"], ""), (["-O2"], "")], optimised.fired
    other = other_way(store, sample, seed, optimised.fired)
    passes, other_plan = optimised.fired, ""
    # Some passes act only for another target or strategy.
    if "--target" in other or "--batch-size" in other:
        shaped = compiled_for(store, sample, other)
        passes, other_plan = passes | shaped.fired, shaped.plan
    return [(["-O2"], optimised.plan), (other, other_plan)], passes


def check_seed(store, seed, service, seconds, only_way, rewords):
    choices = Choices(seed)
    sample = generate(choices, service)
    if rewords:
        sample = rewording_of(sample, seed)
    rebuild = functools.partial(build, service, wording=seed if rewords else None)
    if store.kind == "spark":
        store.has_buckets = seed % 2 == 1
    load(store, sample)
    expected = expectation(store, sample)
    ways, passes = ([(only_way, "")], set()) if only_way else ways_of(store, sample, seed)
    for way, plan in ways:
        if found := departure(store, sample, expected, way, plan):
            if found.kind == "unproven":
                return Tally(Counter(["unproven"]), Counter(passes))
            if found.kind == "beyond Spark":
                print(f"seed {seed} is refused: {found.detail}", flush=True)
                return Tally(Counter([found.kind]), Counter(passes))
            if found.kind == "too large":
                # A server works on after a time-out, and each try at shrinking would take as long.
                store.restart()
                seconds = 0
            report = shrunk_report(store, choices.made, rebuild, way, (expected, found), seconds)
            return Tally(
                Counter([verdict(found)]), Counter(passes), [f"=== seed {seed}\n{report}\n"]
            )
    return Tally(Counter([expected.kind]), Counter(passes))


def check_seeds(store, seeds, seconds=SHRINKING_SECONDS, only_way=None, rewords=False):
    """Counts the outcomes and the passes, and prints a shrunk report for each disagreement."""
    tally = Tally()
    with silent_service() as service:
        for seed in seeds:
            to_shrink = seconds if len(tally.reports) < MOST_SHRUNK else 0
            one = check_seed(store, seed, service, to_shrink, only_way, rewords)
            for report in one.reports:
                print(report, flush=True)
            tally.add(one)
    return tally


def check_store(arguments, seeds):
    manner = arguments.shrink, arguments.way, arguments.reword
    with tempfile.TemporaryDirectory() as folder:
        if arguments.store == "embedded":
            return check_seeds(Embedded(Path(folder)), seeds, *manner)
        if arguments.store == "spark":
            with shared_session():
                return check_seeds(Spark(Path(folder)), seeds, *manner)
        store = Server(arguments.store, Path(folder, "store"))
        try:
            return check_seeds(store, seeds, *manner)
        finally:
            store.stop()


def print_summary(tally):
    total = tally.outcomes.total()
    passes = [(name, tally.passes[name]) for name in all_passes()]
    for title, counts in [
        ("Outcomes", tally.outcomes.most_common()),
        ("Passes that fired", passes if tally.passes else []),
    ]:
        print(f"\n{title}, in {total:,} procedures")
        for name, count in counts:
            print(f"  {name:<18} {count:>7,} {count / total:>7.1%}")


def main():
    parser = argparse.ArgumentParser("scripts/compare-random", description=__doc__)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--store", choices=[*KINDS, "spark"], default="embedded")
    parser.add_argument("--jobs", type=int, default=1, help="processes, each with its own store")
    parser.add_argument(
        "--way", type=str.split, metavar="FLAGS", help="only this one, as in --way=-O2"
    )
    parser.add_argument(
        "--reword", action="store_true", help="run a rewording of each, against the original"
    )
    parser.add_argument(
        "--shrink",
        type=float,
        default=SHRINKING_SECONDS,
        metavar="SECONDS",
        help="the most time for each failure",
    )
    arguments = parser.parse_args()
    if min(arguments.count, arguments.jobs) < 1:
        parser.error("--count and --jobs must be at least 1")
    seeds, jobs = range(arguments.first, arguments.first + arguments.count), arguments.jobs
    check = functools.partial(check_store, arguments)
    tally = Tally()
    with multiprocessing.Pool(jobs) as pool:
        for part in pool.imap_unordered(check, [seeds[job::jobs] for job in range(jobs)]):
            tally.add(part)
    print_summary(tally)
    return 1 if tally.reports else 0


if __name__ == "__main__":
    sys.exit(main())
