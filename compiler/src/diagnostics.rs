//! Errors and warnings that show their place.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::source::Place;

/// Past so many errors, more of them tell nothing new.
const MOST_SHOWN: usize = 20;
/// Comparing two names takes the product of their lengths.
const LONGEST_NAME_COMPARED: usize = 100;

#[derive(Clone, Debug)]
pub struct Diagnostic {
    is_error: bool,
    message: String,
    place: Option<Place>,
    /// Stands under the place: the way out, or what it clashes with.
    hint: Option<String>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self { is_error: true, message: message.into(), place: None, hint: None }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self { is_error: false, ..Self::error(message) }
    }

    pub fn at(self, place: impl Into<Option<Place>>) -> Self {
        Self { place: place.into(), ..self }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    /// Hints at the known name that is nearest to a misspelled one, if any is near.
    pub fn suggest<'a>(self, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        match nearest(name, known) {
            Some(nearest) => self.hint(format!("did you mean `{nearest}`?")),
            None => self,
        }
    }
}

pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    all_nearest(name, known).first().copied()
}

/// The names that the fewest slips of the finger turn into this one, in order, if any is near.
pub fn all_nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let (lower, length) = (name.to_lowercase(), name.chars().count());
    if length == 0 || length > LONGEST_NAME_COMPARED {
        return Vec::new();
    }
    let (mut most, mut nearest) = (length.div_ceil(3).min(length - 1), Vec::new());
    for other in known {
        if other == name || other.chars().count().abs_diff(length) > most {
            continue;
        }
        let distance = strsim::osa_distance(&lower, &other.to_lowercase());
        if distance < most {
            (most, nearest) = (distance, Vec::new());
        }
        nearest.extend((distance == most).then_some(other));
    }
    nearest.sort_unstable();
    nearest.dedup();
    nearest
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = if self.is_error { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(&self.message));
        if let Some(place) = &self.place {
            let line = place.line_range();
            let span = place.range.start - line.start..place.range.end.min(line.end) - line.start;
            let snippet = Snippet::source(&place.source.text[line])
                .path(&place.source.name)
                .line_start(place.line())
                .annotation(AnnotationKind::Primary.span(span).label(self.hint.as_deref()));
            group = group.element(snippet);
        } else if let Some(hint) = &self.hint {
            group = group.element(Level::HELP.message(hint));
        }
        out.write_str(&Renderer::plain().render(&[group]))
    }
}

/// One or more errors.
#[derive(Clone, Debug)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    /// An error, unless the list is empty.
    pub fn unless_empty(errors: Vec<Diagnostic>) -> Result<(), Self> {
        if errors.is_empty() { Ok(()) } else { Err(Self(errors)) }
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(error: Diagnostic) -> Self {
        Self(vec![error])
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&render(&self.0).join("\n\n"))
    }
}

/// The first diagnostics in full, and then how many more there are.
pub fn render(diagnostics: &[Diagnostic]) -> Vec<String> {
    let mut shown: Vec<String> =
        diagnostics.iter().take(MOST_SHOWN).map(ToString::to_string).collect();
    if diagnostics.len() > MOST_SHOWN {
        shown.push(format!("… and {} more", diagnostics.len() - MOST_SHOWN));
    }
    shown
}
