//! From fresh categories to a forest of abstract trees.
//!
//! Coercions, variants and free word order let one abstract tree be derived in many ways. So the
//! categories are determinized as a tree automaton: a node of the forest is the set of all those
//! that have its trees. Each tree then has one derivation, and is counted and shown once.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::chart::Ref;
use super::costs;
use super::packed::{Nodes, Packed};
use super::pieces::Texts;
use crate::base::budget::{Budget, Limit};
use crate::base::closure;
use crate::base::ids::PredicateId;
use crate::base::jagged::Jagged;
use crate::forest::{Forest, push_step, steps_in};
use crate::model::pmcfg::syntax::{Concrete, Label};
use crate::model::pmcfg::term::{Head, Meaning};
use crate::tables::plan::Part;

type Children = SmallVec<[u32; 4]>;

struct Step {
    category: u32,
    /// Its place in [`Terms::meanings`].
    meaning: u32,
    children: Children,
}

/// Category 0 is the root.
#[derive(Default)]
pub struct Terms {
    categories: usize,
    steps: Vec<Step>,
    /// Each category with one that has all its trees.
    coercions: Vec<(u32, u32)>,
    meanings: IndexSet<Meaning, FxBuildHasher>,
}

/// The nodes of the forest.
#[derive(Default)]
struct Sets {
    members: Vec<Vec<u32>>,
    numbers: FxHashMap<Vec<u32>, u32>,
    /// The steps of each, encoded.
    steps: Vec<Vec<u32>>,
    bytes: usize,
}

impl Packed {
    /// Leaves each category only the first step of its most probable tree, and of equally probable
    /// ones the smallest. That spares the work of telling all the trees apart.
    pub fn keep_best(&mut self, concrete: &Concrete, logprobs: Option<&[f64]>) {
        let lists = self.steps.iter().zip(0..);
        let steps: Vec<_> = lists
            .flat_map(|(list, category)| steps_in(list).map(move |step| (category, step)))
            .collect();
        let rules = steps.iter().map(|&(category, step)| {
            let production = concrete.production(step.source);
            let size = u64::from(production.label != Label::Transparent);
            // The child of a literal is its text, and an erased argument costs nothing.
            let arguments = step.children[..production.arguments.len()].iter().copied();
            let needs = arguments.filter(|&child| self.categories[child as usize] != Ref::ORIGINAL);
            (category, costs::of_label(production.label, logprobs) + size, needs)
        });
        let (mut kept, mut encoded) = (Jagged::default(), Vec::new());
        for best in closure::cheapest(self.categories.len(), rules) {
            if let Some((_, step)) = best.map(|best| steps[best.rule as usize]) {
                push_step(&mut encoded, step.source, step.children);
            }
            kept.push(encoded.drain(..));
        }
        self.steps = kept;
    }
}

impl Terms {
    pub fn of(packed: &Packed, concrete: &Concrete, texts: &Texts) -> Self {
        let mut terms = Self { categories: packed.categories.len(), ..Self::default() };
        let is_erased = |category: u32| packed.categories[category as usize] == Ref::ORIGINAL;
        for (encoded, category) in packed.steps.iter().zip(0..) {
            if is_erased(category) {
                terms.add(category, Meaning::Node(Head::Meta), Children::new());
            }
            for step in steps_in(encoded) {
                let production = concrete.production(step.source);
                let mut children = Children::from_slice(step.children);
                let meaning = match production.label {
                    Label::Transparent => {
                        terms.coercions.push((children[0], category));
                        continue;
                    }
                    Label::Function(function) => Meaning::Node(Head::Function(function)),
                    Label::Argument(place) => Meaning::Argument(place),
                    Label::Literal(kind) => {
                        Meaning::Node(Head::Literal(kind, texts.get(children.remove(0)).into()))
                    }
                };
                if let Some(first) = children.first_mut().filter(|first| is_erased(**first)) {
                    *first = terms.erased(concrete, production.arguments[0], *first);
                }
                terms.add(category, meaning, children);
            }
        }
        terms
    }

    fn add(&mut self, category: u32, meaning: Meaning, children: Children) {
        let meaning = self.meanings.insert_full(meaning).0 as u32;
        self.steps.push(Step { category, meaning, children });
    }

