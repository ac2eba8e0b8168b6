//! No estimate overestimates, and the guide's does not depend on the vector instructions.

use rangeguide_compiler::passes::binarize;
use rangeguide_compiler::readers::{Context as Beside, read_text};
use rangeguide_guide::Vectors;
use rangeguide_guide::costs::{self, ByBoundaries, ByLengths, Context};
use rangeguide_guide::costs::{WeightedGrammar, WeightedGuide};
use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::base::ids::{Position, PredicateId};
use rangeguide_runtime::engines::best::{
    Axioms, BinaryGrammar, Cost, Estimate, Joins, NAT, NoEstimate, Outside, Search, Source, Task,
};
use rangeguide_runtime::input::lattice::{Lattice, Token};
use rangeguide_runtime::tables::Tables;
use rangeguide_text::source::Source as Text;

use super::weighted::cases;
use crate::generated::{Dice, Kind};

/// An item of some parse, with its true costs.
#[derive(Debug)]
struct Truth {
    predicate: PredicateId,
    boundaries: Vec<Position>,
    inside: Cost,
    outside: Cost,
}

struct Input {
    grammar: BinaryGrammar,
    axioms: Axioms,
    truths: Vec<Truth>,
    description: String,
}

fn tables(text: &str) -> Tables {
    let draft = read_text(Text::new("own.rcg", text), None, &Beside::default());
    let compiled =
        draft.and_then(rangeguide_compiler::compile).unwrap_or_else(|_| panic!("{text}"));
    compiled.grammar.clauses().unwrap()
}

impl Input {
    /// The costs come from relaxing all steps until none changes anything.
    fn new(text: &str, tables: &Tables, word: &str) -> Self {
        let scores = tables.model.probabilities.iter().flatten().map(|weight| weight.ln());
        let grammar = binarize::for_search(&tables.model.grammar, scores.collect());
        let budget = Budget::unlimited();
        let token = |letter: char| Token { word: letter.into(), ..Token::default() };
        let lattice = Lattice::chain(word.chars().map(token));
        let axioms = Axioms::new(tables, &grammar, &lattice, |_, _| 0.0, &budget).unwrap().unwrap();
        let (joins, bound, mut search) = (&Joins::new(&grammar), Cost::MAX, Search::default());
        let task =
            Task { grammar: &grammar, joins, axioms: &axioms, bound, is_exhaustive: true, budget };
        let goal = search.run(&task, &NoEstimate).unwrap().unwrap();
        let chart = search.chart();
        let mut outside = vec![None; chart.item_count()];
        outside[goal as usize] = Some(0);
        let mut is_changed = true;
        while std::mem::take(&mut is_changed) {
            for step in search.steps() {
                let (Source::Unary(rule, _) | Source::Binary(rule, _)) = step.source else {
                    continue;
                };
                let Some(above): Option<Cost> = outside[step.head as usize] else { continue };
                let below: Cost = step.source.calls().iter().map(|&call| chart.cost(call)).sum();
                for &call in step.source.calls() {
                    let cost = above + grammar.rules[rule as usize].cost + below - chart.cost(call);
                    if outside[call as usize].is_none_or(|known| cost < known) {
                        (outside[call as usize], is_changed) = (Some(cost), true);
                    }
                }
            }
        }
        let truth = |(outside, item): (Option<Cost>, u32)| {
            let (predicate, boundaries) = (chart.predicate(item), chart.boundaries(item).to_vec());
            Some(Truth { predicate, boundaries, inside: chart.cost(item), outside: outside? })
        };
        let truths = outside.into_iter().zip(0..).filter_map(truth).collect();
        Self { grammar, axioms, truths, description: format!("{word:?} with\n{text}") }
    }

    /// Returns how many of the estimates say more than that a completion may be free.
    fn assert_admissible(&self, estimates: &impl Outside, bound: Cost) -> usize {
        let is_telling = |truth: &&Truth| {
            let estimate = estimates.estimate(truth.predicate, &truth.boundaries);
            let is_low = |estimate: Estimate| {
                estimate.inside <= truth.inside
                    && estimate.through <= estimate.inside + truth.outside
            };
            assert!(estimate.is_some_and(is_low), "{estimate:?}, {truth:?}, {}", self.description);
            estimate.is_some_and(|estimate| estimate.through > estimate.inside)
        };
        self.truths
            .iter()
            .filter(|truth| truth.inside + truth.outside <= bound)
            .filter(is_telling)
            .count()
    }
}

