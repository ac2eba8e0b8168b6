//! Writes the answer for one input.

use clap::ValueEnum;
use rangeguide::{ForestFormat, Sentence, Statistics, Status, Tree};
use serde_json::{Value, json};

use crate::inputs::Line;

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

#[derive(Clone, Copy)]
pub struct Style {
    format: OutputFormat,
    pub forest: Option<ForestFormat>,
    columns: usize,
}

impl Style {
    pub fn new(format: OutputFormat, forest: Option<ForestFormat>) -> Self {
        let terminal = terminal_size::terminal_size_of(std::io::stdout());
        Self {
            format,
            forest,
            columns: terminal.map_or(DEFAULT_COLUMNS, |(width, _)| width.0.into()),
        }
    }

    /// Whether the output is for another program, and has no place for a status.
    fn is_bare(self) -> bool {
        self.format == OutputFormat::Text && self.forest.is_some()
    }

    pub fn add_tree(self, tree: &Tree, answer: &mut Answer) {
        match self.format {
            OutputFormat::Text => answer.trees.push(tree.draw(self.columns)),
            OutputFormat::Json => {
                answer.trees.push(tree.to_string());
                answer.derived.extend(tree.derived().map(|root| root.to_string()));
            }
        }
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
        }
    }

    fn as_json(self, answer: Answer) -> String {
        let Statistics { lexer, guide, engine, total, .. } = answer.statistics;
        let [lexer, guide, engine, total] =
            [lexer, guide, engine, total].map(|time| time.as_secs_f64());
        let fields = [
            ("id", json!(answer.id)),
            ("tokens", answer.sentence.tokens().collect()),
            ("status", json!(answer.status.to_string())),
            ("message", answer.message.into()),
            ("derivations", answer.derivations.into()),
            ("trees", answer.trees.into()),
            ("derived", Some(answer.derived).filter(|trees| !trees.is_empty()).into()),
            ("seconds", json!({"lexer": lexer, "guide": guide, "engine": engine, "total": total})),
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
