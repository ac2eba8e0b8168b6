//! The steps that take part in a derivation of a sentence, and what can be read off them.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::iter::Sum;

use num_bigint::BigUint;

pub type Range = (usize, usize);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Item {
    pub predicate: char,
    pub ranges: Vec<Range>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Step {
    /// Counted from 1.
    pub clause: usize,
    pub calls: Vec<Item>,
}

pub type Steps = BTreeMap<Item, BTreeSet<Step>>;

/// A number of derivations. `None` is infinite.
#[derive(Clone)]
pub struct Total(pub Option<BigUint>);

pub struct Forest {
    root: Item,
    /// Empty if the sentence is rejected.
    pub steps: Steps,
}

impl Forest {
    /// Keeps the true steps that the root reaches.
    pub(super) fn new(root: Item, mut true_steps: Steps) -> Self {
        let (mut steps, mut open) = (Steps::new(), vec![root.clone()]);
        while let Some(item) = open.pop() {
            if let Some(of_item) = true_steps.remove(&item).filter(|of_item| !of_item.is_empty()) {
                open.extend(of_item.iter().flat_map(|step| step.calls.clone()));
                steps.insert(item, of_item);
            }
        }
        Self { root, steps }
    }

    pub fn is_accepted(&self) -> bool {
        !self.steps.is_empty()
    }

    pub fn count(&self) -> Total {
        if !self.is_accepted() {
            return Total(Some(BigUint::ZERO));
        }
        Total(self.count_below(&self.root, &mut BTreeMap::new()))
    }

    /// An item is listed as infinite while it is being counted, which is right if it meets itself.
    fn count_below<'a>(
        &'a self,
        item: &'a Item,
        known: &mut BTreeMap<&'a Item, Option<BigUint>>,
    ) -> Option<BigUint> {
        if let Some(count) = known.get(item) {
            return count.clone();
        }
        known.insert(item, None);
        let product = |step: &'a Step| -> Option<BigUint> {
            step.calls.iter().map(|call| self.count_below(call, known)).product()
        };
        let count: Option<BigUint> = self.steps[item].iter().map(product).sum();
        known.insert(item, count.clone());
        count
    }

    /// All derivations in brackets, without their words. The count must be finite and above zero.
    pub fn derivations(&self) -> Vec<String> {
        self.derivations_of(&self.root)
    }

    fn derivations_of(&self, item: &Item) -> Vec<String> {
        let mut all = Vec::new();
        for step in &self.steps[item] {
            let mut begun = vec![format!("({}", item.label(step))];
            for below in step.calls.iter().map(|call| self.derivations_of(call)) {
                let extend = |left| below.iter().map(move |child| format!("{left} {child}"));
                begun = begun.into_iter().flat_map(extend).collect();
            }
            all.extend(begun.into_iter().map(|tree| tree + ")"));
        }
        all
    }
}

impl Item {
    /// Such as `A#2[0..1,3..4]`.
    pub fn label(&self, step: &Step) -> String {
        let ranges: Vec<_> = self.ranges.iter().map(|(from, to)| format!("{from}..{to}")).collect();
        format!("{}#{}[{}]", self.predicate, step.clause, ranges.join(","))
    }
}

impl Sum for Total {
    fn sum<I: Iterator<Item = Self>>(totals: I) -> Self {
        Self(totals.map(|total| total.0).sum())
    }
}

impl fmt::Display for Total {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(count) => write!(out, "{count}"),
            None => write!(out, "infinite"),
        }
    }
}
