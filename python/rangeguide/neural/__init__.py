"""A neural supertagger in front of the exact parser. It needs the extra `neural`.

`train` makes a `Model` of a treebank, and `load` opens one that was saved.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rangeguide.neural.model import Model, load
    from rangeguide.neural.training import train

__all__ = ["Model", "load", "train"]

_HOMES = {"Model": "model", "load": "model", "train": "training"}
_LIBRARIES = ("numpy", "safetensors", "torch", "tqdm", "transformers")


def __getattr__(name: str) -> Any:
    """The libraries take seconds to import, and may be missing, so that waits for the first use."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    try:
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] not in _LIBRARIES:
            raise
        advice = 'pip install "rangeguide[neural]", or pip install ".[neural]" in a checkout'
        message = f"rangeguide.neural needs {error.name}, which is missing. Run {advice}"
        raise ModuleNotFoundError(message, name=error.name) from None
