//! How likely each production and each word is when sentences are drawn by a grammar's weights.

use rangeguide_runtime::base::ids::{ClauseId, RuleId, TerminalId, TokenId};
use rangeguide_runtime::input::lattice::{Lattice, Token};
use rangeguide_runtime::model::pmcfg::syntax::{Concrete, Label, Production, Symbol};
use rustc_hash::FxHashMap;

use crate::Grammar;
use crate::scoring::subjects::Subject;
use crate::scoring::uses::Use;

/// The sums over all trees are worked out to this depth, or until they change by less than a share.
const MOST_ROUNDS: usize = 300;
const TOLERANCE: f64 = 1e-4;
/// Variants let a tree count many times, and its sum then has no limit.
const MOST_MASS: f64 = 1e6;

/// For each production of the syntax, a number by which those of its category are to be drawn.
/// `None` if the weights prefer nothing.
///
/// A production may be only a piece of some clauses, so that the choice between them is made
/// further down. Its number is therefore the sum over all its trees.
pub fn of_productions(grammar: &Grammar, syntax: &Concrete) -> Option<Vec<f64>> {
    let shares = shares_of_rules(grammar)?;
    let share = |production: &Production| {
        let Label::Function(label) = production.label else { return 1.0 };
        let Some(tables) = grammar.tables() else { return shares[label as usize] };
        // A terminal's production has a token, and its label is no rule of the plan.
        if syntax.sequence(production, 0).any(|symbol| matches!(symbol, Symbol::Token(_))) {
            return 1.0;
        }
        tables
            .derived
            .plan
            .rule(RuleId(label))
            .clause()
            .map_or(1.0, |clause| shares[clause.index()])
    };
    let productions = &syntax.productions;
    let shares: Vec<f64> = productions.items().iter().map(share).collect();
    let (mut odds, mut masses) = (vec![0.0; shares.len()], vec![0.0; productions.len()]);
    for _ in 0..MOST_ROUNDS {
        let mut is_settled = true;
        // Categories are numbered from the root down.
        for category in (0..productions.len()).rev() {
            for index in productions.range(category) {
                let below =
                    productions.items()[index].arguments.iter().map(|&it| masses[it as usize]);
                odds[index] = shares[index] * below.product::<f64>();
            }
            let mass = odds[productions.range(category)].iter().sum::<f64>().min(MOST_MASS);
            is_settled &= mass - masses[category] <= TOLERANCE * mass;
            masses[category] = mass;
        }
        if is_settled {
            break;
        }
    }
    Some(odds)
}

/// The share of each clause or function among those of its head.
fn shares_of_rules(grammar: &Grammar) -> Option<Vec<f64>> {
    let (rules, table) = (grammar.rules(), grammar.scores());
    let score = |rule: u32| {
        let tree = rules.tag().and_then(|tag| tag.clause(ClauseId(rule))).map(|clause| clause.tree);
        table.of(Subject::Rule(tree.map_or(rule, |tree| table.trees[tree.index()].rule)))
    };
    let scores: Vec<(u32, f64)> =
        (0..table.rules.as_ref()?.len() as u32).map(|it| (rules.head(it), score(it))).collect();
    let mut highest: FxHashMap<u32, f64> = FxHashMap::default();
    for &(head, score) in &scores {
        highest.entry(head).and_modify(|most| *most = most.max(score)).or_insert(score);
    }
    // A GF grammar that was given no probabilities has even ones.
    if grammar.pmcfg().is_some() && scores.iter().all(|(head, score)| *score == highest[head]) {
        return None;
    }
    let relative = |&(head, score): &(u32, f64)| (score - highest[&head]).exp().max(0.0);
    let mut totals: FxHashMap<u32, f64> = FxHashMap::default();
    scores.iter().for_each(|rule| *totals.entry(rule.0).or_default() += relative(rule));
    Some(scores.iter().map(|rule| relative(rule) / totals[&rule.0].max(1.0)).collect())
}

/// The score of a word as a terminal, but for what is the same for all its words.
pub fn score_of_word(grammar: &Grammar, terminal: TerminalId) -> impl Fn(&str) -> f64 + '_ {
    let tag = grammar.model().and_then(|model| model.tag().zip(model.lexicon()));
    let clause = tag.and_then(|(tag, lexicon)| {
        let class = Some(lexicon.anchors[terminal.index()]?.class);
        tag.clauses
            .iter()
            .position(|it| it.as_ref().is_some_and(|it| tag.tree(it.tree).class == class))
    });
    let used = match clause {
        Some(clause) => Use::Rule(clause as u32, [TokenId(0)].into_iter().collect()),
        None => Use::Token(terminal, TokenId(0)),
    };
    move |word| {
        let lattice = Lattice::chain([Token { word: word.into(), ..Token::default() }]);
        let mut scorer = grammar.scorer(&lattice, true);
        let parts = scorer.parts(&used);
        scorer.score(&parts)
    }
}
