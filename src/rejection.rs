//! Says why an input has no derivation. The answer is the same at every guide level.

use rangeguide_guide::{GuidingParser, Reach, Task};
use rangeguide_runtime::budget::Budget;
use rangeguide_runtime::ids::{Position, PredicateId};
use rangeguide_runtime::lattice::{Lattice, Token};
use rangeguide_runtime::lexer::{self, Input};
use rangeguide_runtime::selection::Selection;
use rangeguide_runtime::tables::Tables;

use crate::Chunk;
use crate::sentence::did_you_mean;
use crate::tree::ranges;

/// Finding the place takes cubic time, which a long input of a linear language should not pay.
const MOST_POSITIONS_TO_SEARCH: usize = 512;
const MOST_WORDS_NAMED: usize = 5;

pub fn explain(
    tables: &Tables,
    guide: &mut GuidingParser,
    lattice: &Lattice,
    budget: Budget,
) -> String {
    let (plan, start) = (&tables.derived.plan, tables.model.grammar.start);
    let start_name = &tables.model.grammar.predicate(start).name;
    let no_derivation = format!("no derivation of `{start_name}` covers the whole input");
    let Ok(input) = lexer::lex(tables, lattice, &budget) else { return no_derivation };
    let unknown = blocking_unknown_tokens(&input);
    // Only in a simple grammar does every token have to be a terminal.
    if !unknown.is_empty() && plan.is_simple {
        return unknown_words(tables, &unknown);
    }
    let task = Task { tables, input: &input, selection: &Selection::all(plan), start, budget };
    let reach = (input.layout.positions <= MOST_POSITIONS_TO_SEARCH)
        .then(|| guide.reach(task).ok())
        .flatten();
    let next_token = |position| lattice.tokens().iter().find(|token| token.from == position);
    let cause = match reach.as_ref().map(|reach| (next_token(reach.furthest), reach.accepts)) {
        Some((Some(token), _)) if unknown.contains(&token) => unknown_words(tables, &unknown),
        Some((Some(token), _)) => format!("stuck at token {}, \"{}\"", token.from + 1, token.word),
        Some((None, false)) if plan.is_simple => match lattice.tokens().last() {
            Some(last) => format!(
                "the input ends too early, after token {}, \"{}\"",
                last.from + 1,
                last.word
            ),
            None => "the input is empty".into(),
        },
        _ if !unknown.is_empty() => {
            format!("{no_derivation}, which has the {}", unknown_words(tables, &unknown))
        }
        _ => no_derivation,
    };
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
fn blocking_unknown_tokens<'a>(input: &Input<'a>) -> Vec<&'a Token> {
    let tokens = input.lattice.tokens();
    let mut is_reached = vec![false; input.layout.positions];
    is_reached[0] = true;
    for (index, token) in tokens.iter().enumerate() {
        let is_known = input.unknown.binary_search_by_key(&index, |id| id.index()).is_err();
        is_reached[token.to as usize] |= is_known && is_reached[token.from as usize];
    }
    let blocking = input.unknown.iter().filter(|_| !is_reached[input.lattice.end() as usize]);
    blocking.map(|&id| input.lattice.token(id)).collect()
}

fn unknown_words(tables: &Tables, tokens: &[&Token]) -> String {
    let name = |token: &&Token| {
        let tag = token.tag.as_ref().map_or(String::new(), |tag| format!(" with the tag {tag}"));
        format!("\"{}\"{tag} (token {})", token.symbol(), token.from + 1)
    };
    let mut named: Vec<String> = tokens.iter().take(MOST_WORDS_NAMED).map(name).collect();
    named.extend(
        (tokens.len() > MOST_WORDS_NAMED)
            .then(|| format!("and {} more", tokens.len() - MOST_WORDS_NAMED)),
    );
    let kind = if tokens.iter().all(|token| token.preterminal.is_some()) {
        "pre-terminal"
    } else {
        "word"
    };
    let words = tokens.iter().take(MOST_WORDS_NAMED).map(|token| token.symbol());
    let (plural, hint) = (if tokens.len() == 1 { "" } else { "s" }, did_you_mean(tables, words));
    format!("unknown {kind}{plural} {}{hint}", named.join(", "))
}

pub fn circular_negation(tables: &Tables, cycle: &[(PredicateId, Vec<Position>)]) -> String {
    let name = |(predicate, boundaries): &(PredicateId, Vec<Position>)| {
        format!("{}({})", tables.model.grammar.predicate(*predicate).name, ranges(boundaries, ", "))
    };
    let closing = cycle.first().map(|first| format!("!{}", name(first)));
    let items: Vec<String> = cycle.iter().map(name).chain(closing).collect();
    format!("circular negation: {}", items.join(" --> "))
}
