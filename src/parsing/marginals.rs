//! How probable each part of a derivation is, over all derivations of a sentence.

use std::collections::BTreeMap;
use std::ops::Range;

use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::base::ids::{PredicateId, TerminalId};
use rangeguide_runtime::forest::passes::{Expected, Inside};
use rangeguide_runtime::input::lattice::Lattice;
use rangeguide_runtime::model::{Kind, Model};
use rangeguide_runtime::tables::Tables;
use rangeguide_treebank::transform::labels;

use super::packed::WithScores;
use crate::Error;
use crate::scoring::subjects::Subject;
use crate::scoring::uses::Use;

/// What a derivation has, on average, if it is drawn by its probability. Each number is the
/// probability that the thing is there, unless one derivation can have it several times.
///
/// ```
/// let text = "S(X) --> A(X) [0.6] .  S(X) --> B(X) [0.2] .  A(a) --> .  B(a) --> .";
/// let marginals = rangeguide::Grammar::from_text(text)?.parse("a").marginals()?;
/// let span = marginals.spans.iter().find(|span| span.label == "A").unwrap();
/// assert!((span.probability - 0.75).abs() < 1e-9);
/// # Ok::<(), rangeguide::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Marginals {
    /// The predicates with their ranges, from left to right. Those of a TAG are the roots of its
    /// initial trees. A PMCFG has none.
    pub spans: Vec<Span>,
    /// For each of the sentence's tokens, the trees that it anchors, its tags in a treebank's
    /// grammar, or else its terminals. The most probable comes first. Those of a PMCFG are empty.
    pub words: Vec<Vec<(String, f64)>>,
    /// How often each tree, function or clause is expected. A clause is named by its number.
    pub rules: Vec<(String, f64)>,
}

/// A label over some stretches of the sentence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Span {
    /// The predicate, in a treebank's own terms if the grammar came from one.
    pub label: String,
    /// One for each argument.
    pub ranges: Vec<Range<usize>>,
    /// From 0 to 1, unless a derivation can have the span several times.
    pub probability: f64,
}

pub fn of(scored: WithScores<'_>, lattice: &Lattice, budget: &Budget) -> Result<Marginals, Error> {
    let inside = scored.inside(budget)?;
    let budget = &scored.left_of(budget);
    let expected = inside.expected(scored.graph, budget).map_err(Error::from_pass)?;
    let (rules, model) = (scored.grammar.rules(), scored.grammar.model());
    let mut of_rules = Tally::new();
    let mut of_tokens = vec![Tally::new(); lattice.tokens().len()];
    for (used, &count) in scored.uses.iter().zip(&expected.of_labels).filter(|it| *it.1 > 0.0) {
        match used {
            // That nothing adjoins at a node is no tree.
            Use::Rule(rule, _) if rules.tag().is_some() && rules.tree(*rule).is_none() => {}
            Use::Rule(rule, anchors) => {
                let [_, name] = rules.name(Subject::Rule(*rule));
                for token in anchors {
                    *of_tokens[token.index()].entry(name.clone()).or_default() += count;
                }
                *of_rules.entry(name).or_default() += count;
            }
            Use::Token(terminal, token) => {
                if let Some(name) = model.and_then(|model| terminal_name(model, *terminal)) {
                    *of_tokens[token.index()].entry(name).or_default() += count;
                }
            }
            Use::Nothing | Use::Leaf | Use::Path(_) => {}
        }
    }
    let mut of_tokens = of_tokens.into_iter();
    let of_word = |tokens: &[_]| most_first(of_tokens.by_ref().take(tokens.len()).flatten());
    let spans = scored.grammar.tables().map(|it| spans(scored, it, inside, &expected, budget));
    Ok(Marginals {
        spans: spans.transpose()?.unwrap_or_default(),
        words: lattice.tokens_by_word().map(of_word).collect(),
        rules: most_first(of_rules),
    })
}

type Tally = BTreeMap<String, f64>;

fn most_first(counts: impl IntoIterator<Item = (String, f64)>) -> Vec<(String, f64)> {
    let mut sums = Tally::new();
    counts.into_iter().for_each(|(name, count)| *sums.entry(name).or_default() += count);
    let mut sums = Vec::from_iter(sums);
    sums.sort_by(|one, other| other.1.total_cmp(&one.1));
    sums
}

/// `None` for the pre-terminals of a TAG, whose words are counted by their trees.
fn terminal_name(model: &Model, terminal: TerminalId) -> Option<String> {
    let spelling = || model.grammar.terminals[terminal.index()].clone();
    match &model.kind {
        Kind::Rcg | Kind::Fcfg(_) => Some(spelling()),
        Kind::Tag(_, lexicon) => lexicon.anchors[terminal.index()].is_none().then(spelling),
        Kind::Treebank(treebank) => {
            let lexical = treebank.lexical_predicates.iter().find(|it| it.preterminal == terminal);
            Some(lexical.map_or_else(spelling, |it| labels::original(&it.name, true).label))
        }
    }
}

/// What the user calls the spans of a predicate. `None` if no tree shows them.
pub fn span_label(model: &Model, predicate: PredicateId) -> Option<String> {
    let predicate = model.grammar.predicate(predicate);
    match &model.kind {
        Kind::Rcg | Kind::Fcfg(_) => Some(predicate.name.clone()),
        Kind::Tag(..) => (predicate.arity == 1).then(|| predicate.name.clone()),
        Kind::Treebank(_) => (!labels::is_part(&predicate.name))
            .then(|| labels::original(&predicate.name, predicate.arity == 1).label),
    }
}

fn spans(
    WithScores { forest, graph, .. }: WithScores<'_>,
    Tables { model, derived }: &Tables,
    inside: &Inside,
    expected: &Expected,
    budget: &Budget,
) -> Result<Vec<Span>, Error> {
    let mut items = forest.expected_items(&derived.plan, expected);
    if model.tag().is_none() {
        forest
            .add_wrapping_items(&derived.plan, (graph, inside, expected), &mut items, budget)
            .map_err(Error::from_pass)?;
    }
    let mut sums: BTreeMap<_, f64> = BTreeMap::new();
    for ((predicate, boundaries), count) in items.into_iter().filter(|&(_, count)| count > 0.0) {
        if let Some(label) = span_label(model, predicate) {
            *sums.entry((boundaries, label)).or_default() += count;
        }
    }
    let span = |((boundaries, label), probability): ((Vec<u32>, String), f64)| {
        let ranges = boundaries.chunks(2).map(|ends| ends[0] as usize..ends[1] as usize).collect();
        Span { label, ranges, probability }
    };
    Ok(sums.into_iter().map(span).collect())
}
