"""The exceptions. The text of each is the diagnostic that the command would print."""

import re


class Error(Exception):
    """The base of all exceptions of this package."""


class GrammarError(Error, ValueError):
    """A grammar or table file could not be read or written, or has mistakes.

    `filename`, `line` and `column` give the place of the first mistake, if it has one.
    """

    def __init__(self, diagnostic: str) -> None:
        super().__init__(diagnostic)
        place = re.search(r"(?m)^ *--> (.+):(\d+):(\d+)$", diagnostic)
        self.filename: str | None = place[1] if place else None
        self.line = int(place[2]) if place else None
        self.column = int(place[3]) if place else None


class InputError(Error, ValueError):
    """A sentence or a treebank is malformed, or cannot be parsed exactly."""


class LimitError(Error):
    """The time or memory limit was reached."""


class UsageError(Error, ValueError):
    """What was asked for does not exist, or needs other options."""
