"""Trains a tagger on a treebank's supertags: first above a frozen encoder, then perhaps with it."""

import random
import sys
from dataclasses import asdict, replace
from os import PathLike
from pathlib import Path
from typing import Any

import torch
from torch import Tensor
from tqdm import tqdm

import rangeguide
from rangeguide.neural import checkpoint, devices, storage
from rangeguide.neural.corpus import UNKNOWN, Corpus, Trees
from rangeguide.neural.encoder import Encoder
from rangeguide.neural.model import Model
from rangeguide.neural.settings import SENTENCES_AT_ONCE, TOP_K, Settings
from rangeguide.neural.tagger import Tagger
from rangeguide.neural.windows import batches

MOST_WORDS_IN_STEP = 400
# A small treebank takes smaller steps, since it would otherwise have too few to learn anything.
FEWEST_STEPS_IN_EPOCH = 50
RATE_OF_TAGGER = 2e-3
RATE_OF_TAGGER_IN_FINE_TUNING = 3e-4
RATE_OF_ENCODER = 5e-5
WEIGHT_DECAY = 0.05
SHARE_OF_WARMING_UP = 0.03
SENTENCES_FOR_STATISTICS = 1000
# The scores of a first epoch can be so flat that a long sentence has no clear best parse.
SECONDS_FOR_HELD_OUT_SENTENCE = 5


def train(
    treebank: Trees,
    output: str | PathLike[str] | None = None,
    *,
    held_out: Trees | None = None,
    device: str = "cpu",
    progress: bool = True,
    **settings: Any,
) -> Model:
    """The model of the epoch with the best held-out score.

    With an `output`, it is saved there, and a run that was killed goes on when it is called again.
    The settings are `encoder`, `layers`, `epochs`, `fine_tune`, `hidden`, `seed`, and `extraction`,
    a dict of the options of `extract`.
    """
    chosen, target = Settings(**settings), devices.named(device)
    if Path(chosen.encoder).is_dir():
        chosen = replace(chosen, encoder=str(Path(chosen.encoder).resolve()))
    file = None
    if output is not None:
        storage.check_place(Path(output))
        file = checkpoint.place_for(Path(output))
    corpus = Corpus(treebank, held_out, chosen.extraction)
    model = _Run(corpus, chosen, target, progress).finish(file)
    if output is not None and file is not None:
        model.save(output)
        file.unlink(missing_ok=True)
    return model


