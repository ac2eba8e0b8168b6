"""with_nltk.py GRAMMAR: times NLTK's left-corner chart parser, and then counts in its chart."""

import inspect
import json
import math
import sys
import time
from functools import cache
from pathlib import Path
from typing import Any

from nltk import CFG
from nltk.parse.chart import ChartParser, LeftCornerChartParser


def derivations(chart: Any, start: Any) -> int:
    @cache
    def count(edge: Any) -> int:
        return sum(math.prod(map(count, row)) for row in chart.child_pointer_lists(edge))

    whole = chart.select(start=0, end=chart.num_leaves(), lhs=start, is_complete=True)
    return sum(map(count, whole))


grammar = CFG.fromstring(Path(sys.argv[1]).read_text("latin-1"))
# Later versions give up after five seconds, unless they are told not to.
has_limit = "max_time" in inspect.signature(ChartParser).parameters
parser = LeftCornerChartParser(grammar, **({"max_time": None} if has_limit else {}))
for line in sys.stdin:
    began = time.process_time()
    try:
        chart = parser.chart_parse(line.split())
    except ValueError:
        # The grammar lacks some word.
        chart = None
    seconds = time.process_time() - began
    count = 0 if chart is None else derivations(chart, grammar.start())
    print(json.dumps({"derivations": str(count), "seconds": seconds}))
