//! From fresh categories to a forest of abstract trees.
//!
//! Coercions, variants and free word order let one abstract tree be derived in many ways. So the
//! categories are determinized as a tree automaton: a node of the forest is the set of all those
//! that have its trees. Each tree then has one derivation, and is counted and shown once.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::chart::Ref;
use super::packed::{Nodes, Packed};
use super::pieces::Texts;
use crate::base::budget::{Budget, Limit};
use crate::base::ids::PredicateId;
use crate::base::jagged::Jagged;
use crate::forest::{Forest, push_step, steps_in};
use crate::model::pmcfg::Head;
use crate::model::pmcfg::syntax::{Concrete, Label};
use crate::tables::plan::Part;

/// The code of a head, and for a literal the number of its text.
type Symbol = (u32, Option<u32>);
type Children = SmallVec<[u32; 4]>;

struct Step<'a> {
    category: u32,
    symbol: Symbol,
    children: &'a [u32],
}

pub struct Terms<'a> {
    categories: usize,
    steps: Vec<Step<'a>>,
    /// Each category with one that has all its trees.
    coercions: Vec<(u32, u32)>,
    texts: &'a Texts,
}

/// The nodes of the forest.
#[derive(Default)]
struct Sets {
    members: Vec<Vec<u32>>,
    numbers: FxHashMap<Vec<u32>, u32>,
    /// Each with its steps, encoded.
    nodes: Vec<(Symbol, Vec<u32>)>,
    bytes: usize,
}

impl<'a> Terms<'a> {
    pub fn of(packed: &'a Packed, concrete: &Concrete, texts: &'a Texts) -> Self {
        let (mut steps, mut coercions) = (Vec::new(), Vec::new());
        for (encoded, category) in packed.steps.iter().zip(0..) {
            if packed.categories[category as usize] == Ref::ORIGINAL {
                steps.push(Step { category, symbol: (Head::Meta.code(), None), children: &[] });
            }
            for step in steps_in(encoded) {
                let (symbol, children) = match concrete.production(step.source).label {
                    Label::Transparent => {
                        coercions.push((step.children[0], category));
                        continue;
                    }
                    Label::Function(function) => ((function, None), step.children),
                    Label::Literal(kind) => {
                        ((Head::Literal(kind).code(), Some(step.children[0])), &[][..])
                    }
                };
                steps.push(Step { category, symbol, children });
            }
        }
        Self { categories: packed.categories.len(), steps, coercions, texts }
    }

    /// For categories with one step each.
    pub fn first(&self, budget: &Budget) -> Result<Forest, Limit> {
        let mut narrower: Vec<u32> = (0..self.categories as u32).collect();
        self.coercions.iter().for_each(|&(own, wider)| narrower[wider as usize] = own);
        let node = |mut category: u32| {
            while narrower[category as usize] != category {
                category = narrower[category as usize];
            }
            self.steps.partition_point(|step| step.category < category) as u32
        };
        let (mut nodes, mut encoded) = (Nodes::default(), Vec::new());
        for step in &self.steps {
            let children: Children = step.children.iter().map(|&child| node(child)).collect();
            push_step(&mut encoded, step.symbol.0, &children);
            self.add_node(&mut nodes, step.symbol, encoded.drain(..));
        }
        nodes.forest(&[node(0)], budget)
    }

