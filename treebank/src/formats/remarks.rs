//! What a reader had to guess or to leave out. Each kind gets one warning a file, with a count.

use std::collections::BTreeMap;

const MOST_CHARACTERS_SHOWN: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Remark {
    BracketInWord,
    Lemma,
    WordWithSpace,
    WordInBrackets,
    WordWithoutTag,
    PhraseWithoutWord,
    PhraseWithoutLabel,
    EdgeBetweenWords,
}

/// The first case of a kind, and how many there are.
struct Cases {
    line: usize,
    example: String,
    count: usize,
}

#[derive(Default)]
pub struct Remarks(BTreeMap<Remark, Cases>);

impl Remark {
    fn explain(self, example: &str) -> String {
        match self {
            Self::BracketInWord => {
                format!("`{example}` is read as a word, since only then do the brackets balance")
            }
            Self::Lemma => format!("`{example}` is read as a word and its lemma"),
            Self::WordWithSpace => format!("`{example}` is read as one word"),
            Self::WordInBrackets => format!("`({example})` is read as a word"),
            Self::WordWithoutTag => format!("the word `{example}` has no tag"),
            Self::PhraseWithoutWord => format!("the node `{example}` has no word, and is left out"),
            Self::PhraseWithoutLabel => "a phrase has no label".into(),
            Self::EdgeBetweenWords => {
                format!("the secondary edge to `{example}` joins two words, and is left out")
            }
        }
    }
}

impl Remarks {
    pub fn add(&mut self, remark: Remark, line: usize, example: &str) {
        let first = || {
            let example = example.chars().take(MOST_CHARACTERS_SHOWN).collect();
            Cases { line, example, count: 0 }
        };
        self.0.entry(remark).or_insert_with(first).count += 1;
    }

    pub fn take_warnings(&mut self, file: &str) -> Vec<String> {
        let warning = |(remark, Cases { line, example, count }): (Remark, Cases)| {
            let others = if count > 1 { format!(" ({count} such cases)") } else { String::new() };
            format!("{file}, line {line}: {}{others}", remark.explain(&example))
        };
        std::mem::take(&mut self.0).into_iter().map(warning).collect()
    }
}
