//! Writes the answer for one input.

use crate::{ForestFormat, Semantics, Sentence, Statistics, Status, Tree};
use clap::ValueEnum;
use serde_json::{Value, json};

use crate::cli::inputs::Line;

/// The width of pictures that go to a file or a pipe.
const DEFAULT_COLUMNS: usize = 160;
/// A longer input is cut short in the line that repeats it.
const MOST_CHARACTERS_REPEATED: usize = 400;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum OutputFormat {
    /// Drawn trees, for people
    Text,
    /// One object for each input
    Json,
    /// One tree a line, in Penn brackets
    #[value(alias = "brackets")]
    Penn,
    /// The dependencies of a TAG derivation
    Conllu,
    /// One picture for each tree
    Svg,
    /// For the LaTeX package `forest`
    Latex,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum WhichTree {
    Derived,
    /// With Gorn addresses
    Derivation,
}

pub struct Answer {
    pub id: usize,
    pub sentence: Sentence,
    pub status: Status,
    pub message: Option<String>,
    pub derivations: Option<String>,
    /// As the format writes them.
    pub trees: Vec<String>,
    derived: Vec<String>,
    semantics: Vec<Vec<Value>>,
    pub forest: Option<String>,
    pub statistics: Statistics,
}

impl Answer {
    /// For a line that could not be read.
    pub fn new(line: &Line) -> Self {
        Self {
            id: line.id,
            sentence: Sentence::default(),
            status: Status::Error,
            message: None,
            derivations: None,
            trees: Vec::new(),
            derived: Vec::new(),
            semantics: Vec::new(),
            forest: None,
            statistics: Statistics::default(),
        }
    }

    fn verdict(&self) -> String {
        match (&self.message, self.derivations.as_deref()) {
            (Some(message), _) => format!("{}: {message}", self.status),
            (None, Some("1")) => format!("{}, 1 derivation", self.status),
            (None, Some("infinite")) => {
                format!("{}, an infinite number of derivations", self.status)
            }
            (None, Some(count)) => format!("{}, {count} derivations", self.status),
            (None, None) => self.status.to_string(),
        }
    }
}

pub fn columns(is_for_file: bool) -> usize {
    terminal_size::terminal_size_of(std::io::stdout())
        .filter(|_| !is_for_file)
        .map_or(DEFAULT_COLUMNS, |(width, _)| width.0.into())
}

#[derive(Clone, Copy)]
pub struct Style {
    pub format: OutputFormat,
    pub forest: Option<ForestFormat>,
    pub tree: WhichTree,
    pub show_features: bool,
    pub columns: usize,
}

impl Style {
    /// Whether the output is for another program, and has no place for a status.
    fn is_bare(self) -> bool {
        self.format != OutputFormat::Json
            && (self.format != OutputFormat::Text || self.forest.is_some())
    }

    pub fn add_tree(self, tree: Tree, answer: &mut Answer) {
        let tree = if self.show_features { tree.with_features() } else { tree };
        let root = || {
            tree.derived()
                .filter(|_| self.tree == WhichTree::Derived)
                .unwrap_or_else(|| tree.derivation())
        };
        answer.trees.push(match self.format {
            OutputFormat::Text => tree.draw(self.columns),
            OutputFormat::Penn => root().to_string(),
            OutputFormat::Svg => root().to_svg(),
            OutputFormat::Latex => root().to_latex(),
            OutputFormat::Conllu => tree.to_conllu().unwrap_or_default(),
            OutputFormat::Json => {
                let object = |one: Semantics| json!({"tree": one.tree, "words": one.words, "markup": one.markup});
                answer.derived.extend(tree.derived().map(|root| root.to_string()));
                answer.semantics.push(tree.semantics().into_iter().map(object).collect());
                tree.to_string()
            }
        });
    }

    /// What has to go to standard error instead.
    pub fn aside(self, answer: &Answer) -> Option<String> {
        let has_news = answer.message.is_some() || answer.derivations.is_some();
        (self.is_bare() && has_news).then(|| format!("{}: {}", answer.id, answer.verdict()))
    }

    pub fn write(self, answer: Answer) -> String {
        match self.format {
            OutputFormat::Json => self.as_json(answer),
            OutputFormat::Text if self.is_bare() => {
                answer.forest.map_or(String::new(), |forest| format!("{}\n", forest.trim_end()))
            }
            OutputFormat::Text => for_people(&answer),
            OutputFormat::Conllu => as_conllu(&answer),
            // An empty line keeps the output in step with the input.
            OutputFormat::Penn => answer.trees.join("\n") + "\n",
            OutputFormat::Svg | OutputFormat::Latex => {
                answer.trees.iter().map(|tree| format!("{tree}\n")).collect()
            }
        }
    }

    fn as_json(self, answer: Answer) -> String {
        let Statistics { lexer, guide, engine, features, total, .. } = answer.statistics;
        let times =
            [("lexer", lexer), ("guide", guide), ("engine", engine + features), ("total", total)];
        let has_semantics = answer.semantics.iter().any(|of_tree| !of_tree.is_empty());
        let fields = [
            ("id", json!(answer.id)),
            ("tokens", answer.sentence.tokens().collect()),
            ("status", json!(answer.status.to_string())),
            ("message", answer.message.into()),
            ("derivations", answer.derivations.into()),
            ("trees", answer.trees.into()),
            ("derived", Some(answer.derived).filter(|trees| !trees.is_empty()).into()),
            ("semantics", has_semantics.then_some(answer.semantics).into()),
            ("seconds", times.into_iter().map(|(name, time)| (name, time.as_secs_f64())).collect()),
        ];
        let present = fields.into_iter().filter(|(_, value)| !value.is_null());
        let mut members: Vec<String> =
            present.map(|(name, value)| format!("\"{name}\":{value}")).collect();
        // A forest in JSON is written already, and too large to be read again.
        let is_json = self.forest == Some(ForestFormat::Json);
        let forest =
            answer.forest.map(|text| if is_json { text } else { Value::from(text).to_string() });
        members.extend(forest.map(|forest| format!("\"forest\":{forest}")));
        format!("{{{}}}\n", members.join(","))
    }
}

/// An input without a tree keeps its words, with no heads.
fn as_conllu(answer: &Answer) -> String {
    let words: Vec<String> =
        answer.sentence.tokens().map(|word| word.replace(['\t', '\n'], " ")).collect();
    let header = |id: String| format!("# sent_id = {id}\n# text = {}\n", words.join(" "));
    match &answer.trees[..] {
        [] if words.is_empty() => String::new(),
        [] => {
            let lines: String = words
                .iter()
                .zip(1..)
                .map(|(word, id)| format!("{id}\t{word}{}\n", "\t_".repeat(8)))
                .collect();
            format!("{}# status = {}\n{lines}\n", header(answer.id.to_string()), answer.status)
        }
        [only] => format!("{}{only}\n", header(answer.id.to_string())),
        trees => trees
            .iter()
            .zip(1..)
            .map(|(lines, number)| {
                format!("{}{lines}\n", header(format!("{}.{number}", answer.id)))
            })
            .collect(),
    }
}

fn for_people(answer: &Answer) -> String {
    let mut words = answer.sentence.tokens().collect::<Vec<_>>().join(" ");
    if let Some((cut, _)) = words.char_indices().nth(MOST_CHARACTERS_REPEATED) {
        words.replace_range(cut.., " …");
    }
    let mut text = format!("{}: {words}\n{}\n", answer.id, answer.verdict());
    for (picture, number) in answer.trees.iter().zip(1..) {
        let title = if answer.trees.len() > 1 { format!("tree {number}\n") } else { String::new() };
        text += &format!("\n{title}{picture}\n");
    }
    text + "\n"
}
