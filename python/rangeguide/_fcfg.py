"""NLTK's feature grammars as text, and its feature structures from the labels of a tree."""

import json
import re
from collections import Counter
from typing import Any

import nltk
from nltk import featstruct
from nltk.sem import logic

from rangeguide.errors import UsageError

_COLLECTIONS = {
    "tuple": featstruct.FeatureValueTuple,
    "set": featstruct.FeatureValueSet,
    "concatenation": featstruct.FeatureValueConcat,
    "union": featstruct.FeatureValueUnion,
}
_OPERATORS = {
    "=": logic.EqualityExpression,
    "&": logic.AndExpression,
    "|": logic.OrExpression,
    "->": logic.ImpExpression,
    "<->": logic.IffExpression,
}
_BINDERS = {
    "\\": logic.LambdaExpression,
    "exists": logic.ExistsExpression,
    "all": logic.AllExpression,
    "iota": logic.IotaExpression,
}
_SPECIAL_FEATURES = {"*type*": featstruct.TYPE, "*slash*": featstruct.SLASH}


def to_text(grammar: nltk.grammar.FeatureGrammar) -> str:
    """As a `.fcfg` file. What NLTK prints has lost the quotes and brackets within its tuples."""
    lines = [f"% start {_category(grammar.start())}"]
    for production in grammar.productions():
        right = (repr(it) if isinstance(it, str) else _category(it) for it in production.rhs())
        lines.append(f"{_category(production.lhs())} -> {' '.join(right)}")
    return "\n".join(lines) + "\n"


def _category(category: object) -> str:
    if not isinstance(category, featstruct.FeatDict):
        raise UsageError(f"the category {category} of a feature grammar is no feature structure")
    structures = [it for it in category.walk() if isinstance(it, featstruct.FeatDict)]
    uses = Counter([id(category), *(id(value) for it in structures for value in it.values())])
    return _text(category, {}, {key for key, count in uses.items() if count > 1})


def _text(value: Any, tags: dict[int, int], shared: set[int]) -> str:
    if isinstance(value, featstruct.FeatDict):
        tags[id(value)] = len(tags) + 1
        name = value.get(featstruct.TYPE)
        is_plain = isinstance(name, str) and re.fullmatch(r"\w+", name)
        features = [
            f"{key}->({tags[id(it)]})" if id(it) in tags else f"{key}={_text(it, tags, shared)}"
            for key, it in value.items()
            if not (key == featstruct.TYPE and is_plain or key == featstruct.SLASH and it is False)
        ]
        tag = f"({tags[id(value)]})" if id(value) in shared else ""
        return f"{tag}{name if is_plain else ''}[{', '.join(features)}]"
    if isinstance(value, logic.Variable):
        return str(value.name)
    if isinstance(value, logic.Expression):
        return f"<{_logic_text(value)}>"
    if isinstance(value, featstruct.SubstituteBindingsSequence):
        is_joined = isinstance(value, (featstruct.FeatureValueConcat, featstruct.FeatureValueUnion))
        inside = (" + " if is_joined else ", ").join(_text(it, tags, shared) for it in value)
        return f"({inside})" if isinstance(value, tuple) else f"{{{inside}}}"
    if value is None or isinstance(value, (str, int)):
        return repr(value)
    raise UsageError(f"a feature value of the type {type(value).__name__} is not read")


def _logic_text(expression: Any) -> str:
    kind = type(expression)
    if kind is logic.ApplicationExpression:
        return f"({_logic_text(expression.function)})(({_logic_text(expression.argument)}))"
    if kind is logic.NegatedExpression:
        return f"-({_logic_text(expression.term)})"
    for symbol, operator in _OPERATORS.items():
        if kind is operator:
            return f"({_logic_text(expression.first)}) {symbol} ({_logic_text(expression.second)})"
    for symbol, binder in _BINDERS.items():
        if kind is binder:
            return f"{symbol} {expression.variable}.({_logic_text(expression.term)})"
    if kind.__module__ == logic.__name__ and re.fullmatch(r"[^\s\\.(),!&^|>=-]+", str(expression)):
        return str(expression)
    raise UsageError(f"the expression {expression} of the type {kind.__name__} is not read")


def add_labels(tree: nltk.Tree, labels: str) -> None:
    """Makes each label a feature structure. `labels` has them in preorder, as JSON."""
    unfinished = [tree]
    for written in json.loads(labels):
        node = unfinished.pop()
        unfinished += [child for child in reversed(node) if isinstance(child, nltk.Tree)]
        label = _value(written, {})
        label[featstruct.TYPE] = node.label()
        node.set_label(label)


def _value(written: Any, tagged: dict[int, Any]) -> Any:
    if not isinstance(written, list):
        return written
    kind, *parts = written
    if kind == "variable":
        return logic.Variable(parts[0])
    if kind == "logic":
        return _expression(parts[0])
    if kind == "reference":
        return tagged[parts[0]]
    if kind in _COLLECTIONS:
        elements = [_value(part, tagged) for part in parts]
        for element in elements:
            if isinstance(element, featstruct.FeatStruct):
                element.freeze()
        return _COLLECTIONS[kind](elements)
    structure = nltk.grammar.FeatStructNonterminal()
    if kind == "tagged":
        tagged[parts[0]], parts = structure, parts[1][1:]
    for name, value in parts[0].items():
        structure[_SPECIAL_FEATURES.get(name, name)] = _value(value, tagged)
    return structure


def _expression(written: Any) -> Any:
    if isinstance(written, str):
        return logic.VariableExpression(logic.Variable(written))
    kind, *parts = written
    if kind in _BINDERS:
        return _BINDERS[kind](logic.Variable(parts[0]), _expression(parts[1]))
    others = {"apply": logic.ApplicationExpression, "-": logic.NegatedExpression}
    return (_OPERATORS.get(kind) or others[kind])(*map(_expression, parts))
