//! Counts what a reader drops or cannot match, so that each kind makes one warning.

use rustc_hash::FxHashSet;

use rangeguide_text::diagnostics::Diagnostic;
use rangeguide_text::source::Place;

const MOST_NAMES_SHOWN: usize = 5;

#[derive(Default)]
pub struct Tally {
    /// Distinct, and in the order in which they came.
    names: Vec<String>,
    known_names: FxHashSet<String>,
    places: FxHashSet<PlaceKey>,
    first: Option<Place>,
}

/// Equal for places that start at the same byte of the same source.
pub type PlaceKey = usize;

pub fn key_of(place: &Place) -> PlaceKey {
    place.source.text.as_ptr().addr() + place.range.start
}

impl Tally {
    /// Counts once for each place.
    pub fn add(&mut self, name: &str, place: &Place) {
        self.first.get_or_insert_with(|| place.clone());
        self.places.insert(key_of(place));
        self.add_name(name);
    }

    /// Counts once for each name.
    pub fn add_distinct(&mut self, name: &str, place: &Place) {
        self.first.get_or_insert_with(|| place.clone());
        self.add_name(name);
    }

    fn add_name(&mut self, name: &str) {
        if !self.known_names.contains(name) {
            self.known_names.insert(name.into());
            self.names.push(name.into());
        }
    }

    pub fn first_name(&self) -> Option<&str> {
        self.names.first().map(String::as_str)
    }

    /// Such as ``2 entries select no tree: `go`, `see` ``, at the place of the first.
    pub fn warning(&self, singular: &str, plural: &str) -> Option<Diagnostic> {
        let place = self.first.clone()?;
        let count = self.places.len().max(self.names.len());
        let what = if count == 1 { singular } else { plural };
        let shown = self.names.iter().take(MOST_NAMES_SHOWN).map(|name| format!("`{name}`"));
        let rest = (self.names.len() > MOST_NAMES_SHOWN).then(|| "…".to_owned());
        let names = shown.chain(rest).collect::<Vec<_>>().join(", ");
        Some(Diagnostic::warning(format!("{count} {what}: {names}")).at(place))
    }
}
