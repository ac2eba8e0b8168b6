"""The state of a run after an epoch, from which it can go on."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from safetensors import SafetensorError, safe_open
from torch import Tensor

from rangeguide import InputError, UsageError
from rangeguide.neural import storage


@dataclass
class Checkpoint:
    epochs_done: int = 0
    best_score: float = -1.0
    tensors: dict[str, dict[str, Tensor]] = field(default_factory=dict)
    """The weights under "now" and "best", and the state of the optimizer under "optimizer"."""


def place_for(model: Path) -> Path:
    return model.resolve().with_name(model.resolve().name + ".checkpoint")


def write(file: Path, run: dict[str, Any], checkpoint: Checkpoint) -> None:
    """`run` has all that decides the result. A kill leaves the earlier checkpoint whole."""
    tensors = {
        f"{group}/{name}": tensor
        for group, members in checkpoint.tensors.items()
        for name, tensor in members.items()
    }
    progress = [checkpoint.epochs_done, checkpoint.best_score]
    notes = {"run": json.dumps(run, default=str), "progress": json.dumps(progress)}
    unfinished = file.with_name(file.name + ".new")
    try:
        unfinished.write_bytes(storage.as_bytes(tensors, notes))
        unfinished.replace(file)
    finally:
        unfinished.unlink(missing_ok=True)


def read(file: Path, run: dict[str, Any]) -> Checkpoint:
    """Without a file, that of a run which has yet to begin."""
    if not file.exists():
        return Checkpoint()
    try:
        with safe_open(file, "pt") as stored:
            notes, names = stored.metadata(), stored.keys()
            earlier = json.loads(notes["run"])
            checkpoint = Checkpoint(*json.loads(notes["progress"]))
            for name in names:
                group, _, member = name.partition("/")
                checkpoint.tensors.setdefault(group, {})[member] = stored.get_tensor(name).clone()
    except (KeyError, OSError, SafetensorError, TypeError, ValueError) as error:
        raise InputError(f"{file} is no checkpoint ({error}). Delete it to start anew") from error
    for name, value in json.loads(json.dumps(run, default=str)).items():
        if earlier.get(name) != value:
            raise UsageError(
                f"{file} is from a run that differs in `{name}`. "
                "Call as that run did to go on with it, or delete the file to start anew"
            )
    return checkpoint
