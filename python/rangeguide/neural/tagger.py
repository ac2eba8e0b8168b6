"""Scores the supertags of each word, from the vectors of an encoder."""

import re
from collections.abc import Sequence

import torch
from torch import Tensor, nn

DROPOUT = 0.45
LSTM_LAYERS = 2


def parts_of(supertag: str) -> list[str]:
    """What it may have in common with others. `docs/treebanks.md` describes its fields."""
    tag, _, rest = supertag.partition("^<#")
    above_word, node, order, left, right = re.findall(r"((?:\\.|[^\\;])*);", rest + ";")
    side, labels = node[:1], node[1:]
    groups = [
        [tag],
        [above_word],
        [side],
        [labels],
        [order],
        [left],
        [right],
        [side, labels],
        [labels, order],
        [side, labels, order, left, right],
        [supertag],
    ]
    return [repr((kind, group)) for kind, group in enumerate(groups)]


class Tagger(nn.Module):
    """A bidirectional LSTM. A supertag's weights are a sum over its parts, to help rare ones."""

    def __init__(self, supertags: Sequence[str], inputs: int, hidden: int) -> None:
        super().__init__()
        numbers: dict[str, int] = {}
        parts = [
            [numbers.setdefault(part, len(numbers)) for part in parts_of(supertag)]
            for supertag in supertags
        ]
        self.parts = nn.Buffer(torch.tensor(parts), persistent=False)
        self.mean = nn.Buffer(torch.zeros(inputs))
        self.deviation = nn.Buffer(torch.ones(inputs))
        sizes = [inputs] + [2 * hidden] * (LSTM_LAYERS - 1)
        self.lstms = nn.ModuleList(_BothWays(size, hidden) for size in sizes)
        self.mixer = nn.Sequential(nn.Linear(2 * hidden, hidden), nn.GELU(), nn.LayerNorm(hidden))
        self.of_parts = nn.EmbeddingBag(len(numbers), hidden, mode="sum")
        nn.init.zeros_(self.of_parts.weight)
        self.dropout = nn.Dropout(DROPOUT)

    def adapt_to(self, vectors: Tensor) -> None:
        """A few dimensions of an encoder are far larger than the rest, and would drown them."""
        deviation, mean = torch.std_mean(vectors.float(), dim=0, correction=0)
        self.mean.copy_(mean)
        self.deviation.copy_(deviation.clamp(min=1e-3))

    def forward(self, sentences: Sequence[Tensor]) -> Tensor:
        """Log probabilities, with a row for each word of each sentence in turn."""
        device = self.mean.device
        padded = nn.utils.rnn.pad_sequence(list(sentences), batch_first=True).to(device)
        lengths = torch.tensor([len(words) for words in sentences], device=device)[:, None]
        positions = torch.arange(padded.shape[1], device=device)
        is_word = positions < lengths
        mirror = torch.where(is_word, lengths - 1 - positions, positions)
        states = (padded - self.mean) / self.deviation
        for number, lstm in enumerate(self.lstms):
            found = lstm(self.dropout(states), mirror)
            states = states + found if number else found
        words = self.mixer(self.dropout(states[is_word]))
        scores: Tensor = nn.functional.linear(words, self.of_parts(self.parts))
        return scores.float().log_softmax(-1)


class _BothWays(nn.Module):
    """PyTorch's own would read the padding first, or be several times slower on packed input."""

    def __init__(self, inputs: int, hidden: int) -> None:
        super().__init__()
        self.onward = nn.LSTM(inputs, hidden, batch_first=True)
        self.backward = nn.LSTM(inputs, hidden, batch_first=True)

    def forward(self, states: Tensor, mirror: Tensor) -> Tensor:
        rows = torch.arange(len(states), device=states.device)[:, None]
        backward = self.backward(states[rows, mirror])[0][rows, mirror]
        return torch.cat([self.onward(states)[0], backward], dim=-1)
