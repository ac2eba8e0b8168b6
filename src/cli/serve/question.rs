//! What the page may ask. No field is ever taken for the name of a file.

use serde::{Deserialize, Serialize};

#[derive(Deserialize, Serialize)]
pub struct Question {
    pub about: Topic,
    pub grammar: Choice,
    /// The concrete syntax of a GF grammar.
    pub language: Option<String>,
    #[serde(default)]
    pub sentence: String,
    /// A value of `--input`. Without one, the sentence is words.
    pub input: Option<String>,
    pub features: Option<bool>,
    #[serde(default)]
    pub shows_features: bool,
    /// Which tree to draw, from 0.
    #[serde(default)]
    pub tree: usize,
    /// Which of a word's elementary trees or families to draw.
    pub name: Option<String>,
}

#[derive(Clone, Copy, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Topic {
    Grammar,
    /// The extension under which to save its text, which need not compile.
    File,
    Next,
    Tree,
    Chart,
    /// The entries of the word that stands for the sentence.
    Word,
}

#[derive(Clone, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Choice {
    /// The grammar of the command line, as it was compiled at the start.
    Served,
    /// A new text for that grammar, to be read with the command line's options.
    Edited(String),
    Text(String),
}
