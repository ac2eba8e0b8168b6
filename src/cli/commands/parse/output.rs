//! Writes the answer for one input.

use std::cell::OnceCell;

use super::answer::Answer;
use super::format::{OutputFormat, WhichTree};
use super::json;
use crate::cli::outcome::shown;
use crate::tree::{conllu_field, printable};
use crate::treebank::{Entry, Format};
use crate::{ForestFormat, Marginals, Tree};

/// The width of pictures that go to a file or a pipe.
const DEFAULT_COLUMNS: usize = 160;
/// A longer input is cut short in the line that repeats it.
const MOST_CHARACTERS_REPEATED: usize = 400;

pub fn columns(is_for_file: bool) -> usize {
    terminal_size::terminal_size_of(std::io::stdout())
        .filter(|_| !is_for_file)
        .map_or(DEFAULT_COLUMNS, |(width, _)| width.0.into())
}

#[derive(Clone)]
pub struct Style {
    pub format: OutputFormat,
    pub forest: Option<ForestFormat>,
    pub tree: WhichTree,
    pub show_features: bool,
    pub show_statistics: bool,
    /// The language to translate into.
    pub targets: Vec<String>,
    /// Whether the grammar was read off a treebank.
    pub is_treebank: bool,
    pub columns: usize,
}

impl Style {
    /// Whether the output is for another program, and has no place for a status.
    fn is_bare(&self) -> bool {
        self.format.holds_trees_alone()
            || self.format == OutputFormat::Text && self.forest.is_some()
    }

    /// Whether several derivations may be shown as the same tree.
    pub fn shows_treebank_trees(&self) -> bool {
        self.is_treebank && (self.tree == WhichTree::Derived || !self.format.has_choice_of_tree())
    }

    /// The format, if the trees are written as those of a treebank.
    fn treebank_format(&self) -> Option<Format> {
        let is_also_for_others = matches!(self.format, OutputFormat::Penn | OutputFormat::Conllu);
        self.format.of_treebank().filter(|_| !is_also_for_others || self.shows_treebank_trees())
    }

    pub fn add_tree(&self, tree: Tree, answer: &mut Answer) {
        if self.treebank_format().is_some() {
            return answer.entries.extend(tree.to_entry());
        }
        let tree = if self.show_features { tree.with_features() } else { tree };
        let frame = OnceCell::new();
        let root = || match self.tree {
            WhichTree::Frame => frame.get_or_init(|| tree.frame().unwrap_or_default()).root(),
            WhichTree::Derived if self.is_treebank || self.format == OutputFormat::Svg => {
                tree.picture()
            }
            WhichTree::Derived => tree.with_plain_labels(),
            WhichTree::Derivation => tree.derivation(),
        };
        answer.trees.push(match self.format {
            OutputFormat::Text => tree.draw(self.columns),
            OutputFormat::Svg => root().to_svg(),
            OutputFormat::Latex => root().to_latex(),
            OutputFormat::Conllu => tree.to_conllu().unwrap_or_default(),
            OutputFormat::Json => {
                let has_features = tree.is_of_fcfg() && self.show_features;
                let derived = tree.derived().or_else(|| tree.is_of_fcfg().then(|| tree.picture()));
                answer.derived.extend(derived.map(|root| root.to_string()));
                let features = has_features.then(|| tree.picture().features().unwrap_or("[]"));
                answer.features.extend(features.map(String::from));
                answer.semantics.push(tree.semantics());
                answer.frames.push(tree.frame().map(|frame| frame.json()).into());
                tree.to_string()
            }
            OutputFormat::Penn
            | OutputFormat::Discbracket
            | OutputFormat::Export
            | OutputFormat::Export3 => root().to_string(),
        });
    }

    /// Where trees are to be scored, one keeps the output in step with the input.
    pub fn add_fallback(&self, fallback: impl FnOnce(&Answer) -> Entry, answer: &mut Answer) {
        if self.treebank_format().is_some() {
            answer.entries.push(fallback(answer));
        } else if self.is_treebank && self.format == OutputFormat::Json {
            answer.trees.push(fallback(answer).to_string());
        }
        answer.is_fallback = !answer.is_without_trees();
    }

    /// What has to go to standard error instead.
    pub fn aside(&self, answer: &Answer) -> Option<String> {
        let has_figures = answer.derivations.is_some() || answer.inside.is_some();
        let has_news = answer.message.is_some() || has_figures || self.show_statistics;
        (self.is_bare() && has_news)
            .then(|| format!("{}: {}", answer.line.id, answer.verdict(self.show_statistics)))
    }