class _Run:
    def __init__(
        self, corpus: Corpus, settings: Settings, device: torch.device, shows_progress: bool
    ) -> None:
        self.corpus, self.settings, self.device = corpus, settings, device
        self.shows_progress = shows_progress
        self.encoder = Encoder(settings.encoder, settings.layers).to(device)
        torch.manual_seed(settings.seed)
        self.tagger = Tagger(corpus.supertags, self.encoder.size, settings.hidden).to(device)
        description = storage.Description(
            encoder=settings.encoder,
            fingerprint=self.encoder.fingerprint(),
            layers=self.encoder.layers,
            hidden=settings.hidden,
            is_fine_tuned=settings.fine_tune > 0,
            supertags=corpus.supertags,
        )
        self.model = Model(description, corpus.grammar, self.encoder, self.tagger)
        # While the encoder is frozen, it reads each sentence once.
        self.vectors: list[Tensor] = []
        self.held_out_vectors: list[Tensor] = []

    def finish(self, file: Path | None) -> Model:
        identity = {**asdict(self.settings), "treebank": self.corpus.checksum()}
        state = checkpoint.read(file, identity) if file else checkpoint.Checkpoint()
        frozen, total = self.settings.epochs, self.settings.epochs + self.settings.fine_tune
        self.tell(
            f"{len(self.corpus.words)} trees with {len(self.corpus.supertags)} supertags, "
            f"and {len(self.corpus.held_out)} held out"
        )
        if state.epochs_done < frozen:
            self.vectors = self.encode(self.corpus.words)
            self.held_out_vectors = self.encode(self.corpus.held_out_words)
            self.tagger.adapt_to(torch.cat(self.vectors[:SENTENCES_FOR_STATISTICS]))
        if state.epochs_done:
            self.tell(f"going on after epoch {state.epochs_done}, from {file}")
            self.restore(state.tensors["now"], state.epochs_done > frozen)
        for epoch in range(state.epochs_done, total):
            is_tuning = epoch >= frozen
            if epoch == frozen:
                self.restore(state.tensors["best"], is_tuned=False)
                self.vectors, state.best_score, state.tensors = [], -1.0, {}
            optimizer = self.optimizer(is_tuning, state.tensors.get("optimizer", {}))
            name = f"epoch {epoch + 1} of {total}"
            loss = self.learn(epoch, optimizer, name)
            score, summary = self.score(is_tuning)
            now = storage.weights_of(self.tagger, self.encoder, is_tuning)
            state.tensors.update(now=now, optimizer=_state_of(optimizer))
            state.epochs_done = epoch + 1
            if score >= state.best_score:
                state.best_score = score
                state.tensors["best"] = {name: weights.clone() for name, weights in now.items()}
            if file:
                checkpoint.write(file, identity, state)
            self.tell(f"{name}: loss {loss:.3f}, held-out {summary}")
        self.restore(state.tensors["best"], total > frozen)
        self.tell(f"kept the epoch that scored {state.best_score:.2f}")
        return self.model

    def learn(self, epoch: int, optimizer: torch.optim.AdamW, name: str) -> float:
        """One pass over the trees. It has its own seed, so a run that goes on ends the same."""
        dice = random.Random(f"{self.settings.seed} {epoch}")
        torch.manual_seed(dice.getrandbits(32))
        words, frozen = self.corpus.words, self.settings.epochs
        order = dice.sample(range(len(words)), len(words))
        lengths = [len(words[index]) for index in order]
        steps = batches(lengths, min(MOST_WORDS_IN_STEP, sum(lengths) // FEWEST_STEPS_IN_EPOCH))
        dice.shuffle(steps)
        is_tuning = epoch >= frozen
        done, epochs = (epoch - frozen, self.settings.fine_tune) if is_tuning else (epoch, frozen)
        peaks, total = [group["lr"] for group in optimizer.param_groups], 0.0
        learnt = [weights for group in optimizer.param_groups for weights in group["params"]]
        self.tagger.train()
        self.encoder.train(is_tuning)
        for number, step in enumerate(self.bar(steps, name)):
            share = (done + (number + 0.5) / len(steps)) / epochs
            for group, peak in zip(optimizer.param_groups, peaks, strict=True):
                group["lr"] = peak * min(share / SHARE_OF_WARMING_UP, 1 - share)
            loss = self.loss([order[place] for place in step], is_tuning)
            torch.autograd.backward(loss)
            torch.nn.utils.clip_grad_norm_(learnt, 1.0)
            optimizer.step()
            optimizer.zero_grad()
            total += loss.item()
        return total / len(steps)

    def loss(self, trees: list[int], is_tuning: bool) -> Tensor:
        targets = torch.cat([self.corpus.targets[tree] for tree in trees]).to(self.device)
        with devices.quick_precision(self.device):
            if is_tuning:
                scores = self.tagger(self.encoder([self.corpus.words[tree] for tree in trees]))
            else:
                scores = self.tagger([self.vectors[tree] for tree in trees])
        total = torch.nn.functional.nll_loss(scores, targets, ignore_index=UNKNOWN, reduction="sum")
        return total / len(targets)

    def score(self, is_tuning: bool) -> tuple[float, str]:
        """That of the parses, since a tagger that is more often right need not parse better."""
        words = self.corpus.held_out_words
        vectors = self.model._encode(words) if is_tuning else self.held_out_vectors
        scored = (
            sentence
            for chunk in _chunks(len(words))
            for sentence in self.model._with_scores(words[chunk], vectors[chunk], TOP_K)
        )
        parses = self.model.grammar.parse_many(
            scored, goal="first-tree", timeout=SECONDS_FOR_HELD_OUT_SENTENCE
        )
        scores = rangeguide.score(self.corpus.held_out, parses)
        if scores.get("las") is not None:
            return scores["las"], f"LAS {scores['las']:.2f}, UAS {scores['uas']:.2f}"
        return scores["f1"], f"F1 {scores['f1']:.2f}"

    def optimizer(self, is_tuning: bool, state: dict[str, Tensor]) -> torch.optim.AdamW:
        rate = RATE_OF_TAGGER_IN_FINE_TUNING if is_tuning else RATE_OF_TAGGER
        groups = [{"params": list(self.tagger.parameters()), "lr": rate}]
        if is_tuning:
            groups.append({"params": list(self.encoder.tunable().values()), "lr": RATE_OF_ENCODER})
        self.encoder.requires_grad_(False)
        for weights in self.encoder.tunable().values():
            weights.requires_grad_(is_tuning)
        optimizer = torch.optim.AdamW(
            groups, betas=(0.9, 0.98), weight_decay=WEIGHT_DECAY, fused=True
        )
        nested: dict[int, dict[str, Tensor]] = {}
        for name, tensor in state.items():
            number, _, field = name.partition(".")
            nested.setdefault(int(number), {})[field] = tensor
        optimizer.load_state_dict({**optimizer.state_dict(), "state": nested})
        return optimizer

    def encode(self, sentences: list[list[str]]) -> list[Tensor]:
        chunks = self.bar(_chunks(len(sentences)), "encoding")
        return [vectors for chunk in chunks for vectors in self.model._encode(sentences[chunk])]

    def restore(self, weights: dict[str, Tensor], is_tuned: bool) -> None:
        storage.set_weights(self.tagger, self.encoder, is_tuned, weights)

    def bar(self, items: list[Any], name: str) -> "tqdm[Any]":
        """It shows only in a terminal, so that a log stays short."""
        return tqdm(items, name, leave=False, disable=None if self.shows_progress else True)

    def tell(self, news: str) -> None:
        if self.shows_progress:
            print(news, file=sys.stderr, flush=True)


def _chunks(count: int) -> list[slice]:
    return [slice(at, at + SENTENCES_AT_ONCE) for at in range(0, count, SENTENCES_AT_ONCE)]


def _state_of(optimizer: torch.optim.AdamW) -> dict[str, Tensor]:
    return {
        f"{number}.{field}": tensor
        for number, fields in optimizer.state_dict()["state"].items()
        for field, tensor in fields.items()
    }
