"""Runs the examples of a page of the manual: `python3 tests/manual/examples.py docs/rcg.md`.

A page runs from top to bottom in an empty folder, with a copy of `grammars/`. The command is
the debug build, or the one that RCG names.

- In a `console` block, bash runs each `$ ` line, and the lines below it are what it must print.
  `...` there matches anything. Blank lines and spaces at the ends of lines do not count.
- A `pycon` block is a doctest, and a `python` block is run. They share their names.
- A block with `title="name"` is written to that file.
- A block marked `data` runs only if RANGEGUIDE_DATA is set, whose folders are linked in.

Other blocks are not run. Those in Rust are doctests of the crate.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BLOCK = re.compile(r"^( *)```(\w*)([^\n]*)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def tidy(output: str) -> str:
    return "".join(f"{line.rstrip()}\n" for line in output.splitlines() if line.strip())


def console_faults(text: str) -> Iterator[str]:
    if not text.startswith("$ "):
        yield "a console block must begin with `$ `"
    for command, expected in COMMAND.findall(text):
        run = subprocess.run(
            ["bash", "-c", command],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=300,
        )
        has_failed = run.returncode not in (0, 1) and "error" not in expected
        check = doctest.OutputChecker().check_output
        if has_failed or not check(tidy(expected), tidy(run.stdout), doctest.ELLIPSIS):
            yield f"$ {command}\nexpected:\n{expected}got status {run.returncode}:\n{run.stdout}"


def doctest_faults(text: str, names: dict[str, Any]) -> list[str]:
    test, faults = doctest.DocTestParser().get_doctest(text, names, "block", None, 0), list[str]()
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
    runner.run(test, out=faults.append, clear_globs=False)
    names.update(test.globs)
    return faults


def page_faults(page: Path, has_data: bool) -> Iterator[str]:
    markdown, names = page.read_text(encoding="utf-8"), {"__name__": "example"}
    for block in BLOCK.finditer(markdown):
        indent, language, marks, text = block.groups()
        text = re.sub(f"(?m)^{indent}", "", text)
        line = markdown.count("\n", 0, block.start()) + 1
        if "data" in marks.split() and not has_data:
            continue
        if title := re.search(r'title="(.+?)"', marks):
            Path(title[1]).parent.mkdir(parents=True, exist_ok=True)
            Path(title[1]).write_text(text, encoding="utf-8")
        elif language == "python":
            exec(compile("\n" * line + text, page, "exec"), names)
        elif language in ("console", "pycon"):
            faults = console_faults(text) if language == "console" else doctest_faults(text, names)
            yield from (f"{page.name}:{line}: {fault}" for fault in faults)


def main(page: Path) -> int:
    target = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
    rcg = Path(os.environ.get("RCG", target / "debug" / "rcg")).resolve()
    if not rcg.exists():
        sys.exit(f"there is no {rcg}; run `cargo build`, or name the command in RCG")
    os.environ["PATH"] = f"{rcg.parent}{os.pathsep}{os.environ['PATH']}"
    data = os.environ.get("RANGEGUIDE_DATA")
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "grammars", Path(folder, "grammars"))
        for linked in Path(data).resolve().iterdir() if data else []:
            Path(folder, linked.name).symlink_to(linked)
        os.chdir(folder)
        faults = list(page_faults(page, bool(data)))
        os.chdir(ROOT)
    for fault in faults:
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()))
