"""A treebank as a tagger learns from it."""

import random
import zlib
from collections.abc import Iterable
from os import PathLike
from typing import Any, TypeAlias

import torch

import rangeguide
from rangeguide import Entry, Extraction, InputError, _native

Trees: TypeAlias = str | PathLike[str] | Iterable[Entry | str | list[Any]]

ONE_HELD_OUT_IN = 20
MOST_HELD_OUT = 1000
UNKNOWN = -1
"""The target of a word whose supertag the grammar lacks."""


class Corpus:
    """Without trees to hold out, it sets aside some of its own, the same ones for every seed."""

    def __init__(self, trees: Trees, held_out: Trees | None, options: dict[str, Any]) -> None:
        entries = _entries(trees)
        if held_out is None:
            count = min(max(len(entries) // ONE_HELD_OUT_IN, 1), MOST_HELD_OUT)
            chosen = set(random.Random(0).sample(range(len(entries)), min(count, len(entries))))
            self.held_out = [entry for at, entry in enumerate(entries) if at in chosen]
            entries = [entry for at, entry in enumerate(entries) if at not in chosen]
        else:
            self.held_out = _entries(held_out)
        if not entries or not self.held_out:
            raise InputError("training takes at least one tree to learn from and one to hold out")
        extraction = Extraction(entries, **{**options, "supertags": True})
        self.grammar, self.supertags = extraction.compile(), list(extraction.inventory)
        self.words = [_native.words_to_parse(entry) for entry in entries]
        self.held_out_words = [_native.words_to_parse(entry) for entry in self.held_out]
        numbers = {supertag: number for number, supertag in enumerate(self.supertags)}
        self.targets = [
            torch.tensor([numbers.get(supertag, UNKNOWN) for supertag in extraction.gold_tags(it)])
            for it in entries
        ]

    def checksum(self) -> int:
        targets = [of_tree.tolist() for of_tree in self.targets]
        held_out = [str(entry) for entry in self.held_out]
        return zlib.crc32(ascii([self.supertags, self.words, targets, held_out]).encode())


def _entries(trees: Trees) -> list[Entry]:
    """Those that have words."""
    source = rangeguide.read_treebank(trees) if isinstance(trees, str | PathLike) else trees
    entries = (tree if isinstance(tree, Entry) else Entry(tree) for tree in source)
    return [entry for entry in entries if _native.words_to_parse(entry)]
