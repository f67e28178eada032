"""Files that are slow to make, and so are kept from one run to the next."""

import hashlib
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

from measure import WORK


def kept(name: str, key: str, write: Callable[[BinaryIO], object]) -> Path:
    """Writes the file, unless it is whole and comes from the same `key` and the same code: that of
    the module which defines `write`."""
    path, stamp, draft = (WORK / f"{name}{end}" for end in ("", ".stamp", ".draft"))
    code = Path(inspect.getfile(write)).read_text()
    origin = hashlib.sha256(f"{key} {code}".encode()).hexdigest()

    def state() -> str:
        return f"{origin} {path.stat().st_size}\n"

    if not (path.exists() and stamp.exists() and stamp.read_text() == state()):
        stamp.unlink(missing_ok=True)
        with draft.open("wb") as file:
            write(file)
        draft.replace(path)
        stamp.write_text(state())
    return path
