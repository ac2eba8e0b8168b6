"""An encoder, a tagger and a grammar that parse together."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

import torch
from torch import Tensor

import rangeguide
from rangeguide import Entry, Grammar, InputError, Parse, Sentence, _native
from rangeguide.neural import devices, storage
from rangeguide.neural.encoder import Encoder
from rangeguide.neural.settings import SENTENCES_AT_ONCE, TOP_K
from rangeguide.neural.tagger import Tagger
from rangeguide.neural.windows import batches

Input: TypeAlias = str | Sequence[str] | Entry

WORDS_IN_BATCH = 1000


class Model:
    """What `train` and `load` give.

    A sentence is a text, a list of words, or an `Entry`, of which only the words are used.
    """

    def __init__(
        self, description: storage.Description, grammar: Grammar, encoder: Encoder, tagger: Tagger
    ) -> None:
        self.grammar = grammar
        self._description, self._encoder, self._tagger = description, encoder, tagger
        self._reader = _native.ParseCommand(grammar, [])

    @property
    def supertags(self) -> list[str]:
        """The names of the columns of `scores`."""
        return self._description.supertags

    def parse(self, sentence: Input, *, top_k: int = TOP_K, **options: Any) -> Parse:
        """The exact best parse among the `top_k` supertags of each word, or more if it takes more.

        The options are those of `Grammar.parse`.
        """
        [scored] = self._scored([self._words(sentence)], top_k)
        return self.grammar.parse(scored, **_first_tree(options))

    def parse_many(
        self, sentences: Iterable[Input], *, top_k: int = TOP_K, **options: Any
    ) -> Iterator[Parse]:
        """Several times quicker than `parse` on each. The options are those of the grammar's."""

        def scored(words: Iterator[list[str]]) -> Iterator[Sentence]:
            while chunk := list(islice(words, SENTENCES_AT_ONCE)):
                yield from self._scored(chunk, top_k)

        return self.grammar.parse_many(scored(map(self._words, sentences)), **_first_tree(options))

    def scores(self, sentences: Iterable[Input]) -> list[Tensor]:
        """For each sentence, log probabilities with a row for each word."""
        return self._tag(self._encode([self._words(sentence) for sentence in sentences]))

    def save(self, folder: str | PathLike[str]) -> None:
        """Writes the folder whole or not at all. It replaces an earlier model, and nothing else."""
        weights = storage.weights_of(self._tagger, self._encoder, self._description.is_fine_tuned)
        storage.write_model(Path(folder), self._description, self.grammar, weights)

    def _words(self, sentence: Input) -> list[str]:
        if isinstance(sentence, Entry):
            return _native.words_to_parse(sentence)
        if not isinstance(sentence, str):
            return Sentence(list(sentence)).tokens
        # A lone surrogate from a badly decoded file is to end no batch.
        text = sentence.encode(errors="replace").decode()
        return self._reader.words([(1, text, None, None)])[0] or []

    def _scored(self, sentences: list[list[str]], top_k: int) -> list[Sentence]:
        return self._with_scores(sentences, self._encode(sentences), top_k)

    def _with_scores(
        self, sentences: list[list[str]], vectors: Sequence[Tensor], top_k: int
    ) -> list[Sentence]:
        return Sentence.batch(sentences, self._tag(vectors), self.supertags, top_k=top_k)

    @torch.no_grad()
    def _encode(self, sentences: Sequence[Sequence[str]]) -> list[Tensor]:
        """Half precision lets the vectors of a whole treebank stay in memory."""
        with devices.quick_precision(self._tagger.mean.device):
            vectors = iter(self._encoder.eval()([words for words in sentences if words]))
        nothing = torch.empty(0, self._encoder.size)
        return [(next(vectors) if words else nothing).half().cpu() for words in sentences]

    @torch.no_grad()
    def _tag(self, vectors: Sequence[Tensor]) -> list[Tensor]:
        scores = [torch.empty(0, len(self.supertags))] * len(vectors)
        lengths = [len(words) for words in vectors]
        with devices.quick_precision(self._tagger.mean.device):
            for batch in batches(lengths, WORDS_IN_BATCH):
                if batch := [index for index in batch if lengths[index]]:
                    found = self._tagger.eval()([vectors[index] for index in batch]).cpu()
                    rows = found.split([lengths[index] for index in batch])
                    for index, of_sentence in zip(batch, rows, strict=True):
                        scores[index] = of_sentence
        return scores


def load(
    folder: str | PathLike[str], *, encoder: str | PathLike[str] | None = None, device: str = "cpu"
) -> Model:
    """Opens a saved model, and runs no code from it. `encoder` says where that has moved to."""
    target, folder = devices.named(device), Path(folder)
    description, weights = storage.read_model(folder)
    grammar = rangeguide.load(folder / storage.GRAMMAR, format="tables")
    name = str(encoder or description.encoder)
    network = Encoder(name, description.layers)
    if network.fingerprint() != description.fingerprint:
        raise InputError(
            f"{folder} was trained on other weights than the encoder {name!r} has. "
            "Name a folder with the right ones as the encoder, or train again"
        )
    try:
        tagger = Tagger(description.supertags, network.size, description.hidden)
        storage.set_weights(tagger, network, description.is_fine_tuned, weights)
    except (RuntimeError, ValueError) as error:
        raise InputError(f"{folder}: its files do not belong together. {error}") from error
    return Model(description, grammar, network.to(target), tagger.to(target))


def _first_tree(options: dict[str, Any]) -> Any:
    """The forest over all supertags is huge, so it is made only for those who ask for it."""
    return {"goal": "first-tree", **options}
