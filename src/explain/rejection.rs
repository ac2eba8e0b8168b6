//! Says why an input has no derivation. The answer is the same at every guide level.

use rangeguide_guide::{GuidingParser, Reach};
use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::base::ids::{Position, PredicateId, TokenId};
use rangeguide_runtime::input::lattice::{Lattice, Token};
use rangeguide_runtime::input::lexer;
use rangeguide_runtime::tables::Tables;

use crate::explain::{stuck, words};
use crate::grammar::Kind;
use crate::tree::ranges;
use crate::{Chunk, Grammar};

/// Finding the place takes cubic time, which a long input of a linear language should not pay.
pub(super) const MOST_POSITIONS_TO_SEARCH: usize = 512;

pub fn explain(
    grammar: &Grammar,
    guide: &mut GuidingParser,
    lattice: &Lattice,
    budget: Budget,
) -> String {
    let start_name = grammar.start_name();
    let no_derivation = format!("no derivation of `{start_name}` covers the whole input");
    let stuck = stuck::find(grammar, lattice, budget);
    let exact = stuck.as_ref().map(|stuck| stuck::place(stuck.token, lattice) + &stuck.expected);
    let with_expected = |unknown: &[&Token]| {
        let first = stuck.as_ref().filter(|stuck| stuck.token == unknown.first().copied());
        words::unknown(grammar, unknown, first.map_or("", |stuck| &stuck.expected))
    };
    let clauses = match grammar.kind() {
        Kind::Clauses(clauses) => clauses,
        Kind::Pmcfg(pmcfg) => {
            let Ok(language) = pmcfg.left_to_right() else { return no_derivation };
            let unknown = blocking_tokens(lattice, |_, token| language.covers(token.symbol()));
            return if unknown.is_empty() {
                exact.unwrap_or(no_derivation)
            } else {
                with_expected(&unknown)
            };
        }
    };
    let tables = &clauses.tables;
    let plan = &tables.derived.plan;
    let Ok(input) = lexer::lex(tables, lattice, &budget) else { return no_derivation };
    let is_known = |index, _: &Token| input.unknown.binary_search(&TokenId::new(index)).is_err();
    let unknown = blocking_tokens(lattice, is_known);
    // Only in a simple grammar does every token have to be a terminal.
    if !unknown.is_empty() && plan.is_simple {
        return with_expected(&unknown);
    }
    if let Some(lexicon) = tables.model.lexicon() {
        let mut is_scanned = vec![false; lattice.tokens().len()];
        input.scans.items().iter().for_each(|scan| is_scanned[scan.token.index()] = true);
        let is_usable =
            |index: usize, token: &Token| is_scanned[index] || token.preterminal.is_some();
        if let Some(token) = blocking_tokens(lattice, is_usable).first() {
            return words::lacks_co_anchor(lexicon, token);
        }
    }
    let reach = (input.layout.positions <= MOST_POSITIONS_TO_SEARCH)
        .then(|| guide.reach((tables, clauses.whole_guiding()), &input, budget).ok())
        .flatten();
    let next_token = |position| lattice.tokens().iter().find(|token| token.from == position);
    // The guide gets at least as far as the grammar, for any input and at a cubic cost.
    let by_guide = || match reach.as_ref().map(|reach| (next_token(reach.furthest), reach.accepts))
    {
        Some((Some(token), _)) if unknown.contains(&token) => with_expected(&unknown),
        Some((Some(token), _)) => stuck::place(Some(token), lattice),
        Some((None, false)) if plan.is_simple => stuck::place(None, lattice),
        _ if !unknown.is_empty() => {
            format!("{no_derivation}, which has the {}", with_expected(&unknown))
        }
        _ => no_derivation,
    };
    let cause = exact.unwrap_or_else(by_guide);
    match reach
        .filter(|reach| !reach.accepts && plan.is_simple)
        .and_then(|reach| constituents(tables, lattice, reach))
    {
        Some(constituents) => format!("{cause}; longest constituents: {constituents}"),
        None => cause,
    }
}

/// `None` if there are none.
fn constituents(tables: &Tables, lattice: &Lattice, reach: Reach) -> Option<String> {
    reach.chunks.iter().find(|chunk| chunk.predicate.is_some())?;
    let chunks = reach.chunks.iter().map(|&chunk| Chunk::new(tables, lattice, chunk).to_string());
    Some(chunks.collect::<Vec<_>>().join(" "))
}

/// The unknown tokens, if no path gets past them.
fn blocking_tokens(lattice: &Lattice, is_known: impl Fn(usize, &Token) -> bool) -> Vec<&Token> {
    let (mut unknown, mut is_reached) = (Vec::new(), vec![false; lattice.end() as usize + 1]);
    is_reached[0] = true;
    for (index, token) in lattice.tokens().iter().enumerate() {
        if is_known(index, token) {
            is_reached[token.to as usize] |= is_reached[token.from as usize];
        } else {
            unknown.push(token);
        }
    }
    if is_reached[lattice.end() as usize] { Vec::new() } else { unknown }
}

pub fn circular_negation(tables: &Tables, cycle: &[(PredicateId, Vec<Position>)]) -> String {
    let name = |(predicate, boundaries): &(PredicateId, Vec<Position>)| {
        format!("{}({})", tables.model.grammar.predicate(*predicate).name, ranges(boundaries, ", "))
    };
    let closing = cycle.first().map(|first| format!("!{}", name(first)));
    let items: Vec<String> = cycle.iter().map(name).chain(closing).collect();
    format!("circular negation: {}", items.join(" --> "))
}