    pub fn distinct(&self, budget: &Budget) -> Result<Forest, Limit> {
        let wider = Jagged::grouped(self.categories, &self.coercions);
        let mut uses = Vec::new();
        for (step, index) in self.steps.iter().zip(0u32..) {
            uses.extend(step.children.iter().zip(0u32..).map(|(&child, at)| (child, (index, at))));
        }
        let uses = Jagged::grouped(self.categories, &uses);
        let mut found: FxHashMap<(Symbol, Children), Vec<u32>> = FxHashMap::default();
        for step in self.steps.iter().filter(|step| step.children.is_empty()) {
            found.entry((step.symbol, Children::new())).or_default().push(step.category);
        }
        let (mut sets, mut sets_with) = (Sets::default(), vec![Vec::new(); self.categories]);
        let mut seen = vec![false; self.categories];
        for newest in 0.. {
            // All steps over these children have been met, since none of them is newer.
            let mut complete: Vec<_> = std::mem::take(&mut found).into_iter().collect();
            complete.sort_unstable();
            for ((symbol, children), heads) in complete {
                sets.add(closed(heads, &wider, &mut seen), symbol, &children);
            }
            let Some(members) = sets.members.get(newest as usize) else { break };
            members.iter().for_each(|&member| sets_with[member as usize].push(newest));
            let mut made = 0;
            for &(step, at) in members.iter().flat_map(|&member| &uses[member as usize]) {
                let step = &self.steps[step as usize];
                let mut tuples = vec![Children::new()];
                for (&child, place) in step.children.iter().zip(0..) {
                    let all = &sets_with[child as usize][..];
                    // A tuple is met once: at the first place that has the newest set.
                    let options = match place.cmp(&at) {
                        std::cmp::Ordering::Less => all.strip_suffix(&[newest]).unwrap_or(all),
                        std::cmp::Ordering::Equal => &all[all.len() - 1..],
                        std::cmp::Ordering::Greater => all,
                    };
                    let before = made;
                    made += tuples.len() * options.len();
                    if made / 1024 > before / 1024 {
                        budget.check(
                            sets.bytes + 64 * found.len() + 4 * made + 32 * (made - before),
                        )?;
                    }
                    let longer =
                        |tuple: &Children, set: u32| tuple.iter().copied().chain([set]).collect();
                    tuples = tuples
                        .iter()
                        .flat_map(|one| options.iter().map(|&set| longer(one, set)))
                        .collect();
                }
                for tuple in tuples {
                    found.entry((step.symbol, tuple)).or_default().push(step.category);
                }
            }
            budget.check(sets.bytes)?;
        }
        let mut nodes = Nodes::default();
        sets.nodes.into_iter().for_each(|(symbol, steps)| self.add_node(&mut nodes, symbol, steps));
        nodes.forest(&sets_with[0], budget)
    }

    fn add_node(&self, nodes: &mut Nodes, (_, text): Symbol, steps: impl IntoIterator<Item = u32>) {
        nodes.parts.push((Part::Call(PredicateId(0)), 0));
        nodes.boundaries.push(text.into_iter().flat_map(|text| self.texts.places[text as usize].1));
        nodes.steps.push(steps);
    }
}

/// With all the categories that coercions add, and sorted. `seen` is left clear.
fn closed(mut set: Vec<u32>, wider: &Jagged<u32>, seen: &mut [bool]) -> Vec<u32> {
    let mut is_new = |category: &u32| !std::mem::replace(&mut seen[*category as usize], true);
    set.retain(&mut is_new);
    let mut next = 0;
    while let Some(&category) = set.get(next) {
        set.extend(wider[category as usize].iter().copied().filter(&mut is_new));
        next += 1;
    }
    set.iter().for_each(|&category| seen[category as usize] = false);
    set.sort_unstable();
    set
}

impl Sets {
    fn add(&mut self, members: Vec<u32>, symbol: Symbol, children: &[u32]) {
        // A literal is a node of its own, which holds its place in the input.
        let known = self.numbers.get(&members).copied().filter(|_| symbol.1.is_none());
        let number = known.unwrap_or_else(|| {
            let number = self.members.len() as u32;
            self.bytes += 16 * members.len() + 128;
            if symbol.1.is_none() {
                self.numbers.insert(members.clone(), number);
            }
            self.members.push(members);
            self.nodes.push((symbol, Vec::new()));
            number
        });
        self.bytes += 12 * (2 + children.len());
        push_step(&mut self.nodes[number as usize].1, symbol.0, children);
    }
}
