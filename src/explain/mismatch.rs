//! Says why the features of a context-free grammar rule out all derivations.

use rangeguide_guide::GuidingParser;
use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::engines::unifying::{Mismatch, Unifying};
use rangeguide_runtime::input::lattice::Lattice;
use rangeguide_runtime::input::lexer;
use rangeguide_runtime::model::grammar::Symbol;

use super::rejection::MOST_POSITIONS_TO_SEARCH;
use crate::grammar::clauses::Clauses;

/// `None` if the grammar has no such features, or if the input is very long or has no derivation
/// even without them.
pub fn explain(
    clauses: &Clauses,
    (guide, engine): (&mut GuidingParser, &mut Unifying),
    lattice: &Lattice,
    budget: Budget,
) -> Option<String> {
    let (tables, fcfg, dots) = clauses.for_unifying()?;
    let grammar = &tables.model.grammar;
    let input = &lexer::lex(tables, lattice, &budget).ok()?;
    // The guide of a context-free grammar is exact.
    if input.layout.positions > MOST_POSITIONS_TO_SEARCH
        || !guide.reach((tables, clauses.whole_guiding()), input, budget).ok()?.accepts
    {
        return None;
    }
    let Ok(Some(Mismatch { call, range, spelled: [path, asked, found] })) =
        engine.widest_clash((tables, fcfg, dots), input, &budget)
    else {
        return Some("features clash in each derivation".into());
    };
    let within = lattice.tokens_by_word().map(|tokens| &tokens[0]);
    let within = within.filter(|token| range.contains(&token.from)).map(|token| &token.word[..]);
    let words = match lattice.is_chain() {
        true => format!("\"{}\"", Vec::from_iter(within).join(" ")),
        false => format!("{}..{}", range.start, range.end),
    };
    let sides = match (path.as_str(), asked.as_str()) {
        ("*slash*", "False") => format!("{words} has a slash, but none is asked for"),
        ("*slash*", _) if found == "False" => format!("{words} has no slash, but one is asked for"),
        _ => format!("`{path}` is {found} in {words}, but {asked} is asked for"),
    };
    let Some((clause, call)) = call else {
        return Some(format!("features clash with the start category: {sides}"));
    };
    let (head, calls) = fcfg.productions[clause.index()].split_first()?;
    let mut names = calls.iter().map(|category| category.name.to_string());
    let right = grammar.clauses[clause.index()].head.symbols().filter_map(|symbol| match symbol {
        Symbol::Terminal(word) => Some(format!("'{}'", grammar.terminals[word.index()])),
        Symbol::Variable(_) => names.next(),
    });
    let right = Vec::from_iter(right).join(" ");
    Some(format!("features clash at {} of `{} -> {right}`: {sides}", calls[call].name, head.name))
}
