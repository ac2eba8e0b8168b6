//! The weights that are to be learnt, each under a number.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::scoring::clues::Clue;
use crate::scoring::subjects::{Rules, Subject};

/// A subject, and perhaps a clue with the number of its value.
pub type Feature = (Subject, Option<(Clue, u32)>);

#[derive(Default)]
pub struct Features {
    all: IndexSet<Feature, FxBuildHasher>,
    values: IndexSet<String, FxBuildHasher>,
}

impl Features {
    pub fn value_number(&mut self, value: String) -> u32 {
        self.values.insert_full(value).0 as u32
    }

    pub fn value(&self, number: u32) -> &str {
        &self.values[number as usize]
    }

    pub fn number(&mut self, feature: Feature) -> u32 {
        self.all.insert_full(feature).0 as u32
    }

    /// Takes in those of one sentence, and returns the number that each has here.
    pub fn absorb(&mut self, other: Self) -> Vec<u32> {
        let values: Vec<u32> = other.values.into_iter().map(|it| self.value_number(it)).collect();
        let renumbered = |(clue, value): (Clue, u32)| (clue, values[value as usize]);
        let features = other.all.into_iter();
        features
            .map(|(subject, condition)| self.number((subject, condition.map(renumbered))))
            .collect()
    }

    /// In the order of their numbers.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Feature> + '_ {
        self.all.iter().copied()
    }

    /// With the numbers that a learner keeps for each.
    pub fn bytes(&self) -> usize {
        (size_of::<Feature>() + 8 * size_of::<f64>()) * self.all.len()
    }

    /// Its key in [`Weights`](crate::Weights).
    pub fn key(&self, rules: Rules<'_>, (subject, condition): Feature) -> Vec<String> {
        let condition =
            condition.map(|(clue, value)| [clue.name(), self.value(value)].map(Into::into));
        rules.name(subject).into_iter().chain(condition.into_iter().flatten()).collect()
    }
}
