//! What a learnt weight can ask about a word.

use rangeguide_runtime::base::ids::TokenId;
use rangeguide_runtime::input::lattice::Lattice;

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
}

impl Clue {
    pub const ALL: [Self; 6] =
        [Self::Word, Self::Ending, Self::Letter, Self::Shape, Self::Previous, Self::Next];

    pub fn name(self) -> &'static str {
        match self {
            Self::Word => "word",
            Self::Ending => "ending",
            Self::Letter => "letter",
            Self::Shape => "shape",
            Self::Previous => "previous",
            Self::Next => "next",
        }
    }

    /// `None` for a neighbour in a DAG that differs from path to path.
    pub fn value(self, lattice: &Lattice, id: TokenId) -> Option<String> {
        let (token, tokens) = (lattice.token(id), lattice.tokens());
        let last_letters = |count: usize| {
            let start = token.word.char_indices().nth_back(count - 1).map_or(0, |(at, _)| at);
            token.word[start..].to_lowercase()
        };
        let starting_at = |position| tokens.partition_point(|other| other.from < position);
        match self {
            Self::Word => Some(token.word.to_lowercase()),
            Self::Ending => Some(last_letters(3)),
            Self::Letter => Some(last_letters(1)),
            Self::Shape => Some(shape(&token.word, token.from == 0)),
            Self::Previous => {
                // Where each token spans one position, only those just before can end here.
                let nearest = if lattice.is_chain() { id.index().saturating_sub(1) } else { 0 };
                let earlier = tokens[nearest..id.index()].iter();
                only(earlier.filter(|other| other.to == token.from).map(|other| &other.word))
            }
            Self::Next => {
                let later = &tokens[starting_at(token.to)..starting_at(token.to + 1)];
                only(later.iter().map(|other| &other.word))
            }
        }
    }
}

fn only<'a>(mut words: impl Iterator<Item = &'a String>) -> Option<String> {
    let Some(first) = words.next() else { return Some(String::new()) };
    words.all(|word| word == first).then(|| first.to_lowercase())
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
