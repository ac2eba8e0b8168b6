"""A fast, exact parser for grammars beyond context-free.

>>> import rangeguide
>>> parse = rangeguide.load("english").parse("John saw the man with the telescope")
>>> parse.accepted, parse.count()
(True, 2)

`rangeguide.neural`, `rangeguide.nltk` and `rangeguide.dask` need the extras of the same names.
"""

from importlib import import_module
from types import ModuleType

from rangeguide._native import (
    VERSION,
    AbstractTree,
    Analysis,
    Bracket,
    Bracketed,
    Completion,
    Entry,
    Extraction,
    Function,
    Grammar,
    Node,
    Parse,
    Prefix,
    Sentence,
    Tree,
    compile,
    extract,
    load,
    read_treebank,
    score,
)
from rangeguide.errors import Error, GrammarError, InputError, LimitError, UsageError

__version__ = VERSION
__all__ = [
    "AbstractTree",
    "Analysis",
    "Bracket",
    "Bracketed",
    "Completion",
    "Entry",
    "Error",
    "Extraction",
    "Function",
    "Grammar",
    "GrammarError",
    "InputError",
    "LimitError",
    "Node",
    "Parse",
    "Prefix",
    "Sentence",
    "Tree",
    "UsageError",
    "compile",
    "extract",
    "load",
    "read_treebank",
    "score",
]


def __getattr__(name: str) -> ModuleType:
    if name in ("dask", "neural", "nltk"):
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
