"""Runs rangeguide and each installed peer on the same inputs, and prints the ratios.

    cargo build --release && python3 benches/peers [ROW ...]

The exit status is 1 if some answers differ. A missed target is only printed.
"""

import argparse
import os
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import alpino
import alvey
import batches
import cfg
import cliffs
import gf
import gf_resource
import xtag
from report import HEADER, Disagreement, Line
from running import Bench, Failed, Skipped

ROWS: dict[str, Callable[[Bench], Iterator[Line]]] = {
    "xtag": xtag.against_counter,
    "guide": xtag.against_unguided,
    "weights": xtag.with_weights,
    "80-words": xtag.eighty_words,
    "alpino": alpino.against_reference,
    "disco-dop": alpino.against_discodop,
    "gf": gf.against_runtime,
    "gf-resource": gf_resource.against_runtime,
    "gf-guide": gf_resource.guide_levels,
    "cfg": cfg.against_chart_parsers,
    "alvey": alvey.against_nltk,
    "nltk": cfg.on_published_grammars,
    "cliffs": cliffs.in_families,
    "real-cliffs": cliffs.in_real_grammars,
    "length": cliffs.with_length,
    "lexicon": cliffs.with_lexicon,
    "start-up": batches.start_up,
    "threads": batches.two_threads,
    "corpus": batches.longer_corpus,
}

ENVIRONMENT = """\
GF's C runtime (pgf), NLTK and Lark are taken from this Python. The rows `cfg`, `cliffs`,
`length` and `lexicon` need nothing else. The environment names the rest:
  RANGEGUIDE_DATA          a folder with xtag/, alpino/, gf/ and nltk/
  RANGEGUIDE_XTAG_COUNTER  the command of the reference counter for XTAG
  RANGEGUIDE_BEST_PARSER   the command of the reference parser for weighted grammars
  RANGEGUIDE_DISCODOP      the command of a Python that can import discodop
"""


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="benches/peers",
        description=__doc__,
        epilog=ENVIRONMENT,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    built = Path(__file__).resolve().parents[2] / "target/release/rcg"
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"any of: {', '.join(ROWS)}")
    parser.add_argument("--rcg", type=Path, default=built, help="the command to measure")
    parser.add_argument("--plot", type=Path, metavar="SVG", help="plot the times of the row xtag")
    given = parser.parse_args()
    for row in set(given.rows) - set(ROWS):
        parser.error(f"there is no row `{row}`; choose from {', '.join(ROWS)}")
    if not os.access(given.rcg, os.X_OK):
        parser.error(f"cannot run {given.rcg}; build it with `cargo build --release`")
    return given


def main() -> int:
    given, began, faults = arguments(), time.perf_counter(), []
    print(HEADER)
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(given.rcg.resolve(), Path(folder), given.plot)
        for row in given.rows or ROWS:
            try:
                for line in ROWS[row](bench):
                    print(line, flush=True)
            except Skipped as cause:
                print(Line(row, verdict=f"skipped: {cause}"), flush=True)
            except (Disagreement, Failed) as fault:
                print(Line(row, verdict="FAILED"), flush=True)
                faults.append(f"{row}: {fault}")
    print("", *faults or ["All answers that were compared agree."], sep="\n")
    print(f"This took {time.perf_counter() - began:.0f} s.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
