//! For one tree of a large forest, nodes are unified on demand.

use rangeguide::{Goal, Grammar, Options, Order, Sentence};
use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::engines::descent::{Descent, Task};
use rangeguide_runtime::engines::guide::Unguided;
use rangeguide_runtime::features::{Refined, Unifier};
use rangeguide_runtime::input::lexer;
use rangeguide_runtime::input::selection::Selection;
use rangeguide_runtime::tables::Tables;

use crate::generated::tags::all_cases;
use crate::properties::inside::{lattice, tables};

/// The derivations that unify, on demand and in full.
fn derivations(tables: &Tables, input: &str) -> [Vec<String>; 2] {
    let (plan, start, budget) =
        (&tables.derived.plan, tables.model.grammar.start, Budget::unlimited());
    let lattice = lattice(input);
    let input = &lexer::lex(tables, &lattice, &budget).unwrap();
    let selection = &Selection::by_words(plan, input, start);
    let task =
        Task { tables, externals: &[], input, selection, start, stops_at_first: false, budget };
    let forest = Descent::default().parse(task, &Unguided).unwrap();
    let tag = tables.model.tag().unwrap();
    [true, false].map(|stops_at_first| {
        let refined =
            Unifier::default().refine(tables, tag, input, &forest, stops_at_first, &budget);
        let Refined::Unifies(forest) = refined.unwrap() else { return Vec::new() };
        let mut trees = rangeguide_runtime::forest::Odometer::default();
        let next = || trees.next_derivation(&forest, Some(plan), &budget).unwrap();
        std::iter::from_fn(next).map(|one| format!("{one:?}")).collect()
    })
}

#[test]
fn what_is_found_on_demand_is_among_the_derivations_that_unify() {
    let mut shortened = 0;
    for case in all_cases() {
        let tables = tables(&case.compiled);
        for (input, _) in case.accepted(false) {
            let [some, all] = derivations(&tables, &input);
            assert_eq!(some.is_empty(), all.is_empty(), "{input:?} with {case}");
            assert!(some.iter().all(|one| all.contains(one)), "{input:?} with {case}");
            shortened += usize::from(some.len() < all.len());
        }
    }
    assert!(shortened > 0);
}

#[test]
fn a_long_sentence_has_a_first_tree_only_if_it_unifies() {
    let english = Grammar::load("english").unwrap();
    let parse = |subject: &str, options: Options| {
        let text = format!("{subject} sees the man{}", " in the park".repeat(40));
        english.parser(options).parse(&Sentence::new(&text))
    };
    let first = Options::new().goal(Goal::FirstTree).order(Order::Any);
    let (whole, quick) = (parse("the dog", Options::new()), parse("the dog", first.clone()));
    // Only a tree that unifies has final features.
    let derived =
        quick.trees().next().unwrap().unwrap().with_features().derived().unwrap().to_string();
    assert!(derived.contains("=sg"), "{derived}");
    assert!(10 * quick.statistics().steps < whole.statistics().steps);
    let refusal = parse("the dogs", first).message().unwrap();
    assert!(refusal.contains("features clash"), "{refusal}");
}
