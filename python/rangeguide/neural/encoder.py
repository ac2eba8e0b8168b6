"""A vector for each word, from any pretrained encoder that transformers can load."""

import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import torch
import transformers
from torch import Tensor, nn

from rangeguide.errors import InputError, UsageError
from rangeguide.neural.windows import batches, windows

AVERAGED_LAYERS = 4
WIDEST_WINDOW = 512
PIECES_IN_BATCH = 2048


class Encoder(nn.Module):
    """The lower layers of a pretrained model. By default two thirds: the rest know less syntax."""

    def __init__(self, name: str, layers: int | None) -> None:
        super().__init__()
        with _explaining_failure(name), _quietly():
            config = transformers.AutoConfig.from_pretrained(name, trust_remote_code=False)
            depth: int = config.num_hidden_layers
            self.layers = layers or max(1, round(depth * 2 / 3))
            if self.layers > depth:
                raise UsageError(f"the encoder {name!r} has {depth} layers, and not {layers}")
            _shorten(config, self.layers)
            network, report = transformers.AutoModel.from_pretrained(
                name,
                config=config,
                dtype=torch.float32,
                trust_remote_code=False,
                use_safetensors=True,
                output_loading_info=True,
            )
            # The library would fill them at random.
            if missing := [it for it in report["missing_keys"] if "pooler" not in it]:
                raise ValueError(f"It has no weights for {min(missing)}")
            self.tokenizer: Any = transformers.AutoTokenizer.from_pretrained(
                name, add_prefix_space=True, trust_remote_code=False
            )
            self._before, self._after = self._special_pieces()
        self.network: Any = network.get_encoder() if config.is_encoder_decoder else network
        self.size: int = config.hidden_size
        # RoBERTa counts its positions from 2.
        positions = getattr(config, "max_position_embeddings", WIDEST_WINDOW + 2) - 2
        width = min(WIDEST_WINDOW, self.tokenizer.model_max_length, positions)
        self._width: int = width - len(self._before) - len(self._after)
        self.eval()

    def forward(self, sentences: Sequence[Sequence[str]]) -> list[Tensor]:
        """For each sentence, a row for each word: the mean of the vectors of its pieces."""
        cut = [self._pieces(words) for words in sentences]
        parts = [
            (number, window)
            for number, (pieces, _) in enumerate(cut)
            for window in windows(len(pieces), self._width)
        ]
        kept: dict[int, Tensor] = {}
        for batch in batches([len(window.seen) for _, window in parts], PIECES_IN_BATCH):
            chosen = [parts[index] for index in batch]
            states = self._states([cut[at][0][it.seen.start : it.seen.stop] for at, it in chosen])
            for index, (_, window), rows in zip(batch, chosen, states, strict=True):
                kept[index] = rows[window.kept.start - window.seen.start :][: len(window.kept)]
        of_sentences: list[list[Tensor]] = [[] for _ in sentences]
        for index, (number, _) in enumerate(parts):
            of_sentences[number].append(kept[index])
        return [
            torch.stack([word.mean(0) for word in torch.split(torch.cat(rows), counts)])
            for rows, (_, counts) in zip(of_sentences, cut, strict=True)
        ]

    def fingerprint(self) -> int:
        """Tells this encoder from another of the same name and shape."""
        matrices = [it for it in self.tunable().values() if it.dim() == 2]
        return zlib.crc32(matrices[-1].detach().cpu().numpy().tobytes())

    def tunable(self) -> dict[str, nn.Parameter]:
        """All but the embeddings, which are most of the weights and are mostly never seen."""
        embeddings = self.network.get_input_embeddings().weight
        return {
            name: weights
            for name, weights in self.named_parameters()
            if weights is not embeddings and "pooler" not in name
        }

    def _pieces(self, words: Sequence[str]) -> tuple[list[int], list[int]]:
        """The pieces of all words, and how many each word has."""
        of_words = self.tokenizer(
            [[word] for word in words],
            is_split_into_words=True,
            add_special_tokens=False,
            split_special_tokens=True,
            verbose=False,
        )["input_ids"]
        # A tokenizer may drop a word whole, such as one of invisible characters.
        of_words = [pieces or [self.tokenizer.unk_token_id or 0] for pieces in of_words]
        return [piece for pieces in of_words for piece in pieces], [len(it) for it in of_words]

    def _special_pieces(self) -> tuple[list[int], list[int]]:
        """What the encoder expects before and after a sentence."""
        sample = self.tokenizer("a", return_special_tokens_mask=True)
        pieces, is_special = sample["input_ids"], sample["special_tokens_mask"]
        return pieces[: is_special.index(0)], pieces[len(pieces) - is_special[::-1].index(0) :]

    def _states(self, rows: list[list[int]]) -> Tensor:
        framed = [torch.tensor(self._before + row + self._after) for row in rows]
        padding = self.tokenizer.pad_token_id or 0
        pieces = nn.utils.rnn.pad_sequence(framed, batch_first=True, padding_value=padding)
        mask = torch.arange(pieces.shape[1]) < torch.tensor([len(it) for it in framed])[:, None]
        device = self.network.device
        layers = self.network(
            input_ids=pieces.to(device), attention_mask=mask.to(device), output_hidden_states=True
        ).hidden_states[1 : self.layers + 1][-AVERAGED_LAYERS:]
        normal = [nn.functional.layer_norm(it.float(), [self.size]) for it in layers]
        return torch.stack(normal).mean(0)[:, len(self._before) :]


def _shorten(config: Any, layers: int) -> None:
    """The layers above these are then neither loaded nor run."""
    config.num_hidden_layers = layers
    if getattr(config, "layer_types", None):
        config.layer_types = config.layer_types[:layers]


@contextmanager
def _quietly() -> Iterator[None]:
    """The library would report each weight that is left out on purpose."""
    logging: Any = transformers.utils.logging
    verbosity, had_bar = logging.get_verbosity(), logging.is_progress_bar_enabled()
    logging.set_verbosity_error()
    logging.disable_progress_bar()
    try:
        yield
    finally:
        logging.set_verbosity(verbosity)
        if had_bar:
            logging.enable_progress_bar()


@contextmanager
def _explaining_failure(name: str) -> Iterator[None]:
    try:
        yield
    except UsageError:
        raise
    # The hub, the tokenizers and the reader of weights each have exceptions of their own.
    except Exception as error:
        cause = str(error).strip().partition("\n")[0]
        advice = (
            "The folder needs config.json, a tokenizer and weights as safetensors"
            if Path(name).is_dir()
            else "Name a folder, or a model of huggingface.co with weights as safetensors. "
            "The first use of a model needs the network"
        )
        raise InputError(f"the encoder {name!r} cannot be loaded. {advice}.\n{cause}") from error