fn inputs(longest: usize) -> impl Iterator<Item = Input> {
    cases(Kind::Simple).iter().flat_map(move |weighted| {
        let tables = tables(&weighted.text);
        let words = weighted.case.accepted().filter(move |(word, _)| word.len() <= longest);
        words.map(move |(word, _)| Input::new(&weighted.text, &tables, word))
    })
}

#[test]
fn the_guide_never_overestimates_whatever_it_has_learned() {
    let (mut guide, mut search) = (WeightedGuide::default(), Search::default());
    let (mut telling, mut raised) = (0, 0);
    for input in inputs(usize::MAX) {
        let (grammar, axioms, budget) = (&input.grammar, &input.axioms, Budget::unlimited());
        let guiding = costs::Task { grammar: &WeightedGrammar::new(grammar), axioms, budget };
        let joins = &Joins::new(grammar);
        guide.forget();
        let least = guide.least(&guiding).unwrap().unwrap();
        for margin in [0, NAT, 3 * NAT, 20 * NAT, 5000 * NAT, Cost::MAX] {
            let bound = least.saturating_add(margin);
            let estimates = guide.estimates(&guiding, bound).unwrap();
            telling += input.assert_admissible(&estimates, bound);
            let task = Task { grammar, joins, axioms, bound, is_exhaustive: true, budget };
            search.run(&task, &estimates).unwrap();
            raised += usize::from(guide.learn(&guiding, search.chart()).unwrap() > least);
        }
    }
    assert!(telling > 1000 && raised > 100, "{telling}, {raised}");
}

#[test]
fn the_summaries_by_lengths_never_overestimate() {
    for context in [Context::Sum, Context::LeftAndRight] {
        let telling = inputs(usize::MAX).map(|input| {
            let length = input.axioms.end as usize;
            let table = ByLengths::new(&input.grammar, context, length, &Budget::unlimited());
            input.assert_admissible(&table.unwrap(), Cost::MAX)
        });
        assert!(telling.sum::<usize>() > 1000);
    }
}

#[test]
fn the_full_summary_never_overestimates() {
    let telling = inputs(5).map(|input| {
        let length = input.axioms.end as usize;
        let table = ByBoundaries::new(&input.grammar, length, &Budget::unlimited());
        input.assert_admissible(&table.unwrap(), Cost::MAX)
    });
    assert!(telling.sum::<usize>() > 1000);
}

/// Every pair of categories makes one of them, and each of them any token.
fn dense_cfg(dice: &mut Dice) -> String {
    let (names, mut text) = (['S', 'A', 'B'], String::new());
    for (left, right) in names.into_iter().flat_map(|left| names.map(|right| (left, right))) {
        let head = if text.is_empty() { 'S' } else { dice.pick(&names) };
        let [binary, unary, lexical] = [(); 3].map(|()| dice.within(2..=40));
        text += &format!("{head}(X Y) --> {left}(X) {right}(Y) [1/{binary}] .\n");
        text += &format!("{left}(X) --> {right}(X) [1/{unary}00] .\n");
        text += &format!("{left}({}) --> [1/{lexical}] .\n", if right == 'S' { 'a' } else { 'b' });
    }
    text
}

#[test]
fn all_vectors_give_the_same_estimates_which_are_the_true_costs_of_a_cfg() {
    let mut dice = Dice::new(6);
    for length in [1, 2, 15, 16, 17, 31, 32, 33, 50] {
        let text = dense_cfg(&mut dice);
        let input = Input::new(&text, &tables(&text), &dice.word(length..=length));
        let (grammar, budget) = (&WeightedGrammar::new(&input.grammar), Budget::unlimited());
        let task = costs::Task { grammar, axioms: &input.axioms, budget };
        let with = |vectors| -> Vec<Estimate> {
            let mut guide = WeightedGuide::with_vectors(vectors);
            let estimates = guide.estimates(&task, 250 * NAT).unwrap();
            let of_item =
                |truth: &Truth| estimates.estimate(truth.predicate, &truth.boundaries).unwrap();
            input.truths.iter().map(of_item).collect()
        };
        let all: Vec<_> = Vectors::available().map(with).collect();
        assert!(all.iter().all(|other| *other == all[0]), "{}", input.description);
        for (estimate, truth) in all[0].iter().zip(&input.truths) {
            let rounding = (truth.inside + truth.outside).checked_sub(estimate.through);
            assert!(rounding.is_some_and(|lost| lost < NAT), "{estimate:?}, {truth:?}");
        }
    }
}
