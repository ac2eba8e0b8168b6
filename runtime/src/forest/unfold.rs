//! The forest in the user's own clauses, with the helpers of the plan multiplied out.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Forest, Step};
use crate::base::budget::{Budget, Limit};
use crate::base::ids::{ClauseId, NodeId, Position, PredicateId, TokenId};
use crate::tables::Tables;
use crate::tables::plan::{Completion, Kind, Part, Role};

#[derive(Clone, Debug, Default)]
pub struct Unfolded {
    pub items: Vec<UnfoldedItem>,
    /// Sorted by head.
    pub steps: Vec<UnfoldedStep>,
    pub roots: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct UnfoldedItem {
    pub predicate: PredicateId,
    pub boundaries: SmallVec<[Position; 4]>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct UnfoldedStep {
    pub head: u32,
    pub clause: ClauseId,
    pub calls: SmallVec<[u32; 4]>,
    pub tokens: SmallVec<[TokenId; 4]>,
}

/// What one way through a helper leaves on the stacks.
#[derive(Clone, Default)]
struct Piece<'a> {
    calls: SmallVec<[u32; 4]>,
    tokens: SmallVec<[TokenId; 4]>,
    completion: Option<&'a Completion>,
}

impl<'a> Piece<'a> {
    fn call(item: u32) -> Self {
        Self { calls: smallvec::smallvec![item], ..Self::default() }
    }

