"""Sends `sparqal --serve` mixed requests from 16 clients, checks each answer, and shows what the
server holds afterwards. docs/performance.md has the method."""

import argparse
import contextlib
import re
import tempfile
import time
from pathlib import Path

from report import figure, table
from support.mixed_requests import MAX_ROUNDS, TURTLE, send_mixed
from support.serving import Serving, eventually
from support.stores import Embedded, Server

WAYS = ["embedded", "fuseki", "virtuoso", "read-from"]
WARM_UP = 100


def holdings(serving: Serving) -> tuple[float, int]:
    """The megabytes and the open files of the server, once its runs have ended."""
    eventually(lambda: not serving.runs())
    serving.request("GET", "/sparql")
    time.sleep(0.5)
    process = Path(f"/proc/{serving.process.pid}")
    kilobytes = re.findall(r"VmRSS:\s*(\d+)", (process / "status").read_text())[0]
    return int(kilobytes) / 1024, len(list((process / "fd").iterdir()))


def row_for(way: str, count: int, folder: Path) -> list[str]:
    with contextlib.ExitStack() as stack:
        if way == "embedded":
            store = Embedded(folder)
        else:
            store = Server("fuseki" if way == "read-from" else way, folder / "store")
            stack.callback(store.stop)
        store.load(TURTLE)
        flags = ["--read-from", store.url] if way == "read-from" else store.flags
        serving = stack.enter_context(Serving(*flags, "--max-rounds", MAX_ROUNDS))
        send_mixed(serving, range(count, count + WARM_UP))
        memory, files = holdings(serving)
        start = time.monotonic()
        _, wrong = send_mixed(serving, range(count))
        seconds = time.monotonic() - start
        memory_after, files_after = holdings(serving)
        scratch = serving.ask("SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } }").rows
        return [
            way,
            figure(seconds),
            str(len(wrong)),
            str(len(scratch if way == "embedded" else store.scratch_graphs())),
            f"{memory:.1f}",
            f"{memory_after / memory:.2f}",
            str(files_after - files),
        ]


def main() -> None:
    parser = argparse.ArgumentParser("bench/serve", description=__doc__)
    parser.add_argument("--requests", type=int, default=1000)
    parser.add_argument("--stores", nargs="+", choices=WAYS, default=WAYS)
    options = parser.parse_args()
    rows = []
    for way in options.stores:
        with tempfile.TemporaryDirectory() as folder:
            rows.append(row_for(way, options.requests, Path(folder)))
    heading = ["store", "seconds", "wrong", "scratch graphs", "MB before", "after / before"]
    print(table([*heading, "more open files"], rows))


if __name__ == "__main__":
    main()
