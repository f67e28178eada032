"""SPARQL with variables and loops, on files, rdflib graphs and triple stores.

store = sparqal.Store(data=["metro.ttl"])
answer = store.run(source, params={"rounds": 5})
answer.to_pandas()
"""

from typing import TYPE_CHECKING

from sparqal import _native
from sparqal.answer import Answer
from sparqal.calls import Progress
from sparqal.compiler import compile
from sparqal.errors import (
    Error,
    InputError,
    RoundLimitError,
    SparqalWarning,
    StoreError,
    UsageError,
)
from sparqal.store import Store
from sparqal.terms import IRI, BlankNode, Literal, Term

if TYPE_CHECKING:
    from IPython.core.interactiveshell import InteractiveShell

__version__ = _native.version
__all__ = [
    "IRI",
    "Answer",
    "BlankNode",
    "Error",
    "InputError",
    "Literal",
    "Progress",
    "RoundLimitError",
    "SparqalWarning",
    "Store",
    "StoreError",
    "Term",
    "UsageError",
    "compile",
]


def load_ipython_extension(shell: "InteractiveShell") -> None:
    """What `%load_ext sparqal` calls."""
    from sparqal.notebook import Magics

    shell.register_magics(Magics)
