//! `rcg filter`

use crate::{Chunk, Filtered, Sentence, Status};
use clap::Args;
use serde_json::{Value, json};

use crate::cli::arguments::ReportFormat;
use crate::cli::batch::{OutputArguments, Reply};
use crate::cli::inputs::{BatchArguments, Line};
use crate::cli::outcome::{Outcome, shown};

#[derive(Args)]
#[command(after_help = "The guide ignores features, and may accept what the grammar does not.\n\n\
    Example: rcg filter english -s \"the old dog saw a cat\"")]
pub struct Arguments {
    #[command(flatten)]
    output: OutputArguments,
    #[command(flatten)]
    batch: BatchArguments,
    /// How to write the results
    #[arg(long, default_value = "text")]
    format: ReportFormat,
}

struct Answer {
    id: usize,
    sentence: Sentence,
    status: Status,
    message: Option<String>,
    filtered: Filtered,
    is_tag: bool,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let grammar = arguments.batch.load_grammar()?;
    let (kind, format, is_tag) = (arguments.batch.inputs.input, arguments.format, grammar.is_tag());
    let new_worker = || {
        let mut parser = grammar.parser(arguments.batch.run.options());
        move |line: &Line| {
            let sentence = kind.read(line, &mut parser);
            let (status, message, filtered) =
                match sentence.clone().and_then(|sentence| parser.filter(&sentence)) {
                    Ok(filtered) if filtered.rejection.is_some() => {
                        (Status::Rejected, filtered.rejection.clone(), filtered)
                    }
                    Ok(filtered) => (Status::Accepted, None, filtered),
                    Err(error) => (error.status(), Some(error.to_string()), Filtered::default()),
                };
            let answer = Answer {
                id: line.id,
                sentence: sentence.unwrap_or_default(),
                status,
                message,
                filtered,
                is_tag,
            };
            let text = match format {
                ReportFormat::Json => format!("{}\n", answer.to_json()),
                ReportFormat::Text => shown(&answer.for_people()),
            };
            Reply { text, is_good: status == Status::Accepted, aside: None }
        }
    };
    arguments.output.answer(&arguments.batch, &grammar, arguments.batch.lines()?, new_worker)
}

impl Answer {
    fn bracketed(&self) -> String {
        self.filtered.chunks.iter().map(Chunk::to_string).collect::<Vec<_>>().join(" ")
    }

    fn to_json(&self) -> Value {
        let name = |name: &String| {
            name.parse::<u32>()
                .ok()
                .filter(|_| !self.is_tag)
                .map_or_else(|| json!(name), Value::from)
        };
        let chunk = |chunk: &Chunk| {
            Some(
                json!({"label": chunk.label.as_ref()?, "from": chunk.range.start, "to": chunk.range.end}),
            )
        };
        let mut object = json!({
            "id": self.id,
            "tokens": self.sentence.tokens().collect::<Value>(),
            "status": self.status.to_string(),
            "selected": self.filtered.selected.iter().map(name).collect::<Value>(),
            "kept": self.filtered.kept.iter().map(name).collect::<Value>(),
            "chunks": self.filtered.chunks.iter().filter_map(chunk).collect::<Value>(),
            "bracketed": self.bracketed(),
        });
        if self.is_tag {
            object["trees"] = json!(self.filtered.supertags);
        }
        if let Some(message) = &self.message {
            object["message"] = json!(message);
        }
        object
    }

    fn for_people(&self) -> String {
        let Filtered { selected, kept, supertags, .. } = &self.filtered;
        let mut text = format!("{}: {}\n", self.id, self.bracketed());
        if let Some(message) = &self.message {
            return text + &format!("{}: {message}\n\n", self.status);
        }
        let kind = if self.is_tag { "trees" } else { "clauses" };
        text += &format!(
            "the words select {} {kind}, and the guide keeps {}\n",
            selected.len(),
            kept.len()
        );
        if !self.is_tag {
            text += &format!("  {}\n", kept.join(" "));
        }
        let width = self.sentence.tokens().map(|word| word.chars().count()).max().unwrap_or(0);
        for (word, trees) in self.sentence.tokens().zip(supertags) {
            text += format!("  {word:<width$}  {}", trees.join(" ")).trim_end();
            text.push('\n');
        }
        text + "\n"
    }
}
