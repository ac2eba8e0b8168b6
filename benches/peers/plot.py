"""Time against length, on logarithmic axes."""

import math
from html import escape

from report import duration
from running import Run

WIDTH, HEIGHT = 720, 420
LEFT, RIGHT, TOP, BOTTOM = 70, 560, 40, 370
COLOURS = ["#d55e00", "#999999", "#0072b2", "#009e73"]
LENGTH_MARKS = [1, 2, 3, 5, 10, 15, 20, 30, 40, 60, 80]


def mean_times(run: Run) -> list[tuple[int, float]]:
    """The geometric mean for each length."""
    by_length: dict[int, list[float]] = {}
    for length, time in zip(run.lengths, run.times, strict=True):
        by_length.setdefault(length, []).append(math.log10(time))
    return [(length, sum(logs) / len(logs)) for length, logs in sorted(by_length.items())]


def text(x: float, y: float, words: str, anchor: str, colour: str = "#222") -> str:
    place = f'x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" fill="{colour}"'
    return f"<text {place}>{escape(words)}</text>"


def svg(title: str, runs: dict[str, Run]) -> str:
    curves = {name: mean_times(run) for name, run in runs.items()}
    lengths = [length for curve in curves.values() for length, _ in curve]
    powers = [power for curve in curves.values() for _, power in curve]
    shortest, longest = min(lengths), max(lengths)
    lowest, highest = math.floor(min(powers)), math.ceil(max(powers))

    def x(length: int) -> float:
        return LEFT + (RIGHT - LEFT) * math.log(length / shortest) / math.log(longest / shortest)

    def y(power: float) -> float:
        return BOTTOM - (BOTTOM - TOP) * (power - lowest) / (highest - lowest)

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" '
        f'width="{WIDTH}" font-family="sans-serif" font-size="13">',
        f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>',
        text(LEFT, TOP - 16, title, "start"),
        text((LEFT + RIGHT) / 2, BOTTOM + 38, "words", "middle"),
    ]
    for power in range(lowest, highest + 1):
        parts.append(f'<path d="M{LEFT} {y(power):.0f}H{RIGHT}" stroke="#ddd"/>')
        number, unit = duration(10.0**power).split()
        parts.append(text(LEFT - 8, y(power) + 4, f"{float(number):g} {unit}", "end"))
    for length in (mark for mark in LENGTH_MARKS if shortest <= mark <= longest):
        parts.append(f'<path d="M{x(length):.0f} {TOP}V{BOTTOM}" stroke="#ddd"/>')
        parts.append(text(x(length), BOTTOM + 18, str(length), "middle"))
    last_label = 0.0
    from_top = sorted(zip(curves.items(), COLOURS, strict=False), key=lambda one: -one[0][1][-1][1])
    for (name, curve), colour in from_top:
        points = " ".join(f"{x(length):.0f},{y(power):.0f}" for length, power in curve)
        parts.append(
            f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2"/>'
        )
        last_label = max(y(curve[-1][1]) + 4, last_label + 16)
        parts.append(text(RIGHT + 8, last_label, name, "start", colour))
    return "\n".join([*parts, "</svg>\n"])
