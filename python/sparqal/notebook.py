"""The cell magic `%%sparqal`."""

import argparse
import html
import os
import re
import shlex
from typing import Any, NoReturn, cast

from IPython.core import magic
from IPython.display import display

from sparqal.answer import Answer
from sparqal.calls import Progress
from sparqal.errors import Error, UsageError
from sparqal.store import Store
from sparqal.terms import Term


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}\n{self.format_usage().strip()}")


_PARSER = _Parser("%%sparqal", add_help=False, allow_abbrev=False)
_PLACE = _PARSER.add_mutually_exclusive_group()
_PLACE.add_argument("store", nargs="?", help="the variable that has the Store")
_PLACE.add_argument("--data", nargs="+", metavar="FILE", help="files, which are loaded once")
_PLACE.add_argument("--endpoint", metavar="URL")
_PLACE.add_argument("--read-from", metavar="URL")
_PARSER.add_argument("-o", dest="output", metavar="NAME", help="the variable that gets the answer")
_PARSER.add_argument(
    "--param",
    action="append",
    default=[],
    metavar="NAME[=TERM]",
    help="without a term, the variable of that name",
)
_PARSER.add_argument("--table", action="append", default=[], metavar="NAME[=VARIABLE]")
_PARSER.add_argument("--page", "--report", action="store_true", help="show the rounds and the plan")
_PARSER.add_argument("--timeout", type=float, metavar="SECONDS")
_PARSER.add_argument("--max-rounds", type=int, default=100_000, metavar="N")
_QUOTED_TERM = re.compile(r'(--param[= ]+\$?\w+=)("(?:[^"\\]|\\.)*"\S*)')


def _words_of(line: str) -> list[str]:
    """As a shell splits them, but the double quotes of a parameter's term are the term's own."""
    try:
        return shlex.split(_QUOTED_TERM.sub(lambda match: match[1] + shlex.quote(match[2]), line))
    except ValueError:
        raise UsageError("a quote in the line of `%%sparqal` is not closed") from None


class _ProgressBar:
    """One output of the cell, which is there only while the run lasts."""

    def __init__(self) -> None:
        self._output: Any = None

    def __call__(self, progress: Progress) -> None:
        share = f' value="{progress.done}" max="{progress.total}"' if progress.total else ""
        markup = f"<progress{share}></progress> {html.escape(progress.text)}"
        self._show({"text/html": markup, "text/plain": progress.text})

    def clear(self) -> None:
        if self._output:
            self._show({"text/html": "", "text/plain": ""})

    def _show(self, forms: dict[str, str]) -> None:
        if self._output:
            self._output.update(forms, raw=True)
        else:
            self._output = display(forms, raw=True, display_id=True)


def _show_page(page: str) -> None:
    frame = (
        '<iframe title="The run and its plan" sandbox="allow-scripts"'
        f' style="width: 100%; height: 860px; border: 0" srcdoc="{html.escape(page)}"></iframe>'
    )
    display({"text/html": frame, "text/plain": "<the run and its plan>"}, raw=True)


@magic.magics_class
class Magics(magic.Magics):
    _opened: tuple[object, Store] | None = None

    @magic.cell_magic
    def sparqal(self, line: str, cell: str) -> Answer | None:
        if "--help" in line.split():
            print(_PARSER.format_help())
            return None
        options = _PARSER.parse_args(_words_of(line))
        params = {
            name: Term(term) if equals else self._variable(name)
            for name, equals, term in (text.partition("=") for text in options.param)
        }
        tables = {
            name: self._variable(variable or name)
            for name, _, variable in (text.partition("=") for text in options.table)
        }
        bar = _ProgressBar()
        # A terminal cannot rewrite an output.
        progress = bar if hasattr(self.shell, "kernel") else None
        try:
            # With a line for the magic's own, a message's line is that of the cell.
            answer = self._store(options, progress).run(
                f"\n{cell}",
                params=params,
                tables=tables,
                timeout=options.timeout,
                max_rounds=options.max_rounds,
                report=options.page,
                progress=progress,
            )
        except Error as error:
            if error.page:
                _show_page(error.page)
            raise
        finally:
            bar.clear()
        if options.page:
            _show_page(answer.page)
        if options.output:
            self._variables[options.output] = answer
        return answer

    sparqal.__doc__ = _PARSER.format_help()

    @property
    def _variables(self) -> dict[str, Any]:
        assert self.shell
        return cast(dict[str, Any], self.shell.user_ns)

    def _variable(self, name: str) -> Any:
        if name not in self._variables:
            raise UsageError(f"there is no variable `{name}`")
        return self._variables[name]

    def _store(self, options: argparse.Namespace, progress: _ProgressBar | None) -> Store:
        if options.data or options.endpoint or options.read_from:
            return self._open(options, progress)
        stores = {
            name: value
            for name, value in self._variables.items()
            if isinstance(value, Store) and (name == options.store or not name.startswith("_"))
        }
        if options.store:
            if options.store not in stores:
                raise UsageError(f"`{options.store}` is no variable with a `sparqal.Store`")
            return stores[options.store]
        if len(set(stores.values())) > 1:
            raise UsageError(f"name one of the stores, as in `%%sparqal {min(stores)}`")
        return next(iter(stores.values()), None) or Store()

    def _open(self, options: argparse.Namespace, progress: _ProgressBar | None) -> Store:
        """The store of the last cell that named one, unless the names or the files have changed."""
        files = [
            os.path.join(folder, name)
            for path in options.data or ()
            for folder, _, names in [*os.walk(path), ("", [], [path])]
            for name in names
        ]
        states = [
            (os.path.abspath(file), os.stat(file).st_mtime_ns)
            for file in files
            if os.path.exists(file)
        ]
        key = (options.data, states, options.endpoint, options.read_from)
        if not self._opened or self._opened[0] != key:
            self._opened = None
            store = Store(
                options.data,
                endpoint=options.endpoint,
                read_from=options.read_from,
                progress=progress,
            )
            self._opened = key, store
        return self._opened[1]
