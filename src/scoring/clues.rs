//! What a learnt weight can ask about a word.

use std::collections::BTreeSet;

use rangeguide_runtime::base::ids::TokenId;
use rangeguide_runtime::input::lattice::{Lattice, Token};
use rangeguide_runtime::model::Model;
use rangeguide_runtime::model::lexicon::Origin;

/// A weight with a clue counts only at the words for which the clue has a given value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Clue {
    /// The word in lower case.
    Word,
    /// Its last three letters.
    Ending,
    /// Its last letter.
    Letter,
    /// Whether it has capitals, digits or hyphens.
    Shape,
    /// The word before it in lower case, or nothing at the start.
    Previous,
    /// The word after it in lower case, or nothing at the end.
    Next,
    /// The categories that the lexicon of a TAG gives it.
    Class,
    /// The same for the word before it.
    PreviousClass,
    /// The same for the word after it.
    NextClass,
}

impl Clue {
    pub const ALL: [Self; 9] = [
        Self::Word,
        Self::Ending,
        Self::Letter,
        Self::Shape,
        Self::Previous,
        Self::Next,
        Self::Class,
        Self::PreviousClass,
        Self::NextClass,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Word => "word",
            Self::Ending => "ending",
            Self::Letter => "letter",
            Self::Shape => "shape",
            Self::Previous => "previous",
            Self::Next => "next",
            Self::Class => "class",
            Self::PreviousClass => "previous-class",
            Self::NextClass => "next-class",
        }
    }

    /// `None` for a neighbour in a DAG that differs from path to path, and for a class without a TAG.
    pub fn value(self, model: Option<&Model>, lattice: &Lattice, id: TokenId) -> Option<String> {
        let token = match self {
            Self::Previous | Self::PreviousClass => only(before(lattice, id))?,
            Self::Next | Self::NextClass => only(after(lattice, id))?,
            _ => Some(lattice.token(id)),
        };
        let Some(token) = token else { return Some(String::new()) };
        let last_letters = |count: usize| {
            let start = token.word.char_indices().nth_back(count - 1).map_or(0, |(at, _)| at);
            token.word[start..].to_lowercase()
        };
        Some(match self {
            Self::Word | Self::Previous | Self::Next => token.word.to_lowercase(),
            Self::Ending => last_letters(3),
            Self::Letter => last_letters(1),
            Self::Shape => shape(&token.word, token.from == 0),
            Self::Class | Self::PreviousClass | Self::NextClass => class(model?, token)?,
        })
    }
}

fn before(lattice: &Lattice, id: TokenId) -> impl Iterator<Item = &Token> {
    let nearest = if lattice.is_chain() { id.index().saturating_sub(1) } else { 0 };
    let earlier = lattice.tokens()[nearest..id.index()].iter();
    earlier.filter(move |other| other.to == lattice.token(id).from)
}

fn after(lattice: &Lattice, id: TokenId) -> impl Iterator<Item = &Token> {
    let (tokens, end) = (lattice.tokens(), lattice.token(id).to);
    tokens[tokens.partition_point(|other| other.from < end)..]
        .iter()
        .take_while(move |it| it.from == end)
}

/// `None` if their words differ, and `Some(None)` if there are no tokens.
fn only<'a>(mut tokens: impl Iterator<Item = &'a Token>) -> Option<Option<&'a Token>> {
    let Some(first) = tokens.next() else { return Some(None) };
    tokens.all(|token| token.word == first.word).then_some(Some(first))
}

/// Such as `N V` for "walk", or `?` for a word that the lexicon lacks.
fn class(model: &Model, token: &Token) -> Option<String> {
    let (tag, lexicon) = model.tag().zip(model.lexicon())?;
    let untagged = Token { word: token.word.clone(), from: token.from, ..Token::default() };
    let listed =
        lexicon.readings_for(&untagged).filter(|it| it.leads && it.origin != Origin::Guessed);
    let categories =
        listed.filter_map(|it| lexicon.category(lexicon.preterminals(it, None).next()?));
    let labels: BTreeSet<&str> = categories.map(|label| &tag.labels[label as usize][..]).collect();
    Some(if labels.is_empty() { "?".into() } else { Vec::from_iter(labels).join(" ") })
}

/// Such as `Aa` for "Paris", `A-9` for "B-52", and `^Aa` for a first word, whose capital says little.
fn shape(word: &str, is_first: bool) -> String {
    const LONGEST: usize = 4;
    let class = |letter: char| match letter {
        _ if letter.is_uppercase() => 'A',
        _ if letter.is_alphabetic() => 'a',
        _ if letter.is_numeric() => '9',
        other => other,
    };
    let mut classes: Vec<char> = word.chars().map(class).collect();
    classes.dedup();
    is_first.then_some('^').into_iter().chain(classes.into_iter().take(LONGEST)).collect()
}
