"""with_lark.py GRAMMAR: times Lark's Earley parser, and then counts in its forest.

The grammar has one rule a line, in NLTK's notation.
"""

import json
import math
import sys
import time
from pathlib import Path
from typing import Any

from lark import Lark
from lark.parsers.earley_forest import SymbolNode


def derivations(node: Any, known: dict[int, int]) -> int:
    if not isinstance(node, SymbolNode):
        return 1
    if id(node) not in known:
        known[id(node)] = sum(
            math.prod(derivations(child, known) for child in packed.children)
            for packed in node.children
        )
    return known[id(node)]


bodies: dict[str, list[str]] = {}
for rule in Path(sys.argv[1]).read_text().splitlines():
    head, body = rule.split(" -> ")
    bodies.setdefault(head, []).append(body.replace("'", '"'))
text = "".join(f"{head}: {' | '.join(own)}\n" for head, own in bodies.items()) + '%ignore " "\n'
parser = Lark(text, start=next(iter(bodies)), parser="earley", lexer="basic", ambiguity="forest")
for line in sys.stdin:
    began = time.perf_counter()
    forest = parser.parse(line.strip())
    seconds = time.perf_counter() - began
    print(json.dumps({"derivations": str(derivations(forest, {})), "seconds": seconds}))
