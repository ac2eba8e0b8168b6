//! All that is known about one input, ready to be written.

use crate::cli::inputs::Line;
use crate::treebank::Entry;
use crate::{Marginals, Semantics, Sentence, Statistics, Status};

pub struct Answer<'a> {
    pub line: &'a Line,
    pub sentence: Sentence,
    pub status: Status,
    pub message: Option<String>,
    pub derivations: Option<String>,
    pub logprob: Option<f64>,
    /// Whether a limit or a beam has left open if the first tree is the best.
    pub is_unproven: bool,
    pub inside: Option<f64>,
    pub marginals: Option<Marginals>,
    /// Of each tree, if the grammar has weights.
    pub logprobs: Vec<f64>,
    /// As the format writes them, unless it is one of treebanks.
    pub trees: Vec<String>,
    pub entries: Vec<Entry>,
    pub is_fallback: bool,
    pub derived: Vec<String>,
    /// Those of the root of each tree of a context-free grammar.
    pub features: Vec<String>,
    pub semantics: Vec<Vec<Semantics>>,
    /// Of each tree, and null for one that has none.
    pub frames: Vec<serde_json::Value>,
    /// For each tree and each language, the sentence or what the language lacks for it.
    pub translations: Vec<Vec<Result<String, String>>>,
    pub forest: Option<String>,
    pub statistics: Statistics,
}

impl<'a> Answer<'a> {
    /// For a line that could not be read.
    pub fn new(line: &'a Line) -> Self {
        Self {
            line,
            sentence: Sentence::default(),
            status: Status::Error,
            message: None,
            derivations: None,
            logprob: None,
            is_unproven: false,
            inside: None,
            marginals: None,
            logprobs: Vec::new(),
            trees: Vec::new(),
            entries: Vec::new(),
            is_fallback: false,
            derived: Vec::new(),
            features: Vec::new(),
            semantics: Vec::new(),
            frames: Vec::new(),
            translations: Vec::new(),
            forest: None,
            statistics: Statistics::default(),
        }
    }

    pub fn is_without_trees(&self) -> bool {
        self.trees.is_empty() && self.entries.is_empty()
    }

    /// Drops what is known of any later tree.
    pub fn keep_trees(&mut self, count: usize) {
        self.logprobs.truncate(count);
        self.trees.truncate(count);
        self.entries.truncate(count);
        self.derived.truncate(count);
        self.semantics.truncate(count);
        self.frames.truncate(count);
        self.translations.truncate(count);
    }

    /// Roughly, with the copies that are made on its way out.
    pub fn bytes_of_last_tree(&self) -> usize {
        const COPIES: usize = 4;
        const BYTES_PER_NODE: usize = 400;
        let translations = self.translations.last().into_iter().flatten().flatten();
        let texts = self.trees.last().into_iter().chain(self.derived.last()).chain(translations);
        let markup =
            self.semantics.last().into_iter().flatten().flat_map(|of_tree| &of_tree.markup);
        let nodes = self.entries.last().map_or(1, |entry| entry.tree().nodes.len());
        COPIES * texts.chain(markup).map(String::len).sum::<usize>() + BYTES_PER_NODE * nodes
    }

    pub fn verdict(&self, shows_statistics: bool) -> String {
        let scores = [("logprob", self.logprob), ("inside", self.inside)].into_iter();
        let scores: String =
            scores.filter_map(|(name, score)| Some(format!(", {name} {:.4}", score?))).collect();
        let is_accepted = self.status == Status::Accepted;
        let doubt = self.message.as_ref().filter(|_| is_accepted).map(|doubt| format!(", {doubt}"));
        let verdict = match (&self.message, self.derivations.as_deref()) {
            (Some(message), _) if !is_accepted => format!("{}: {message}", self.status),
            (_, Some("1")) => format!("{}, 1 derivation", self.status),
            (_, Some("infinite")) => {
                format!("{}, an infinite number of derivations", self.status)
            }
            (_, Some(count)) => format!("{}, {count} derivations", self.status),
            (_, None) => self.status.to_string(),
        };
        let Statistics { route, reason, level, items_visited, items_kept, steps, .. } =
            self.statistics;
        let statistics = shows_statistics.then(|| {
            let why = (!reason.is_empty()).then(|| format!("\nengine {route}, because {reason}"));
            format!(
                "\nguide {level}, {items_visited} items visited, {items_kept} kept, {steps} steps{}",
                why.unwrap_or_default()
            )
        });
        verdict + &scores + &doubt.unwrap_or_default() + &statistics.unwrap_or_default()
    }
}
