"""What a training run can be told. This needs neither PyTorch nor transformers."""

from dataclasses import dataclass, field
from typing import Any

from rangeguide.errors import UsageError

TOP_K = 50
"""How many supertags of each word the parser takes at first."""

SENTENCES_AT_ONCE = 256
"""So many are sorted by length for the encoder, which then meets little padding."""


@dataclass(frozen=True)
class Settings:
    """All that decides which model a treebank gives. `docs/neural.md` says why these defaults."""

    encoder: str = "FacebookAI/xlm-roberta-base"
    layers: int | None = None
    epochs: int = 20
    fine_tune: int = 0
    hidden: int = 256
    seed: int = 0
    extraction: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name, least in ("layers", 1), ("epochs", 1), ("fine_tune", 0), ("hidden", 1):
            value = getattr(self, name)
            if value is not None and value < least:
                raise UsageError(f"`{name}` is at least {least}, and not {value}")
