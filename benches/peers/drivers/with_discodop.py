"""with_discodop.py RULES LEXICON: times disco-dop's exact PLCFRS parser on sequences of tags."""

import json
import sys
import time

from discodop import plcfrs
from discodop.containers import Grammar
from discodop.kbest import lazykbest

grammar = Grammar(sys.argv[1], sys.argv[2], start="ROOT")
for tags in map(str.split, sys.stdin):
    began = time.perf_counter()
    chart, _ = plcfrs.parse(tags, grammar, tags=tags, exhaustive=False)
    logprob = -lazykbest(chart, 1)[0][1] if chart else None
    print(json.dumps({"logprob": logprob, "seconds": time.perf_counter() - began}))
