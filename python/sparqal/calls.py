"""A long call into the library. It runs on a thread of its own, so that the caller's stays free
to notice Ctrl-C, and to tell of progress and warnings."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import NamedTuple, TypeVar

from sparqal import _native
from sparqal.errors import error_of, warn

_Result = TypeVar("_Result")
_TICK_SECONDS = 0.1


class Progress(NamedTuple):
    """How far a load or a run is. `total` is `None` where the end is not known."""

    text: str
    done: int
    total: int | None


Watcher = Callable[[Progress], object]


def call(work: Callable[[_native.Control], _Result], watcher: Watcher | None = None) -> _Result:
    control = _native.Control()
    future: Future[_Result] = Future()

    def work_and_tell() -> None:
        try:
            future.set_result(work(control))
        except _native.Failure as failure:
            future.set_exception(error_of(failure))
        except BaseException as error:
            future.set_exception(error)

    try:
        threading.Thread(target=work_and_tell, name="sparqal").start()
        while not wait([future], _TICK_SECONDS).done:
            _pass_on_warnings(control)
            if watcher:
                text, done, total = control.progress()
                watcher(Progress(text, done, total or None))
    finally:
        if not future.done():
            control.cancel()
            # The compiler cannot be stopped, and is left to end by itself.
            if control.is_on_store():
                _await_clean_up(future, control)
        _pass_on_warnings(control)
    return future.result()


def _await_clean_up(future: Future[_Result], control: _native.Control) -> None:
    try:
        wait([future])
    except KeyboardInterrupt:
        control.cancel()
        raise


def _pass_on_warnings(control: _native.Control) -> None:
    for text in control.take_warnings():
        warn(text)
