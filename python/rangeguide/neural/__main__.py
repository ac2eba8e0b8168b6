"""The command `python -m rangeguide.neural`."""

import argparse
import io
import os
import signal
import sys
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from rangeguide import Error, _native, neural
from rangeguide._output import Written, write_to_file, write_to_stream
from rangeguide.neural.settings import SENTENCES_AT_ONCE, TOP_K, Settings

FORMATS = ["text", "json", "export", "export3", "discbracket", "penn", "conllu", "svg", "latex"]
EPOCHS_OF_FINE_TUNING = 5
OF_TRAINING = ["encoder", "layers", "epochs", "fine_tune", "hidden", "seed", "held_out", "device"]
OF_EXTRACTION = ["head_rules", "horizontal", "vertical", "edge_labels", "split_functions"]
OF_RCG_PARSE = ["format", "trees", "input", "encoding", "max_length", "timeout", "max_memory"]


def main(words: Sequence[str] | None = None) -> int:
    """As in `rcg`, the status is 1 if a sentence was not accepted, and 2 for a wrong call."""
    call = _arguments().parse_args(words)
    try:
        return _train(call) if call.command == "train" else _parse(call)
    except BrokenPipeError:
        # Python would try to write the rest once more when it ends.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (Error, ModuleNotFoundError, OSError) as error:
        print("error:", str(error).removeprefix("error: "), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        # To end by the signal stops a shell's loop as well.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        signal.raise_signal(signal.SIGINT)
        raise


def _train(call: argparse.Namespace) -> int:
    extraction = _given(call, OF_EXTRACTION)
    neural.train(call.treebank, call.output, extraction=extraction, **_given(call, OF_TRAINING))
    print(f"wrote {call.output}", file=sys.stderr)
    return 0


def _parse(call: argparse.Namespace) -> int:
    model = neural.load(call.model, encoder=call.encoder, device=call.device)
    flags = [f"--{name.replace('_', '-')}={it}" for name, it in _given(call, OF_RCG_PARSE).items()]
    command = _native.ParseCommand(model.grammar, flags)
    lines = command.read(call.file)

    def answers() -> Iterator[Written]:
        while chunk := list(islice(lines, SENTENCES_AT_ONCE)):
            # A line that has no words is left to the command, which says what is wrong with it.
            words = command.words(chunk)
            scored = iter(model._scored([it for it in words if it], call.top_k))
            yield from command.write(chunk, [next(scored) if it else None for it in words])

    if call.output:
        inputs = filter(Path.exists, [call.file])
        return 0 if write_to_file(answers(), call.output, inputs) else 1
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="")
    all_accepted = write_to_stream(answers(), sys.stdout)
    sys.stdout.flush()
    return 0 if all_accepted else 1


def _given(call: argparse.Namespace, names: list[str]) -> dict[str, Any]:
    return {name: getattr(call, name) for name in names if getattr(call, name) is not None}


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"expected a whole number from 1, and not {text!r}")
    return int(text)


def _arguments() -> argparse.ArgumentParser:
    main = argparse.ArgumentParser(
        "python -m rangeguide.neural", description="A neural supertagger before the exact parser."
    )
    commands = main.add_subparsers(dest="command", required=True)
    train = commands.add_parser("train", help="make a model of a treebank")
    parse = commands.add_parser("parse", help="parse text, or the words of a treebank")
    _add_training(train)
    _add_parsing(parse)
    for command in train, parse:
        command.add_argument("--device", default="cpu", help="such as cuda or mps (default: cpu)")
    return main


def _add_training(command: argparse.ArgumentParser) -> None:
    command.epilog = "A run that was killed goes on from MODEL.checkpoint when it is called again."
    add, usual = command.add_argument, Settings()
    add("treebank", metavar="TREEBANK", help="of phrases or dependencies, in any format")
    add("-o", "--output", metavar="MODEL", required=True, help="the folder to write")
    add("--encoder", metavar="NAME", help=f"on huggingface.co, or a folder ({usual.encoder})")
    add("--layers", metavar="N", type=_count, help="use so many of its layers (two thirds)")
    add("--epochs", metavar="N", type=_count, help=f"with a frozen encoder ({usual.epochs})")
    add(
        "--fine-tune",
        metavar="N",
        nargs="?",
        type=_count,
        const=EPOCHS_OF_FINE_TUNING,
        help=f"then train the encoder too, for so many epochs ({EPOCHS_OF_FINE_TUNING})",
    )
    add("--hidden", metavar="N", type=_count, help=f"the size of each LSTM ({usual.hidden})")
    add("--held-out", metavar="TREEBANK", help="choose the epoch on this (one tree in 20)")
    add("--seed", metavar="N", type=int, help=f"the same seed gives the same model ({usual.seed})")
    add = command.add_argument_group("as in rcg extract").add_argument
    add("--headrules", metavar="FILE", dest="head_rules")
    add("--horizontal", metavar="N", type=int, choices=range(10))
    add("--vertical", metavar="N", type=_count)
    add("--edge-labels", metavar="on|off", type=_switch)
    add("--split-functions", action="store_true")


def _switch(text: str) -> bool:
    if text not in ("on", "off"):
        raise argparse.ArgumentTypeError(f"expected on or off, and not {text!r}")
    return text == "on"


def _add_parsing(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("model", metavar="MODEL", help="the folder that train wrote")
    add(
        "file",
        metavar="FILE",
        nargs="?",
        type=Path,
        default="-",
        help="one sentence a line, or a treebank; - or nothing is standard input",
    )
    add("-o", "--output", metavar="OUT", type=Path, help="write the results to this file")
    add("--top-k", metavar="K", type=_count, default=TOP_K, help=f"supertags a word ({TOP_K})")
    add("--encoder", metavar="NAME", help="where the model's encoder is, if it has moved")
    add = command.add_argument_group("as in rcg parse").add_argument
    add("--format", choices=FORMATS)
    add("--trees", metavar="N")
    add("--input", choices=["text", "tokens", "treebank"])
    add("--encoding", metavar="NAME")
    add("--max-length", metavar="N")
    add("--timeout", metavar="SECONDS")
    add("--max-memory", metavar="MB")


if __name__ == "__main__":
    sys.exit(main())
