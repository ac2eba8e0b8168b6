"""The files of a model. None of them can hold code."""

import json
import os
import tempfile
from dataclasses import asdict, dataclass, fields
from pathlib import Path

import safetensors.torch
import torch
from safetensors import SafetensorError
from torch import Tensor

from rangeguide import Grammar, InputError, UsageError
from rangeguide.neural.encoder import Encoder
from rangeguide.neural.tagger import Tagger

VERSION = 1
DESCRIPTION = "model.json"
GRAMMAR = "grammar.rcgt"
WEIGHTS = "weights.safetensors"


@dataclass(frozen=True)
class Description:
    """What it takes to build the networks into which the weights fit."""

    encoder: str
    fingerprint: int
    layers: int
    hidden: int
    is_fine_tuned: bool
    supertags: list[str]


def weights_of(tagger: Tagger, encoder: Encoder, is_fine_tuned: bool) -> dict[str, Tensor]:
    """All that training has changed. They share their memory with the networks."""
    tuned = encoder.tunable() if is_fine_tuned else {}
    return {
        **{f"tagger.{name}": weights for name, weights in tagger.state_dict().items()},
        **{f"encoder.{name}": weights.detach() for name, weights in tuned.items()},
    }


@torch.no_grad()
def set_weights(
    tagger: Tagger, encoder: Encoder, is_fine_tuned: bool, weights: dict[str, Tensor]
) -> None:
    for name, target in weights_of(tagger, encoder, is_fine_tuned).items():
        if name not in weights or weights[name].shape != target.shape:
            raise ValueError(f"There are no weights of the shape {list(target.shape)} for {name}")
        target.copy_(weights[name])


def check_place(folder: Path) -> None:
    """Raises unless a model can be written there, so that no training is lost for that."""
    if folder.exists() and not folder.is_dir():
        raise UsageError(f"{folder} is a file, and a model is a folder")
    others = set(os.listdir(folder) if folder.exists() else ()) - {DESCRIPTION, GRAMMAR, WEIGHTS}
    if others:
        raise UsageError(f"{folder} holds {min(others)}, which is no part of a model")
    parent = folder.resolve().parent
    try:
        parent.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=parent).close()
    except OSError as error:
        raise UsageError(f"nothing can be written in {parent}: {error.strerror}") from error


def write_model(
    folder: Path, description: Description, grammar: Grammar, weights: dict[str, Tensor]
) -> None:
    check_place(folder)
    folder = folder.resolve()
    with tempfile.TemporaryDirectory(dir=folder.parent, prefix=f".{folder.name}.") as scratch:
        new, old = Path(scratch, "new"), Path(scratch, "old")
        new.mkdir()
        text = json.dumps({"version": VERSION, **asdict(description)}, indent=1)
        (new / DESCRIPTION).write_text(text + "\n", encoding="utf-8")
        grammar.save(new / GRAMMAR)
        (new / WEIGHTS).write_bytes(as_bytes(weights))
        if folder.exists():
            folder.rename(old)
        new.rename(folder)


def as_bytes(weights: dict[str, Tensor], notes: dict[str, str] | None = None) -> bytes:
    # On a GPU the weights of an LSTM share one block, which the format would refuse.
    return safetensors.torch.save({name: it.cpu().clone() for name, it in weights.items()}, notes)


def read_model(folder: Path) -> tuple[Description, dict[str, Tensor]]:
    file = folder / DESCRIPTION
    if not file.is_file():
        raise InputError(
            f"{folder} is no model, since there is no {file}. "
            f"Make one with: python -m rangeguide.neural train TREEBANK -o {folder}"
        )
    try:
        description = _description(json.loads(file.read_bytes()))
        file = folder / WEIGHTS
        return description, safetensors.torch.load_file(file)
    except (OSError, SafetensorError, ValueError) as error:
        raise InputError(f"{file} cannot be read: {error}") from error


def _description(stored: object) -> Description:
    if not isinstance(stored, dict) or stored.get("version") != VERSION:
        raise ValueError(f"its `version` is not {VERSION}; a later rangeguide may open it")
    for field in fields(Description):
        value = stored.get(field.name)
        if isinstance(field.type, type):
            fits = isinstance(value, field.type)
        else:
            fits = isinstance(value, list) and all(isinstance(item, str) for item in value)
        if not fits:
            raise ValueError(f"`{field.name}` is missing, or of the wrong type")
    return Description(**{field.name: stored[field.name] for field in fields(Description)})
