"""The exact best parse under a PLCFRS over the tags of the Alpino treebank."""

import math
from collections.abc import Iterator

from report import Line, against, agree, alone
from running import HERE, Bench, Run, Skipped, data, named_command, race, recorded

#: Its exhaustive parser takes minutes beyond this.
MOST_TAGS_FOR_DISCODOP = 10


def is_same_score(one: float | None, other: float | None) -> bool:
    """The peers add in single precision."""
    return one == other if one is None or other is None else math.isclose(one, other, abs_tol=2e-3)


def sentences(least: int, most: int) -> list[str]:
    every = (case["sentence"] for case in recorded("alpino/best.jsonl"))
    return [sentence for sentence in every if least <= len(sentence.split()) <= most]


def best(bench: Bench, inputs: list[str]) -> Run:
    """The scores have to be the recorded ones."""
    run = bench.parse(bench.tables(data("alpino/tags.rules")), inputs, warms_up=True)
    expected = {case["sentence"]: case["logprob"] for case in recorded("alpino/best.jsonl")}
    agree(run, run.column("logprob"), [expected[line] for line in inputs], is_same_score)
    return run


def compared(
    bench: Bench, peer: str, command: list[str], inputs: list[str], target: float | None
) -> Line:
    ours, other = race(
        2, lambda: best(bench, inputs), lambda: bench.run(command, inputs, warms_up=True)
    )
    agree(ours, ours.column("logprob"), other.column("logprob"), is_same_score)
    work = f"Alpino, {min(ours.lengths)} to {max(ours.lengths)} tags, best parse: {peer}"
    return against(work, ours, other, target)


def against_reference(bench: Bench) -> Iterator[Line]:
    for least, most in (1, 25), (26, 40):
        inputs = sentences(least, most)
        try:
            command = [*named_command("RANGEGUIDE_BEST_PARSER"), str(data("alpino/tags.rules"))]
        except Skipped as cause:
            work = f"Alpino, {least} to {most} tags, best parse"
            yield alone(work, best(bench, inputs), f"peer skipped: {cause}")
        else:
            yield compared(bench, "reference parser", command, inputs, 10)


def against_discodop(bench: Bench) -> Iterator[Line]:
    files = [HERE / "drivers/with_discodop.py", data("alpino/tags.rules"), data("alpino/tags.lex")]
    command = [*named_command("RANGEGUIDE_DISCODOP"), *map(str, files)]
    yield compared(bench, "disco-dop", command, sentences(1, MOST_TAGS_FOR_DISCODOP), None)
