use rangeguide_guide::{GuidingParser, Level, Task, Vectors};
use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::base::ids::PredicateId;
use rangeguide_runtime::engines::guide::Guide;
use rangeguide_runtime::input::lexer;
use rangeguide_runtime::input::selection::Selection;

use super::inside::{lattice, tables};
use crate::support::grammar;

/// Its rows are dense, but not full: `B` has as many `a` as `b`.
const BALANCED: &str = "
    S(X Y) --> B(X) Any(Y) .  Any(a X) --> Any(X) .  Any(b X) --> Any(X) .  Any() --> .
    B(a X b Y) --> B(X) B(Y) .  B(b X a Y) --> B(X) B(Y) .  B() --> .";

#[test]
fn every_kernel_gives_the_rows_of_the_scalar_one() {
    let (tables, mut random) = (&*tables(&grammar(BALANCED)), fastrand::Rng::with_seed(1));
    let (plan, start, budget) =
        (&tables.derived.plan, tables.model.grammar.start, Budget::unlimited());
    for length in [7, 40, 63, 64, 100, 150] {
        let text: String = (0..length).map(|_| if random.bool() { 'a' } else { 'b' }).collect();
        let lattice = lattice(&text);
        let input = &lexer::lex(tables, &lattice, &budget).unwrap();
        let selection = &Selection::by_words(plan, input, start);
        let rows_by = |vectors| {
            let mut parser = GuidingParser::new(vectors);
            let task = Task { tables, input, selection, start, budget };
            let structure = parser.parse(task, Level::Forest).unwrap();
            assert!(structure.accepts(), "{text} with {vectors:?}");
            let rows = |id| structure.rows(PredicateId::new(id), 0).map(<[u64]>::to_vec);
            (0..plan.predicates.len()).map(rows).collect::<Vec<_>>()
        };
        let all: Vec<_> = Vectors::available().map(rows_by).collect();
        assert!(all.iter().all(|rows| *rows == all[0]), "{text}");
    }
}
