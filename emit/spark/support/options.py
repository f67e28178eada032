"""The command line."""

import argparse
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NoReturn

from .failure import ExitStatus, Failure

SINGLE_FILE_FORMATS = {".tsv": "tsv", ".nt": "ntriples"}


@dataclass
class Options:
    data: list[str]
    output: str | None
    format: str | None
    overwrite: bool
    work: str | None
    save_data: str | None
    max_rounds: int
    timeout: float | None
    events: str | None

    @property
    def single_file_format(self) -> str | None:
        """The format that the output's ending names. With none, the output is a folder."""
        return SINGLE_FILE_FORMATS.get("." + (self.output or "").rpartition(".")[2])

    @property
    def output_format(self) -> str:
        return self.format or self.single_file_format or "parquet"

    def check(self) -> None:
        if "" in (*self.data, self.output, self.work, self.save_data):
            raise wrong_usage("a path is empty")
        if not self.output and not self.save_data:
            raise wrong_usage("`--output` is missing")
        if self.save_data and not self.data:
            raise wrong_usage("`--save-data` needs `--data`")
        if self.single_file_format not in (None, self.output_format):
            raise wrong_usage(f"`--format {self.format}` does not fit the ending of `--output`")
        if self.max_rounds < 1:
            raise wrong_usage("`--max-rounds` must be above 0")
        if self.timeout is not None and not self.timeout > 0:
            raise wrong_usage("`--timeout` must be above 0")


def wrong_usage(message: str) -> Failure:
    return Failure(ExitStatus.USAGE, message, hint="`--help` lists the options")


class OptionParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise wrong_usage(message)


def parse_options(source: str, argv: Sequence[str] | None) -> Options:
    parser = OptionParser(
        description=f"Runs {source.replace('%', '%%')} on Spark.", allow_abbrev=False
    )
    add = parser.add_argument
    add(
        "--data",
        metavar="PATH",
        nargs="+",
        action="extend",
        default=[],
        help="N-Triples or N-Quads: files, folders or globs; or what --save-data wrote",
    )
    add("--output", metavar="PATH", help="one file if it ends in .tsv or .nt, or else a folder")
    add("--format", choices=["parquet", "tsv", "ntriples"], help="of a folder (default: parquet)")
    add("--overwrite", action="store_true", help="replace an earlier output, or saved data")
    add("--work", metavar="PATH", help="keep the state in this folder, and go on from it")
    add("--save-data", metavar="PATH", help="keep the parsed data in this folder, for later jobs")
    add("--max-rounds", metavar="N", type=int, default=100_000, help="fail if a loop takes more")
    add("--timeout", metavar="SECONDS", type=float, help="fail if the job takes longer")
    add("--events", metavar="FILE", help="write progress and errors there, as lines of JSON")
    return Options(**vars(parser.parse_args(argv)))
