"""with_nltk.py GRAMMAR: times NLTK's left-corner chart parser, and then counts in its chart.

A `.fcfg` file goes to its `FeatureChartParser`. The start category must have no features.
"""

import inspect
import json
import math
import sys
import time
from functools import cache
from pathlib import Path
from typing import Any

from nltk import CFG, FeatureChartParser
from nltk.grammar import FeatureGrammar
from nltk.parse.chart import ChartParser, LeftCornerChartParser


def derivations(chart: Any, start: Any) -> int:
    @cache
    def count(edge: Any) -> int:
        return sum(math.prod(map(count, row)) for row in chart.child_pointer_lists(edge))

    whole = chart.select(start=0, end=chart.num_leaves(), lhs=start, is_complete=True)
    return sum(map(count, whole))


path = Path(sys.argv[1])
has_features = path.suffix == ".fcfg"
grammar = (FeatureGrammar if has_features else CFG).fromstring(path.read_text("latin-1"))
# Later versions give up after five seconds, unless they are told not to.
has_limit = "max_time" in inspect.signature(ChartParser).parameters
kind = FeatureChartParser if has_features else LeftCornerChartParser
parser = kind(grammar, **({"max_time": None} if has_limit else {}))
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
