//! Finds the features and values that stand only once in a grammar, which are often misspelled.

use rustc_hash::FxHashMap;

use super::tally::{Tally, key_of};
use rangeguide_text::diagnostics::Diagnostic;
use rangeguide_text::source::Place;

/// The places where names of one kind are written.
#[derive(Default)]
pub struct Mentions {
    /// Each name with its place, as long as it has only one.
    names: Vec<(String, Option<Place>)>,
    numbers: FxHashMap<String, usize>,
}

impl Mentions {
    /// A text that is read many times, such as a template, still has one place.
    pub fn add(&mut self, name: &str, place: impl FnOnce() -> Place) {
        match self.numbers.get(name) {
            Some(&number) => {
                self.names[number].1.take_if(|first| key_of(first) != key_of(&place()));
            }
            None => {
                self.numbers.insert(name.into(), self.names.len());
                self.names.push((name.into(), Some(place())));
            }
        }
    }

    /// `kind` is `feature` or `value`.
    pub fn warning(&self, kind: &str) -> Option<Diagnostic> {
        let mut single = Tally::default();
        for (name, place) in &self.names {
            place.iter().for_each(|place| single.add_distinct(name, place));
        }
        let repeated = self.names.iter().filter(|(_, place)| place.is_none());
        let warning = single
            .warning(&format!("{kind} stands only once"), &format!("{kind}s stand only once"))?;
        Some(warning.suggest(single.first_name()?, repeated.map(|(name, _)| name.as_str())))
    }
}
