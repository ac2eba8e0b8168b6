//! `rcg linearize`

use std::time::Instant;

use clap::Args;
use serde_json::{Map, Value, json};

use crate::cli::arguments::ReportFormat;
use crate::cli::batch::{OutputArguments, Reply};
use crate::cli::inputs::{BatchArguments, InputKind, Line};
use crate::cli::outcome::{Failure, Outcome, shown};
use crate::{AbstractTree, Bracket, Bracketed, Error, Grammar, Options, Status};

#[derive(Args)]
#[command(
    after_help = "Each input is an abstract tree. Several languages are parted by tabs, and \
    a tree that fails leaves its place empty.\n\nExamples:\n  \
    rcg linearize Foods.pgf --to Eng --to Ita -s \"Pred (This Wine) Warm\"\n  \
    rcg linearize Foods.pgf --language Ita --table -s Wine\n  \
    rcg generate Foods.pgf --trees | rcg linearize Foods.pgf --to Eng --to Ita"
)]
pub struct Arguments {
    #[command(flatten)]
    output: OutputArguments,
    #[command(flatten)]
    batch: BatchArguments,
    /// Write in this language; may be repeated [default: that of --language]
    #[arg(long, value_name = "LANGUAGE")]
    to: Vec<String>,
    /// Write every variant
    #[arg(long, group = "shown")]
    variants: bool,
    /// Write the inflection table
    #[arg(long, group = "shown")]
    table: bool,
    /// Write the brackets of the phrases; JSON also aligns the words with the nodes
    #[arg(long, group = "shown")]
    brackets: bool,
    /// How to write the results
    #[arg(long, default_value = "text")]
    format: ReportFormat,
}

#[derive(Clone, Copy)]
enum View {
    Sentence,
    Variants,
    Table,
    Brackets,
}

/// One tree in one language.
enum Written {
    Sentence(String),
    Variants(Vec<String>),
    Table(Vec<(String, Option<String>)>),
    Brackets(Bracketed),
}

#[derive(Clone)]
struct Job {
    grammar: Grammar,
    options: Options,
    languages: Vec<String>,
    view: View,
    format: ReportFormat,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let Arguments { output, batch, to, format, .. } = arguments;
    if batch.inputs.input != InputKind::Text {
        return Err(Failure::new("this command reads one tree a line, and takes no --input"));
    }
    let grammar = batch.grammar.load()?;
    let chosen = grammar.with_abstract_syntax()?;
    let mut targets = to.iter().map(|name| chosen.sibling(name)).collect::<Result<Vec<_>, _>>()?;
    if targets.is_empty() {
        crate::cli::arguments::tell_language(&grammar);
        targets.push(chosen);
    }
    let mut languages = Vec::new();
    for target in targets {
        // Preparing a language is a part of loading, and not of the first tree.
        target.linearizer()?;
        languages.push(target.concrete()?.name.clone());
    }
    let view = match arguments {
        Arguments { variants: true, .. } => View::Variants,
        Arguments { table: true, .. } => View::Table,
        Arguments { brackets: true, .. } => View::Brackets,
        _ => View::Sentence,
    };
    let (options, format) = (batch.run.options(), *format);
    let job = Job { grammar: grammar.clone(), options, languages, view, format };
    let new_worker = || {
        let job = job.clone();
        move |line: &Line| job.reply(line)
    };
    output.answer(batch, &grammar, batch.all_lines()?.without_blanks(), new_worker)
}