    fn then(&self, next: &Self) -> Self {
        Self {
            calls: self.calls.iter().chain(&next.calls).copied().collect(),
            tokens: self.tokens.iter().chain(&next.tokens).copied().collect(),
            completion: next.completion.or(self.completion),
        }
    }
}

impl Forest {
    pub fn unfold(&self, tables: &Tables, budget: &Budget) -> Result<Unfolded, Limit> {
        let mut unfolder = Unfolder {
            forest: self,
            tables,
            budget,
            unfolded: Unfolded::default(),
            items: FxHashMap::default(),
            steps: FxHashSet::default(),
            pieces: FxHashMap::default(),
            piece_count: 0,
            seen: vec![false; self.node_count()],
            open: Vec::new(),
            layers: Vec::new(),
        };
        for &root in &self.roots {
            // Items of different paths differ, even on the same ranges.
            if !self.is_refined {
                unfolder.items.clear();
            }
            let item = unfolder.users_item(root);
            unfolder.unfolded.roots.extend(item);
            unfolder.drain()?;
        }
        let mut unfolded = unfolder.unfolded;
        unfolded.steps = unfolder.steps.into_iter().collect();
        unfolded.steps.sort_unstable();
        Ok(unfolded)
    }
}

struct Unfolder<'a> {
    forest: &'a Forest,
    tables: &'a Tables,
    budget: &'a Budget,
    unfolded: Unfolded,
    /// In a refined forest, items also differ by the nodes that they lie between.
    items: FxHashMap<(UnfoldedItem, Option<[NodeId; 2]>), u32>,
    /// A set, since the steps of a wrapping call are found again for everything that it wraps.
    steps: FxHashSet<UnfoldedStep>,
    pieces: FxHashMap<NodeId, Rc<[Piece<'a>]>>,
    piece_count: usize,
    seen: Vec<bool>,
    open: Vec<(NodeId, u32)>,
    /// Steps of wrapping calls to record: the head, what is on the stacks, and the node with the rest.
    /// They wait here since a layer can hold further wraps, and even itself.
    layers: Vec<(u32, Piece<'a>, NodeId)>,
}

impl<'a> Unfolder<'a> {
    fn drain(&mut self) -> Result<(), Limit> {
        loop {
            if let Some((head, outer, layer)) = self.layers.pop() {
                self.helper(layer)?.iter().for_each(|rest| self.record(head, &outer.then(rest)));
            } else if let Some((node, item)) = self.open.pop() {
                self.multiply_out(node)?.iter().for_each(|piece| self.record(item, piece));
            } else {
                return Ok(());
            }
            self.make_room(self.layers.len())?;
        }
    }

    fn item(&mut self, predicate: PredicateId, boundaries: &[Position], nodes: [NodeId; 2]) -> u32 {
        let items = &mut self.unfolded.items;
        let item = UnfoldedItem { predicate, boundaries: boundaries.into() };
        let key = (item, self.forest.is_refined.then_some(nodes));
        *self.items.entry(key).or_insert_with_key(|(item, _)| {
            items.push(item.clone());
            items.len() as u32 - 1
        })
    }

    /// The item of a node, if its predicate is one of the user's.
    fn users_item(&mut self, node: NodeId) -> Option<u32> {
        let plan = &self.tables.derived.plan;
        let predicate =
            self.forest.part(node).call().filter(|&id| plan.predicate(id).kind == Kind::User)?;
        let item = self.item(predicate, self.forest.boundaries(node), [node, node]);
        if !std::mem::replace(&mut self.seen[node.index()], true) {
            self.open.push((node, item));
        }
        Some(item)
    }

    fn record(&mut self, head: u32, piece: &Piece<'_>) {
        if let Some(completion) = piece.completion {
            let calls = completion.in_clause_order(piece.calls.iter().copied());
            let mut tokens = piece.tokens.clone();
            tokens.sort_unstable();
            self.steps.insert(UnfoldedStep { head, clause: completion.clause, calls, tokens });
        }
    }

    fn make_room(&self, more_pieces: usize) -> Result<(), Limit> {
        // Writing a step out takes more than holding it.
        let pieces = self.piece_count.saturating_add(more_pieces);
        self.budget.check(pieces.saturating_mul(128).saturating_add(self.steps.len() * 512))
    }

    fn as_child(&mut self, node: NodeId) -> Result<Rc<[Piece<'a>]>, Limit> {
        match self.users_item(node) {
            Some(item) => Ok(Rc::new([Piece::call(item)])),
            None => self.helper(node),
        }
    }

    fn helper(&mut self, node: NodeId) -> Result<Rc<[Piece<'a>]>, Limit> {
        if let Some(known) = self.pieces.get(&node) {
            return Ok(known.clone());
        }
        let pieces: Rc<[Piece<'a>]> = self.multiply_out(node)?.into();
        self.piece_count += pieces.len();
        self.pieces.insert(node, pieces.clone());
        Ok(pieces)
    }

    /// The recursion is as deep as one clause has pieces.
    fn multiply_out(&mut self, node: NodeId) -> Result<Vec<Piece<'a>>, Limit> {
        let (forest, plan) = (self.forest, &self.tables.derived.plan);
        if let Part::Terminal(_) = forest.part(node) {
            let piece = |step: Step<'_>| Piece {
                tokens: smallvec::smallvec![step.token()],
                ..Piece::default()
            };
            return Ok(forest.steps(node).map(piece).collect());
        }
        let mut pieces = Vec::new();
        let mut wrapped = Vec::new();
        for step in forest.steps(node) {
            let completion = match &plan.rule(step.rule()).role {
                Role::Passes => None,
                Role::Completes(completion) => Some(completion),
                &Role::OpensWrap { wrapper, empty_clause } => {
                    wrapped.push((wrapper, self.open_wrap(node, step, wrapper, empty_clause)));
                    continue;
                }
                Role::ExtendsWrap => continue,
            };
            let mut products = vec![Piece { completion, ..Piece::default() }];
            for &child in step.children {
                let factors = self.as_child(NodeId(child))?;
                self.make_room(pieces.len() + products.len() * factors.len())?;
                products = products
                    .iter()
                    .flat_map(|one| factors.iter().map(|next| one.then(next)))
                    .collect();
            }
            pieces.extend(products);
        }
        self.follow_wraps(node, wrapped, &mut pieces)?;
        Ok(pieces)
    }

    /// The item of the wrapping call that lies between two nodes.
    fn wrap_item(&mut self, predicate: PredicateId, outer: NodeId, inner: NodeId) -> u32 {
        let ((from, to), (inner_from, inner_to)) =
            (self.forest.extent(outer), self.forest.extent(inner));
        self.item(predicate, &[from, inner_from, inner_to, to], [outer, inner])
    }

    /// Sees to the outermost step of a wrapping call, and returns the node inside it.
    fn open_wrap(
        &mut self,
        node: NodeId,
        step: Step<'_>,
        wrapper: PredicateId,
        empty_clause: Option<ClauseId>,
    ) -> NodeId {
        let inner = NodeId(step.children[step.children.len() - 1]);
        let head = self.wrap_item(wrapper, node, inner);
        match empty_clause {
            Some(clause) => {
                _ = self.steps.insert(UnfoldedStep {
                    head,
                    clause,
                    calls: SmallVec::new(),
                    tokens: SmallVec::new(),
                })
            }
            None => self.layers.push((head, Piece::default(), NodeId(step.children[0]))),
        }
        inner
    }

    fn follow_wraps(
        &mut self,
        outer: NodeId,
        mut open: Vec<(PredicateId, NodeId)>,
        pieces: &mut Vec<Piece<'a>>,
    ) -> Result<(), Limit> {
        let (forest, plan) = (self.forest, &self.tables.derived.plan);
        let mut seen = FxHashSet::default();
        while let Some((predicate, inner)) = open.pop() {
            if !seen.insert(inner) {
                continue;
            }
            let call = Piece::call(self.wrap_item(predicate, outer, inner));
            pieces.extend(self.helper(inner)?.iter().map(|rest| call.then(rest)));
            for step in
                forest.steps(inner).filter(|step| plan.rule(step.rule()).role == Role::ExtendsWrap)
            {
                let (body, deeper) = (NodeId(step.children[0]), NodeId(step.children[1]));
                let head = self.wrap_item(predicate, outer, deeper);
                self.layers.push((head, call.clone(), body));
                open.push((predicate, deeper));
            }
            self.make_room(pieces.len())?;
        }
        Ok(())
    }
}
