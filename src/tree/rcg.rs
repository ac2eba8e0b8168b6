//! The derivation tree of an RCG.

use rangeguide_runtime::base::ids::{Position, TokenId};
use rangeguide_runtime::input::lattice::Token;
use rangeguide_runtime::model::derivation::DerivationStep;
use rangeguide_runtime::model::grammar::Grammar;

use super::diagram::Diagram;
use super::{Reader, Tree, ranges};

/// A longer argument is shown by its two ends.
const MOST_WORDS_SHOWN: usize = 12;

#[derive(Clone, Copy)]
enum Child {
    Step(usize),
    Token(TokenId),
}

pub fn derivation_tree(tree: &Tree, grammar: &Grammar, reader: Reader) -> Diagram {
    let lattice = tree.sentence.lattice();
    let shows_arguments = reader == Reader::Person;
    let path = path(tree);
    let mut diagram = Diagram { has_ranges: true, ..Diagram::under(&tree.watch) };
    let mut open = vec![(None, Child::Step(tree.steps.root()))];
    while let Some((parent, next)) = open.pop().filter(|_| diagram.may_grow()) {
        let step = match next {
            Child::Step(step) => &tree.steps.steps[step],
            Child::Token(_) if shows_arguments => continue,
            Child::Token(token) => {
                let token = lattice.token(token);
                let tagged = token
                    .preterminal
                    .as_ref()
                    .map(|preterminal| format!("{}{{{preterminal}}}", token.word));
                let word = tagged.as_ref().unwrap_or(&token.word);
                diagram.add_word(parent, word, Some(position(&path, token)));
                continue;
            }
        };
        let name = name(grammar, step);
        let label = match reader {
            Reader::Program => {
                format!("{name}#{}[{}]", step.clause.0 + 1, ranges(&step.boundaries, ","))
            }
            Reader::Person => {
                let arguments: Vec<String> = step
                    .boundaries
                    .chunks(2)
                    .map(|range| words(&path, range[0], range[1]))
                    .collect();
                format!("{name}({})", arguments.join(", "))
            }
        };
        let node = diagram.add(parent, label);
        open.extend(children(tree, step).into_iter().rev().map(|child| (Some(node), child)));
    }
    diagram
}

/// The derivation with plain predicates over words that know their positions.
pub fn phrase_tree(tree: &Tree, grammar: &Grammar) -> Diagram {
    let (lattice, path) = (tree.sentence.lattice(), path(tree));
    let mut features = tree.spelled_features();
    let mut diagram = Diagram::under(&tree.watch);
    let mut open = vec![(None, Child::Step(tree.steps.root()))];
    while let Some((parent, next)) = open.pop().filter(|_| diagram.may_grow()) {
        match next {
            Child::Token(token) => {
                let token = lattice.token(token);
                diagram.add_word(parent, &token.word, Some(position(&path, token)));
            }
            Child::Step(index) => {
                let step = &tree.steps.steps[index];
                let node = diagram.add(parent, name(grammar, step).into());
                diagram.nodes[node].features = features.get_mut(index).and_then(Option::take);
                let mut children = children(tree, step);
                children.sort_by_key(|&child| start_of(tree, child));
                open.extend(children.into_iter().rev().map(|child| (Some(node), child)));
            }
        }
    }
    diagram
}

fn position(path: &[&Token], token: &Token) -> usize {
    path.partition_point(|other| other.from < token.from)
}

fn name<'a>(grammar: &'a Grammar, step: &DerivationStep) -> &'a str {
    &grammar.predicate(grammar.clauses[step.clause.index()].head.predicate).name
}

fn start_of(tree: &Tree, child: Child) -> Position {
    match child {
        Child::Step(step) => tree.steps.steps[step].boundaries.first().copied().unwrap_or(0),
        Child::Token(token) => tree.sentence.lattice().token(token).from,
    }
}

/// The calls in the clause's order, with each token before the first call that starts after it.
fn children(tree: &Tree, step: &DerivationStep) -> Vec<Child> {
    let mut tokens = step.tokens.to_vec();
    tokens.dedup();
    let mut tokens = tokens.into_iter().map(Child::Token).peekable();
    let mut children = Vec::new();
    for call in step.children.iter().map(|&call| Child::Step(call as usize)) {
        children.extend(std::iter::from_fn(|| {
            tokens.next_if(|&token| start_of(tree, token) < start_of(tree, call))
        }));
        children.push(call);
    }
    children.extend(tokens);
    children
}

/// The tokens that the derivation is known to run through, in order.
fn path(tree: &Tree) -> Vec<&Token> {
    let lattice = tree.sentence.lattice();
    if lattice.is_chain() {
        return lattice.tokens_by_word().map(|tokens| &tokens[0]).collect();
    }
    let mut tokens: Vec<TokenId> =
        tree.steps.steps.iter().flat_map(|step| &step.tokens).copied().collect();
    tokens.sort_unstable();
    tokens.dedup();
    tokens.into_iter().map(|token| lattice.token(token)).collect()
}

fn words(path: &[&Token], from: Position, to: Position) -> String {
    let within = &path[path.partition_point(|token| token.from < from)
        ..path.partition_point(|token| token.from < to)];
    let spell = |tokens: &[&Token]| {
        tokens.iter().map(|token| token.word.as_str()).collect::<Vec<_>>().join(" ")
    };
    match within.len() {
        0 if from == to => "ε".into(),
        0 => format!("{from}..{to}"),
        1..=MOST_WORDS_SHOWN => spell(within),
        length => format!("{} … {}", spell(&within[..3]), spell(&within[length - 3..])),
    }
}