impl Job {
    fn reply(&self, line: &Line) -> Reply {
        let (began, mut errors) = (Instant::now(), Vec::new());
        let tree = match &line.fault {
            Some(fault) => Err(Error::Input(fault.clone())),
            None => self.grammar.read_tree(&line.text).map(|tree| tree.within(&self.options)),
        };
        let tree = tree.map_err(|error| errors.push(error)).ok();
        let write = |language: &String| {
            self.write(tree.as_ref()?, language).map_err(|error| errors.push(error)).ok()
        };
        let written: Vec<Option<Written>> = self.languages.iter().map(write).collect();
        let status = errors.first().map_or(Status::Accepted, Error::status);
        let causes: Vec<String> = errors.iter().map(Error::to_string).collect();
        let message = (!causes.is_empty()).then(|| causes.join("; "));
        let is_good = status == Status::Accepted;
        if self.format == ReportFormat::Text {
            let aside = message.map(|cause| format!("line {}: {}", line.id, shown(&cause)));
            return Reply { text: self.for_people(&written), is_good, aside };
        }
        let seconds = began.elapsed().as_secs_f64();
        let by_language = self.languages.iter().cloned().zip(written);
        let by_language = by_language.map(|(name, it)| (name, it.map(Written::into_json).into()));
        let mut object = json!({
            "id": line.id,
            "status": status.to_string(),
            "message": message,
            "tree": tree.as_ref().map(AbstractTree::to_string),
            "category": tree.as_ref().and_then(AbstractTree::category),
            "logprob": tree.as_ref().and_then(AbstractTree::logprob),
            "linearizations": by_language.collect::<Map<_, _>>(),
            "seconds": {"total": seconds},
        });
        object.as_object_mut().into_iter().for_each(|all| all.retain(|_, value| !value.is_null()));
        Reply { text: format!("{object}\n"), is_good, aside: None }
    }

    fn write(&self, tree: &AbstractTree, language: &str) -> Result<Written, Error> {
        Ok(match self.view {
            View::Sentence => Written::Sentence(tree.linearize(language)?),
            View::Variants => Written::Variants(tree.variants(language, usize::MAX)?),
            View::Table => Written::Table(tree.table(language)?),
            View::Brackets => Written::Brackets(tree.bracketed(language)?),
        })
    }

    /// One line for a tree or, for variants and tables, one block.
    fn for_people(&self, written: &[Option<Written>]) -> String {
        let lines = written.iter().map(|it| it.as_ref().map_or(Vec::new(), Written::lines));
        if let View::Sentence | View::Brackets = self.view {
            return lines.map(|lines| lines.concat()).collect::<Vec<_>>().join("\t") + "\n";
        }
        let mut block = String::new();
        for (lines, language) in lines.zip(&self.languages) {
            let title = if written.len() > 1 { format!("{language}\t") } else { String::new() };
            block.extend(lines.iter().map(|line| format!("{title}{line}\n")));
        }
        block + "\n"
    }
}

impl Written {
    fn lines(&self) -> Vec<String> {
        // A literal may have a tab or a line break, which would shift the columns.
        let cell = |text: &str| shown(&text.replace(['\t', '\n'], " "));
        let row = |(field, form): &(String, Option<String>)| {
            Some(format!("{}\t{}", cell(field), cell(form.as_ref()?)))
        };
        match self {
            Self::Sentence(text) => vec![cell(text)],
            Self::Variants(texts) => texts.iter().map(|text| cell(text)).collect(),
            Self::Table(rows) => rows.iter().filter_map(row).collect(),
            Self::Brackets(bracketed) => vec![cell(&bracketed.to_string())],
        }
    }

    fn into_json(self) -> Value {
        let bracket = |Bracket { node, function, category, field, words, parent }: &Bracket| {
            json!({
                "node": node, "function": function, "category": category, "field": field,
                "words": [words.start, words.end], "parent": parent,
            })
        };
        match self {
            Self::Sentence(text) => text.into(),
            Self::Variants(texts) => texts.into(),
            Self::Table(rows) => rows.into_iter().collect(),
            Self::Brackets(bracketed) => json!({
                "text": bracketed.to_string(),
                "words": bracketed.words,
                "alignment": bracketed.alignment,
                "brackets": bracketed.brackets.iter().map(bracket).collect::<Value>(),
            }),
        }
    }
}
