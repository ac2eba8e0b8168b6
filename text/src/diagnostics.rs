//! Errors and warnings that show their place.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::place::Place;

/// Past so many, more of them tell nothing new.
pub const MOST_WARNINGS_SHOWN: usize = 20;
pub const MOST_ERRORS_SHOWN: usize = 200;
const LONGEST_LINE_SHOWN: usize = 10_000;
/// Comparing two names takes the product of their lengths.
const LONGEST_NAME_COMPARED: usize = 100;
/// For each error, of which a large grammar may have very many.
const MOST_NAMES_COMPARED: usize = 3000;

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
        match nearest(name, known.into_iter().take(MOST_NAMES_COMPARED)) {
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
    let name_letters = letters(&lower);
    for other in known {
        if other == name || other.chars().count().abs_diff(length) > most {
            continue;
        }
        // Each letter that only one of them has takes a slip, which rules out most of a lexicon.
        let others = letters(other);
        let lacking =
            (name_letters & !others).count_ones().max((others & !name_letters).count_ones());
        if other.is_ascii() && lacking as usize > most {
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

/// A bit for each, which some share.
fn letters(name: &str) -> u64 {
    name.chars().fold(0, |bits, letter| bits | 1 << (u32::from(letter.to_ascii_lowercase()) % 64))
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = if self.is_error { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(&self.message));
        if let Some(place) = &self.place {
            let mut line = place.line_range();
            // Rendering takes time for every character, though it shows only those near the place.
            let text = &place.source.text;
            let end = (place.range.start + LONGEST_LINE_SHOWN..line.end)
                .find(|&at| text.is_char_boundary(at));
            line.end = end.unwrap_or(line.end);
            if place.range.start - line.start > LONGEST_LINE_SHOWN {
                let column = text[line.start..place.range.start].chars().count() + 1;
                let origin =
                    Origin::path(&place.source.name).line(place.line()).char_column(column);
                let hint = self.hint.as_ref().map(|hint| Level::HELP.message(hint));
                let group = group.element(origin).elements(hint);
                return out.write_str(&Renderer::plain().render(&[group]));
            }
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

    pub fn to_vec(&self) -> Vec<Diagnostic> {
        self.0.clone()
    }

    /// Adds the errors of one part of a grammar to those of the others.
    pub fn gather<T>(errors: &mut Vec<Diagnostic>, part: Result<T, impl Into<Self>>) -> Option<T> {
        part.map_err(|failure| errors.extend(failure.into().0)).ok()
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
    let has_errors = diagnostics.iter().any(|diagnostic| diagnostic.is_error);
    let most = if has_errors { MOST_ERRORS_SHOWN } else { MOST_WARNINGS_SHOWN };
    let mut shown: Vec<String> = diagnostics.iter().take(most).map(ToString::to_string).collect();
    if diagnostics.len() > most {
        shown.push(format!("… and {} more", diagnostics.len() - most));
    }
    shown
}

/// The first errors, and a last one if there are too many to go on. Each takes memory, and finding
/// its line a pass over the text.
pub fn up_to_limit(errors: impl IntoIterator<Item = Diagnostic>) -> Vec<Diagnostic> {
    let mut errors: Vec<Diagnostic> = errors.into_iter().take(MOST_ERRORS_SHOWN).collect();
    if let Some(last) = errors.get_mut(MOST_ERRORS_SHOWN - 1) {
        *last = Diagnostic::error("there are too many errors, and the rest is not checked");
    }
    errors
}
