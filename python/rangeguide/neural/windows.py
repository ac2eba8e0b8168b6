"""Cuts a sequence that is too long for an encoder into windows that overlap."""

from typing import NamedTuple


class Window(NamedTuple):
    """The encoder reads `seen`, and its vectors are taken for `kept`, which lies within it."""

    seen: range
    kept: range


def windows(length: int, width: int) -> list[Window]:
    """Each position is kept once, with a quarter of the width as context where there is any."""
    if length <= width:
        return [Window(range(length), range(length))]
    margin = width // 4
    step = width - 2 * margin
    found = []
    for first in range(0, length, step):
        start = min(max(first - margin, 0), length - width)
        found.append(Window(range(start, start + width), range(first, min(first + step, length))))
    return found


def batches(lengths: list[int], most: int) -> list[list[int]]:
    """Groups indices of like length, so that a group has at most `most` cells once it is padded."""
    groups: list[list[int]] = []
    for index in sorted(range(len(lengths)), key=lengths.__getitem__):
        if not groups or (len(groups[-1]) + 1) * lengths[index] > most:
            groups.append([])
        groups[-1].append(index)
    return groups
