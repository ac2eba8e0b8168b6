"""Writes the answers of `rcg parse` as the command does."""

import sys
import uuid
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import TextIO

from rangeguide.errors import UsageError

# Whether it was accepted, the text for standard error, and that for standard output.
Written = tuple[bool, str | None, str]


def write_to_stream(answers: Iterable[Written], out: TextIO) -> bool:
    """Returns whether all was accepted."""
    all_accepted = True
    for is_accepted, aside, text in answers:
        all_accepted &= is_accepted
        out.write(text)
        if aside:
            print(aside, file=sys.stderr)
    return all_accepted


def write_to_file(
    answers: Iterable[Written], output: Path, inputs: Iterable[str | PathLike[str]]
) -> bool:
    """The file is replaced only when all answers are there."""
    output = output.resolve()
    if output.exists() and (not output.is_file() or any(map(output.samefile, inputs))):
        raise UsageError(f"{output} is an input or no plain file; give the output another name")
    unfinished = output.with_name(f".{uuid.uuid4().hex}.part")
    try:
        with unfinished.open("x", encoding="utf-8", newline="") as out:
            all_accepted = write_to_stream(answers, out)
        unfinished.replace(output)
    finally:
        unfinished.unlink(missing_ok=True)
    return all_accepted
