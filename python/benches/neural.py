"""Times the steps of the neural parser: `python neural.py MODEL TREEBANK`.

All run on one thread of one process. Times are those of the processor, and the least of three runs.
"""

import sys
import time
from collections.abc import Callable
from typing import TypeVar

import torch

import rangeguide
from rangeguide import neural
from rangeguide.neural.settings import TOP_K

RUNS = 3
Result = TypeVar("Result")


def least_seconds(work: Callable[[], Result]) -> tuple[float, Result]:
    times = []
    for _ in range(RUNS):
        began = time.process_time()
        result = work()
        times.append(time.process_time() - began)
    return min(times), result


def main(folder: str, treebank: str) -> None:
    torch.set_num_threads(1)
    model = neural.load(folder)
    words = [model._words(entry) for entry in rangeguide.read_treebank(treebank)]

    def search() -> list[tuple[float, rangeguide.Entry]]:
        parses = model.grammar.parse_many(sentences, jobs=1, goal="first-tree")
        return [(parse.seconds["total"], parse.best_entry()) for parse in parses]

    of_encoder, vectors = least_seconds(lambda: model._encode(words))
    of_tagger, scores = least_seconds(lambda: model._tag(vectors))
    of_choice, sentences = least_seconds(
        lambda: rangeguide.Sentence.batch(words, scores, model.supertags, top_k=TOP_K)
    )
    of_search, results = least_seconds(search)
    print(f"encoder: {of_encoder:.2f} s for {len(words)} sentences")
    steps = {"tagger": of_tagger, f"the best {TOP_K}": of_choice, "search and trees": of_search}
    for name, seconds in steps.items():
        print(f"{name}: {seconds:.2f} s, which is 1/{of_encoder / seconds:.1f} of that")
    print(f"the slowest search: {max(seconds for seconds, _ in results):.3f} s on the clock")


if __name__ == "__main__":
    main(*sys.argv[1:])
