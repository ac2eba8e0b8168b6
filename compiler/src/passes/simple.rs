//! The one definition of a simple grammar, which the plan, the engines and the reports all use.

use rangeguide_runtime::base::ids::ClauseId;
use rangeguide_runtime::model::grammar::Grammar;

use super::prune::productive_clauses;

/// The first clause that keeps the grammar from being simple. A clause that can never be used does
/// not, whatever its form: `S(X) --> Never(X) Never(X)` is no exception if `Never` has no clause.
pub fn first_exception(grammar: &Grammar) -> Option<ClauseId> {
    // Most grammars have no such clause at all, which is quicker to see.
    let first = grammar.clauses.iter().position(|clause| !clause.is_simple())?;
    let productive = productive_clauses(grammar);
    let is_exception = |&index: &usize| productive[index] && !grammar.clauses[index].is_simple();
    (first..grammar.clauses.len()).find(is_exception).map(ClauseId::new)
}