    /// The category for an erased argument, which is `meta` unless that argument is a helper of a
    /// long rule. Then each argument in its chain is erased.
    fn erased(&mut self, concrete: &Concrete, original: u32, meta: u32) -> u32 {
        let (mut places, mut helper) = (Vec::new(), Some(original));
        while let Some(production) = helper.and_then(|at| concrete.productions[at as usize].first())
            && let Label::Argument(place) = production.label
        {
            places.push(place);
            helper = (production.arguments.len() > 1).then(|| production.arguments[0]);
        }
        let mut chain = None;
        for place in places.into_iter().rev() {
            let category = self.categories as u32;
            self.categories += 1;
            self.add(category, Meaning::Argument(place), chain.into_iter().chain([meta]).collect());
            chain = Some(category);
        }
        chain.unwrap_or(meta)
    }

    /// For categories with one step each.
    pub fn only(self, budget: &Budget) -> Result<Forest, Limit> {
        let mut narrower: Vec<u32> = (0..self.categories as u32).collect();
        self.coercions.iter().for_each(|&(narrow, wide)| narrower[wide as usize] = narrow);
        let node = |mut category: u32| {
            while narrower[category as usize] != category {
                category = narrower[category as usize];
            }
            category
        };
        let mut steps = vec![Vec::new(); self.categories];
        let mut by_category: Vec<Option<&Step>> = vec![None; self.categories];
        self.steps.iter().for_each(|step| by_category[step.category as usize] = Some(step));
        let mut open = vec![node(0)];
        while let Some(category) = open.pop() {
            if let Some(step) = by_category[category as usize].take() {
                let children: Children = step.children.iter().map(|&child| node(child)).collect();
                push_step(&mut steps[category as usize], step.meaning, &children);
                open.extend(children);
            }
        }
        self.forest(steps, &[node(0)], budget)
    }

    pub fn distinct(self, budget: &Budget) -> Result<Forest, Limit> {
        let wider = Jagged::grouped(self.categories, &self.coercions);
        let mut uses = Vec::new();
        for (step, index) in self.steps.iter().zip(0u32..) {
            uses.extend(step.children.iter().zip(0u32..).map(|(&child, at)| (child, (index, at))));
        }
        let uses = Jagged::grouped(self.categories, &uses);
        let mut found: FxHashMap<(u32, Children), Vec<u32>> = FxHashMap::default();
        for step in self.steps.iter().filter(|step| step.children.is_empty()) {
            found.entry((step.meaning, Children::new())).or_default().push(step.category);
        }
        let (mut sets, mut sets_with) = (Sets::default(), vec![Vec::new(); self.categories]);
        let mut seen = vec![false; self.categories];
        for newest in 0.. {
            // All steps over these children have been met, since none of them is newer.
            let mut complete: Vec<_> = std::mem::take(&mut found).into_iter().collect();
            // This order does not depend on that of the chart, and so not on the guide.
            complete.sort_unstable_by(|((one, left), _), ((other, right), _)| {
                (&self.meanings[*one as usize], left).cmp(&(&self.meanings[*other as usize], right))
            });
            for ((meaning, children), heads) in complete {
                sets.add(closed(heads, &wider, &mut seen), meaning, &children);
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
                    found.entry((step.meaning, tuple)).or_default().push(step.category);
                }
            }
            budget.check(sets.bytes)?;
        }
        self.forest(sets.steps, &sets_with[0], budget)
    }

    /// The nodes of abstract trees have no predicates and no ranges.
    fn forest(self, steps: Vec<Vec<u32>>, roots: &[u32], budget: &Budget) -> Result<Forest, Limit> {
        let nodes = Nodes {
            parts: vec![(Part::Call(PredicateId(0)), 0); steps.len()],
            boundaries: steps.iter().map(|_| []).collect(),
            steps: steps.into_iter().collect(),
        };
        let mut forest = nodes.forest(roots, budget)?;
        forest.meanings = self.meanings.into_iter().collect();
        Ok(forest)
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
    fn add(&mut self, members: Vec<u32>, meaning: u32, children: &[u32]) {
        let number = *self.numbers.entry(members).or_insert_with_key(|members| {
            self.bytes += 16 * members.len() + 128;
            self.members.push(members.clone());
            self.steps.push(Vec::new());
            self.members.len() as u32 - 1
        });
        self.bytes += 12 * (2 + children.len());
        push_step(&mut self.steps[number as usize], meaning, children);
    }
}