    pub fn write(&self, answer: Answer) -> String {
        if let Some(format) = self.treebank_format() {
            return Self::as_treebank(format, answer);
        }
        match self.format {
            OutputFormat::Json => {
                json::write(answer, self.show_statistics, &self.targets, self.forest)
            }
            OutputFormat::Text if self.is_bare() => {
                answer.forest.map_or(String::new(), |forest| format!("{}\n", forest.trim_end()))
            }
            OutputFormat::Text => shown(&for_people(&answer, self)),
            OutputFormat::Conllu => as_conllu(&answer),
            // An empty line keeps the output in step with the input.
            OutputFormat::Penn => answer.trees.join("\n") + "\n",
            OutputFormat::Discbracket
            | OutputFormat::Export
            | OutputFormat::Export3
            | OutputFormat::Svg
            | OutputFormat::Latex => answer.trees.iter().map(|tree| format!("{tree}\n")).collect(),
        }
    }

    /// Each tree gets the id of its input, and all that a treebank knew of the words.
    fn as_treebank(format: Format, answer: Answer) -> String {
        let (has_several, source) = (answer.entries.len() > 1, answer.line.entry.as_deref());
        let id = source.and_then(Entry::id).map_or(answer.line.id.to_string(), Into::into);
        let write = |(rank, entry): (usize, Entry)| {
            let mut tree = entry.into_tree();
            source.into_iter().for_each(|source| tree.adopt(source.tree()));
            tree.id = if has_several { format!("{id}.{}", rank + 1) } else { id.clone() };
            tree.comments
                .extend(answer.logprobs.get(rank).map(|logprob| format!("logprob = {logprob:.6}")));
            tree.comments.extend(answer.is_unproven.then(|| "proven_best = false".into()));
            Entry::new(tree).write(format).unwrap_or_default()
        };
        answer.entries.into_iter().enumerate().map(write).collect()
    }
}

/// An input without a tree keeps its words, with no heads.
fn as_conllu(answer: &Answer) -> String {
    let words: Vec<String> = answer.sentence.tokens().map(conllu_field).collect();
    let header = |id: String| format!("# sent_id = {id}\n# text = {}\n", words.join(" "));
    match &answer.trees[..] {
        [] if words.is_empty() => String::new(),
        [] => {
            let lines: String = words
                .iter()
                .zip(1..)
                .map(|(word, id)| format!("{id}\t{word}{}\n", "\t_".repeat(8)))
                .collect();
            format!("{}# status = {}\n{lines}\n", header(answer.line.id.to_string()), answer.status)
        }
        [only] => format!("{}{only}\n", header(answer.line.id.to_string())),
        trees => trees
            .iter()
            .zip(1..)
            .map(|(lines, number)| {
                format!("{}{lines}\n", header(format!("{}.{number}", answer.line.id)))
            })
            .collect(),
    }
}

/// JSON has the marginals that are too small for this table.
fn table_of(Marginals { spans, words, rules, .. }: &Marginals, answer: &Answer) -> String {
    const LEAST_SHOWN: f64 = 0.005;
    let listed = |shares: &[(String, f64)]| {
        let shown = shares.iter().filter(|(_, share)| *share >= LEAST_SHOWN);
        Vec::from_iter(shown.map(|(name, share)| format!("{name} {share:.2}"))).join(", ")
    };
    let mut text = String::from("\n");
    for span in spans.iter().filter(|span| span.probability >= LEAST_SHOWN) {
        let ranges = Vec::from_iter(span.ranges.iter().map(|range| format!("{range:?}")));
        text += &format!("{:.2}  {}({})\n", span.probability, span.label, ranges.join(", "));
    }
    for (word, shares) in answer.sentence.tokens().zip(words).filter(|(_, all)| !all.is_empty()) {
        text += &format!("{}: {}\n", printable(word), listed(shares));
    }
    // A PMCFG has neither of those.
    if spans.is_empty() { text + &listed(rules) + "\n" } else { text }
}

fn for_people(answer: &Answer, style: &Style) -> String {
    let mut words = printable(&answer.sentence.tokens().collect::<Vec<_>>().join(" "));
    if let Some((cut, _)) = words.char_indices().nth(MOST_CHARACTERS_REPEATED) {
        words.replace_range(cut.., " …");
    }
    let mut text =
        format!("{}: {words}\n{}\n", answer.line.id, answer.verdict(style.show_statistics));
    text.extend(answer.marginals.iter().map(|marginals| table_of(marginals, answer)));
    for (picture, number) in answer.trees.iter().zip(1..) {
        let title = match answer.logprobs.get(number - 1) {
            _ if answer.trees.len() == 1 => String::new(),
            Some(logprob) => format!("tree {number}, logprob {logprob:.4}\n"),
            None => format!("tree {number}\n"),
        };
        text += &format!("\n{title}{picture}\n");
        if let Some(translations) = answer.translations.get(number - 1) {
            text.push('\n');
            for (language, words) in style.targets.iter().zip(translations) {
                text += &match words {
                    Ok(words) => format!("{language}: {words}\n"),
                    Err(lack) => format!("({lack})\n"),
                };
            }
        }
    }
    text + "\n"
}
