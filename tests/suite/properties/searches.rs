//! The engine `descent` has a general search, and a direct one for the common case. Each has to give
//! the counts of the definition on the same inputs.

use rangeguide_guide::{GuidingParser, Level};
use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::engines::descent::{Descent, Task};
use rangeguide_runtime::engines::guide::{Guide, Unguided};
use rangeguide_runtime::input::lexer;
use rangeguide_runtime::input::selection::Selection;
use rangeguide_runtime::tables::Tables;

use super::inside::{lattice, tables};
use crate::generated::{Kind, cases, tags};

/// Returns whether the direct search has taken the input.
fn assert_both_count(tables: &Tables, text: &str, expected: &str, context: &str) -> bool {
    let (start, budget, lattice) = (tables.model.grammar.start, Budget::unlimited(), lattice(text));
    let input = &lexer::lex(tables, &lattice, &budget).unwrap();
    let selection = &Selection::by_words(&tables.derived.plan, input, start);
    let mut parser = GuidingParser::default();
    let guiding = rangeguide_guide::Task { tables, input, selection, start, budget };
    let structure = parser.parse(guiding, Level::Forest).unwrap();
    let task =
        Task { tables, externals: &[], input, selection, start, stops_at_first: false, budget };
    let mut engines = [Descent::general_only(), Descent::default()];
    for guide in
        [&Unguided as &dyn Guide, &structure].into_iter().take(1 + usize::from(structure.accepts()))
    {
        for engine in &mut engines {
            let count = engine.parse(task, guide).unwrap().count(&budget).unwrap();
            assert_eq!(
                count.to_string(),
                expected,
                "{text:?}, direct: {}, {context}",
                engine.was_direct()
            );
        }
    }
    assert!(!engines[0].was_direct());
    engines[1].was_direct()
}

#[test]
fn the_general_and_the_direct_search_count_as_the_definition_does() {
    let mut direct = 0;
    for case in cases(Kind::Simple) {
        let (tables, context) = (tables(&case.compiled), case.to_string());
        for (input, forest) in &case.inputs {
            direct += usize::from(assert_both_count(
                &tables,
                input,
                &forest.count().to_string(),
                &context,
            ));
        }
    }
    for case in tags::all_cases() {
        let (tables, context) = (tables(&case.compiled), case.to_string());
        for (input, analyses) in case.accepted(false) {
            direct += usize::from(assert_both_count(
                &tables,
                &input,
                &analyses.len().to_string(),
                &context,
            ));
        }
    }
    assert!(direct > 500, "the direct search has taken only {direct} inputs");
}
