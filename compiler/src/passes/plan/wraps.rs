//! Predicates that wrap themselves, as adjunction does.
//!
//! In `P(L α, β R) --> P(L, R) …` the call surrounds all the rest, so that a derivation of `P` is a
//! chain of such links that ends in one other clause. Where a clause puts `P` around something,
//! the chain is applied to that thing link by link, and no item of `P`, with its four boundaries,
//! is ever made. A link that adds on one side only then costs n³.

use rangeguide_runtime::base::ids::{ClauseId, PredicateId};
use rangeguide_runtime::model::grammar::{Argument, Arguments, Call, Clause};
use rangeguide_runtime::tables::plan::{Kind, Role};

use super::piece::{Piece, singly, variable};
use super::{Job, Planner};

/// The sides on which a clause adds something.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Sides {
    left: bool,
    right: bool,
}

/// One way for a chain to go on.
#[derive(Clone, Copy)]
pub struct Layer {
    is_link: bool,
    content: Content,
}

#[derive(Clone, Copy)]
enum Content {
    /// A clause that adds nothing.
    Nothing(ClauseId),
    /// A helper for what all the clauses add that do so on these sides.
    Helper(PredicateId, Sides),
}

/// The call by which a clause of a binary predicate is a link.
fn link_call(clause: &Clause) -> Option<usize> {
    let call = Piece::whole(clause).wrapping_call()?;
    (clause.calls[call].predicate == clause.head.predicate).then_some(call)
}

/// Whether chains pay for a predicate with these clauses. Without a second call nothing is searched.
pub fn is_chain<'a>(mut clauses: impl Iterator<Item = &'a Clause> + Clone) -> bool {
    clauses.clone().any(|clause| clause.calls.len() > 1)
        && clauses.any(|clause| link_call(clause).is_some())
}

impl Planner<'_> {
    /// The helper for what `wrapper` is put around, so as to give `outer`.
    pub(super) fn inside_wrap(
        &mut self,
        outer: PredicateId,
        wrapper: PredicateId,
        kind: Kind,
    ) -> PredicateId {
        if let Some(&inner) = self.wraps.get(&(outer, wrapper)) {
            return inner;
        }
        let arity = self.planned.grammar.predicate(outer).arity;
        let inner = self.helper(outer, arity, kind);
        self.wraps.insert((outer, wrapper), inner);
        for Layer { is_link, content } in self.layers(wrapper) {
            let inside = singly((0..arity).map(variable));
            let mut head = inside.clone();
            let (mut calls, empty_clause) = match content {
                Content::Nothing(clause) => (Vec::new(), Some(clause)),
                Content::Helper(predicate, Sides { left, right }) => {
                    let (left, right) =
                        (left.then(|| variable(arity)), right.then(|| variable(arity + 1)));
                    head[0] = left.into_iter().chain(head[0].clone()).collect::<Argument>();
                    head[arity - 1].extend(right);
                    (
                        vec![Call { predicate, arguments: singly(left.into_iter().chain(right)) }],
                        None,
                    )
                }
            };
            calls.push(Call { predicate: inner, arguments: inside });
            let (predicate, role) = if is_link {
                (inner, Role::ExtendsWrap)
            } else {
                (outer, Role::OpensWrap { wrapper, empty_clause })
            };
            self.add_rule(
                Clause { head: Call { predicate, arguments: head }, calls, ..Clause::default() },
                role,
            );
        }
        inner
    }

    fn layers(&mut self, wrapper: PredicateId) -> Vec<Layer> {
        if let Some(known) = self.layers.get(&wrapper) {
            return known.clone();
        }
        let mut layers: Vec<Layer> = Vec::new();
        for place in self.clauses_of.range(wrapper.index()) {
            let clause = self.clauses_of.items()[place];
            let written = &self.source.clauses[clause.index()];
            let mut piece = Piece::whole(written);
            let outer_call = link_call(written).map(|call| piece.unwrap(call));
            let is_link = outer_call.is_some();
            let adds = |arguments: &Arguments, side: usize| !arguments[side].is_empty();
            let sides = match (adds(piece.arguments(), 0), adds(piece.arguments(), 1)) {
                (false, false) if !is_link => {
                    layers.push(Layer { is_link, content: Content::Nothing(clause) });
                    continue;
                }
                (false, false) => Sides { left: true, right: true },
                (left, right) => {
                    piece.drop_empty_arguments();
                    Sides { left, right }
                }
            };
            let known = layers.iter().find_map(|layer| match layer.content {
                Content::Helper(helper, same) if same == sides && layer.is_link == is_link => {
                    Some(helper)
                }
                _ => None,
            });
            let head = known.unwrap_or_else(|| {
                let helper = self.helper(wrapper, piece.arguments().len(), Kind::Heads);
                layers.push(Layer { is_link, content: Content::Helper(helper, sides) });
                helper
            });
            self.jobs.push_back(Job { head, clause, piece, outer_call });
        }
        self.layers.insert(wrapper, layers.clone());
        layers
    }
}
