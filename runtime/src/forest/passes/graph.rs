//! A forest that has kept only what the passes need.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::base::budget::{Budget, Limit};
use crate::base::ids::NodeId;
use crate::base::jagged::Jagged;
use crate::forest::{Forest, NODES_PER_CHECK, Step, push_step, steps_in};

/// Steps with the same label have the same score. It is an index into a table of the caller's.
pub type Label = u32;
/// Where a step begins among the encoded steps. It is the same in a graph and in its forest.
pub type StepPlace = u32;

/// Nodes with their steps, each of which has its [`Label`] as its source. The last node is the top,
/// and has one step for each root.
#[derive(Clone, Debug)]
pub struct Graph {
    steps: Jagged<u32>,
    /// The strongly connected components, children first. `None` if the nodes are in that order.
    components: Option<Jagged<u32>>,
}

/// Nodes whose values have to be worked out together.
pub(super) enum Group<'a> {
    Single(u32),
    /// Each of them takes part in a derivation of each. They are sorted.
    Cycle(&'a [u32]),
}

impl Forest {
    /// `root_labels` has a label for each root, which is where the weight of a whole path goes.
    pub fn graph(
        &self,
        mut label: impl FnMut(NodeId, Step<'_>) -> Label,
        root_labels: &[Label],
        budget: &Budget,
    ) -> Result<Graph, Limit> {
        let budget = budget.beside(self.bytes() + size_of_val(self.steps.items()));
        let mut steps = Vec::with_capacity(self.steps.items().len() + 3 * self.roots.len());
        steps.extend_from_slice(self.steps.items());
        let (mut ends, mut place) = (Vec::with_capacity(self.node_count() + 1), 0);
        for node in (0..self.node_count()).map(NodeId::new) {
            if node.index() % NODES_PER_CHECK == 0 {
                budget.check(0)?;
            }
            for step in self.steps(node) {
                steps[place] = label(node, step);
                place += step.encoded_length();
            }
            ends.push(place as u32);
        }
        for (root, &label) in self.roots.iter().zip(root_labels) {
            push_step(&mut steps, label, &[root.0]);
        }
        ends.push(steps.len() as u32);
        let steps = Jagged::from_ends(ends, steps);
        if self.is_cyclic {
            Graph::unordered(steps, &budget)
        } else {
            Ok(Graph { steps, components: None })
        }
    }
}

impl Graph {
    /// For nodes that come in any order, but for the top.
    pub(crate) fn unordered(steps: Jagged<u32>, budget: &Budget) -> Result<Self, Limit> {
        const BYTES_PER_EDGE: usize = 16;
        const BYTES_PER_NODE: usize = 80;
        budget.check(BYTES_PER_EDGE * steps.items().len() + BYTES_PER_NODE * steps.len())?;
        let mut calls = DiGraph::<(), ()>::with_capacity(steps.len(), steps.items().len() / 2);
        steps.iter().for_each(|_| _ = calls.add_node(()));
        for (encoded, node) in steps.iter().zip(0u32..) {
            for &child in steps_in(encoded).flat_map(|step| step.children) {
                calls.add_edge(node.into(), child.into(), ());
            }
        }
        let mut components = Jagged::default();
        for mut members in kosaraju_scc(&calls) {
            members.sort_unstable();
            components.push(members.iter().map(|node| node.index() as u32));
        }
        budget.check(0).map(|()| Self { steps, components: Some(components) })
    }

    /// Choices that do not depend on each other, with so many options each. The options are labelled
    /// in order from 1, and the step that joins them has the label 0.
    pub fn of_choices(options: &[usize]) -> Self {
        let (mut steps, mut labels) = (Jagged::default(), 1..);
        for &count in options {
            steps.push(labels.by_ref().take(count).flat_map(|label| [label, 0]));
        }
        let choices = 0..options.len() as u32;
        steps.push([0, choices.end].into_iter().chain(choices));
        Self { steps, components: None }
    }

    /// Leaves out each step that has a child no earlier than its node. In the order of a forest's
    /// nodes, those are the steps that close a cycle.
    #[must_use]
    pub fn without_cycles(self) -> Self {
        if self.components.is_none() {
            return self;
        }
        let (mut steps, mut kept) = (Jagged::default(), Vec::new());
        for node in 0..=self.top() {
            let leads_down = |step: &Step<'_>| step.children.iter().all(|&child| child < node);
            for step in self.steps(node).filter(leads_down) {
                push_step(&mut kept, step.source, step.children);
            }
            steps.push(kept.drain(..));
        }
        Self { steps, components: None }
    }

    pub fn bytes(&self) -> usize {
        let per_node = if self.components.is_some() { 12 } else { 4 };
        size_of_val(self.steps.items()) + per_node * self.node_count()
    }

    pub fn node_count(&self) -> usize {
        self.steps.len()
    }

    pub fn top(&self) -> u32 {
        self.node_count() as u32 - 1
    }

    #[inline]
    pub fn steps(&self, node: u32) -> impl Iterator<Item = Step<'_>> {
        steps_in(&self.steps[node as usize])
    }

    pub fn placed_steps(&self, node: u32) -> impl Iterator<Item = (StepPlace, Step<'_>)> {
        let mut next = self.steps.range(node as usize).start;
        self.steps(node).map(move |step| {
            let place = next as StepPlace;
            next += step.encoded_length();
            (place, step)
        })
    }

    #[inline]
    pub fn step_at(&self, place: StepPlace) -> Step<'_> {
        Step::at(self.steps.items(), place)
    }

    /// Children come before their parents.
    pub(super) fn groups(&self) -> impl DoubleEndedIterator<Item = Group<'_>> {
        let count = self.components.as_ref().map_or(self.node_count(), Jagged::len);
        let calls_itself = |node: u32| self.steps(node).any(|step| step.children.contains(&node));
        (0..count).map(move |index| match self.components.as_ref().map(|all| &all[index]) {
            None => Group::Single(index as u32),
            Some(&[node]) if !calls_itself(node) => Group::Single(node),
            Some(members) => Group::Cycle(members),
        })
    }

    /// The steps of one derivation, parents before children and from left to right. `choose` takes
    /// a node with a note from its parent, and gives its step with a note for each child.
    pub(super) fn descend<Note, Notes>(
        &self,
        top_note: Note,
        mut choose: impl FnMut(u32, Note) -> (StepPlace, Notes),
        budget: &Budget,
    ) -> Result<Vec<StepPlace>, Limit>
    where
        Notes: IntoIterator<Item = Note, IntoIter: DoubleEndedIterator + ExactSizeIterator>,
    {
        /// Reading a step into a tree takes far more memory than finding it.
        const BYTES_PER_STEP: usize = 128;
        let (mut steps, mut open) = (Vec::new(), vec![(self.top(), top_note)]);
        while let Some((node, note)) = open.pop() {
            let (place, notes) = choose(node, note);
            steps.push(place);
            open.extend(self.step_at(place).children.iter().copied().zip(notes).rev());
            // A tree that shares its subtrees can be far larger than the forest.
            if steps.len().is_multiple_of(NODES_PER_CHECK) {
                budget.check(BYTES_PER_STEP * steps.len())?;
            }
        }
        Ok(steps)
    }
}
