//! Finds the stems that take the same endings, so that only one of them has to be tried.
//!
//! Two words of a lexicon leave items that differ only in their productions. What follows can tell
//! them apart only by asking for another of their constituents, such as the particle of a verb. So
//! the endings of one stem hold for another if the two agree on all that was asked for.

use std::hash::Hash;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::chart::{Chart, Item, Ref};
use super::costs;
use super::machine::{Machine, Next};
use crate::model::pmcfg::syntax::Concrete;

pub struct Likeness<'a> {
    pub machine: &'a Machine,
    pub concrete: &'a Concrete,
    /// Those of the functions, if stems have to be equally probable too.
    pub logprobs: Option<&'a [f64]>,
}

/// All of an item but the word of the lexicon that it belongs to.
#[derive(PartialEq, Eq, Hash)]
pub struct Outline<'a> {
    goal: Ref,
    arguments: Ref,
    rest: &'a [Next],
    cost: u64,
    /// The production and the dot, unless they are those of a plain word.
    phrase: Option<(u32, u32)>,
}

impl<'a> Likeness<'a> {
    pub fn outline(&self, chart: &Chart, kernel: &[Item]) -> Vec<Outline<'a>> {
        let outline = |&Item { dot, production, goal, arguments }: &Item| {
            let index = self.machine.production(self.concrete, chart.constituent(goal), production);
            let (written, rest) = (self.concrete.production(index), self.machine.rest(dot));
            let has_pre =
                (1..=rest.len() as u32).any(|at| self.machine.condition(dot + at).is_some());
            let phrase = (has_pre || !written.arguments.is_empty()).then_some((production, dot));
            Outline {
                goal,
                arguments,
                rest,
                cost: costs::of_label(written.label, self.logprobs),
                phrase,
            }
        };
        kernel.iter().map(outline).collect()
    }

    /// The sequences that the productions of the items have for the constituents that were asked for.
    /// Equal sequences of a constituent have the same dot.
    pub fn answers(&self, chart: &Chart, kernel: &[Item], asked: &[u32]) -> Vec<&'a [u32]> {
        let category = |constituent: u32| self.machine.constituents[constituent as usize].category;
        let of_item = |item: &Item| {
            let (of_goal, production) = (category(chart.constituent(item.goal)), item.production);
            let concerning = asked.iter().filter(move |&&other| category(other) == of_goal);
            concerning.map(move |&other| self.machine.starts(other, production))
        };
        kernel.iter().flat_map(of_item).collect()
    }
}

/// The members with equal keys, in the order in which they come.
pub fn grouped<T, Key: Hash + Eq>(members: Vec<T>, key: impl Fn(&T) -> Key) -> Vec<Vec<T>> {
    let mut groups = IndexMap::<_, Vec<_>, FxBuildHasher>::default();
    members.into_iter().for_each(|member| groups.entry(key(&member)).or_default().push(member));
    groups.into_values().collect()
}
