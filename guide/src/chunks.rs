//! A shallow parse: the longest constituents of the guiding grammar, from left to right.

use rangeguide_runtime::base::ids::{Position, PredicateId};
use rangeguide_runtime::input::lattice::Lattice;
use rangeguide_runtime::tables::Tables;

use crate::chart::Chart;
use crate::narrowed::Narrowed;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chunk {
    /// `None` for a token that begins no constituent.
    pub predicate: Option<PredicateId>,
    pub from: Position,
    pub to: Position,
}

/// The chunks cover one path. Their predicates are the user's unary ones, apart from `excluded`.
pub fn longest(
    tables: &Tables,
    lattice: &Lattice,
    grammar: &Narrowed,
    chart: &Chart,
    excluded: Option<PredicateId>,
) -> Vec<Chunk> {
    let unary = (0..)
        .map(PredicateId)
        .zip(&tables.model.grammar.predicates)
        .filter(|(id, one)| one.arity == 1 && Some(*id) != excluded);
    let rows: Vec<_> = unary
        .filter_map(|(id, _)| Some((id, grammar.number_of(tables.derived.cubic.argument(id, 0))?)))
        .collect();
    let mut chunks = Vec::new();
    let mut from = 0;
    while let Some(token) =
        lattice.tokens().get(lattice.tokens().partition_point(|token| token.from < from))
    {
        let ending_at = |to: Position| {
            let (predicate, _) =
                rows.iter().find(|(_, row)| chart.holds(*row, from as usize, to as usize))?;
            Some(Chunk { predicate: Some(*predicate), from, to })
        };
        let chunk = (from + 1..=lattice.end()).rev().find_map(ending_at).unwrap_or(Chunk {
            predicate: None,
            from,
            to: token.to,
        });
        from = chunk.to;
        chunks.push(chunk);
    }
    chunks
}
