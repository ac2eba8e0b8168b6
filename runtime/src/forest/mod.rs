//! The shared forest: every derivation of one input, in the rules of the plan.

mod anchors;
mod count;
mod extract;
mod items;
mod odometer;
pub mod passes;
mod spare;
mod trees;
mod unfold;

use std::sync::{Mutex, Weak};

pub use count::Count;
pub(crate) use extract::Source;
pub use odometer::Odometer;
pub(crate) use spare::Spare;
pub use unfold::{Unfolded, UnfoldedItem, UnfoldedStep};

use crate::base::ids::{NodeId, Position, RuleId, TokenId};
use crate::base::jagged::Jagged;
use crate::input::lattice::Path;
use crate::model::pmcfg::term::Meaning;
use crate::tables::plan::Part;

/// How many nodes a pass goes over between two looks at the budget.
const NODES_PER_CHECK: usize = 1 << 12;

/// Every node takes part in a derivation. Unless there is a cycle, children come before their
/// parents; and following first steps never leads in a circle.
#[derive(Clone, Debug, Default)]
pub struct Forest {
    pub(crate) parts: Vec<Part>,
    pub(crate) boundaries: Jagged<Position>,
    /// The steps of each node, one after another: the source, the number of children, the children.
    pub(crate) steps: Jagged<u32>,
    pub(crate) step_count: usize,
    /// Several, if paths were parsed one by one or features have split the root.
    pub(crate) roots: Vec<NodeId>,
    pub(crate) is_cyclic: bool,
    /// Whether features have split items into several nodes.
    pub(crate) is_refined: bool,
    /// The anchors that are pinned to another tuple of their class than its first.
    pub(crate) tuples: rustc_hash::FxHashMap<NodeId, usize>,
    /// In the forest of a PMCFG, the source of a step is a place in this list.
    pub(crate) meanings: Vec<Meaning>,
    /// Where its memory goes when it is dropped.
    home: Weak<Mutex<Forest>>,
}

/// One way to derive a node.
#[derive(Clone, Copy, Debug)]
pub struct Step<'a> {
    /// The rule or, if the node is a terminal, the token.
    pub source: u32,
    pub children: &'a [u32],
}

impl<'a> Step<'a> {
    /// The one that begins at this place of some encoded steps.
    #[inline]
    fn at(encoded: &'a [u32], place: u32) -> Self {
        let (head, rest) = encoded[place as usize..].split_at(2);
        Self { source: head[0], children: &rest[..head[1] as usize] }
    }
    pub fn rule(self) -> RuleId {
        RuleId(self.source)
    }

    pub fn token(self) -> TokenId {
        TokenId(self.source)
    }

    /// The first child and the last, if there is one child or two. Whether it is one or two is hard
    /// to predict, so that inner loops treat both alike.
    #[inline(always)]
    fn ends(self) -> Option<[u32; 2]> {
        let last = self.children.len().wrapping_sub(1);
        (last < 2).then(|| [self.children[0], self.children[last]])
    }

    #[inline]
    pub(crate) fn encoded_length(self) -> usize {
        2 + self.children.len()
    }
}

#[inline]
pub(crate) fn steps_in(mut encoded: &[u32]) -> impl Iterator<Item = Step<'_>> {
    std::iter::from_fn(move || {
        let [source, count, after @ ..] = encoded else { return None };
        let children;
        (children, encoded) = after.split_at(*count as usize);
        Some(Step { source: *source, children })
    })
}

#[inline(always)]
pub(crate) fn push_step(steps: &mut Vec<u32>, source: u32, children: &[u32]) {
    // Copies of a fixed size are far cheaper than a call to `memcpy`.
    match *children {
        [only] => steps.extend_from_slice(&[source, 1, only]),
        [first, second] => steps.extend_from_slice(&[source, 2, first, second]),
        _ => steps.extend([source, children.len() as u32].iter().chain(children)),
    }
}

impl Forest {
    /// Whether the input has no derivation.
    pub fn is_empty(&self) -> bool {
        self.roots.is_empty()
    }

    pub fn roots(&self) -> &[NodeId] {
        &self.roots
    }

    pub fn node_count(&self) -> usize {
        self.parts.len()
    }

    pub fn step_count(&self) -> usize {
        self.step_count
    }

    pub fn bytes(&self) -> usize {
        4 * (self.steps.items().len() + self.boundaries.items().len()) + 16 * self.node_count()
    }

    pub fn part(&self, node: NodeId) -> Part {
        self.parts[node.index()]
    }

    pub fn boundaries(&self, node: NodeId) -> &[Position] {
        &self.boundaries[node.index()]
    }

    #[inline]
    pub fn steps(&self, node: NodeId) -> impl Iterator<Item = Step<'_>> {
        steps_in(&self.steps[node.index()])
    }

    pub(crate) fn step_at(&self, place: u32) -> Step<'_> {
        Step::at(self.steps.items(), place)
    }

    /// What a step in the forest of a PMCFG stands for.
    pub fn meaning(&self, step: Step<'_>) -> &Meaning {
        &self.meanings[step.source as usize]
    }

    /// Adds all of the next node but its steps. `tuple` is the one that it is pinned to, or 0.
    #[inline(always)]
    pub(crate) fn describe_node(&mut self, part: Part, boundaries: &[Position], tuple: usize) {
        if tuple != 0 {
            self.tuples.insert(NodeId::new(self.parts.len()), tuple);
        }
        self.parts.push(part);
        // Copies of a fixed size are far cheaper than a call to `memcpy`.
        match *boundaries {
            [from, to] => self.boundaries.push_slice(&[from, to]),
            [a, b, c, d] => self.boundaries.push_slice(&[a, b, c, d]),
            _ => self.boundaries.push_slice(boundaries),
        }
    }

    /// The tuple that an anchor belongs to, among those of its class.
    pub fn tuple(&self, anchor: NodeId) -> usize {
        self.tuples.get(&anchor).copied().unwrap_or(0)
    }

    /// Where a node's first range starts and its last one ends.
    fn extent(&self, node: NodeId) -> (Position, Position) {
        let boundaries = self.boundaries(node);
        (boundaries[0], boundaries[boundaries.len() - 1])
    }

    /// Adds the forest of one path, in the terms of the whole lattice.
    pub fn add_path(&mut self, other: &Forest, path: &Path) {
        let (offset, earlier_meanings) = (self.node_count() as u32, self.meanings.len() as u32);
        self.meanings.extend_from_slice(&other.meanings);
        for node in (0..other.node_count()).map(NodeId::new) {
            let is_terminal = other.part(node).call().is_none();
            self.parts.push(other.part(node));
            self.boundaries
                .push(other.boundaries(node).iter().map(|&at| path.positions[at as usize]));
            self.steps.push(other.steps(node).flat_map(|step| {
                let source = match is_terminal {
                    true => path.tokens[step.token().index()].0,
                    false => step.source + earlier_meanings,
                };
                let children = step.children.iter().map(|child| child + offset);
                [source, step.children.len() as u32].into_iter().chain(children)
            }));
        }
        self.roots.extend(other.roots.iter().map(|root| NodeId(root.0 + offset)));
        self.step_count += other.step_count;
        self.is_cyclic |= other.is_cyclic;
    }
}
