//! `rcg convert`

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use crate::atomic_file;
use crate::cli::commands::parse::{OutputFormat, columns};
use crate::cli::outcome::{Failure, Outcome};
use crate::cli::paths::{is_standard, refuse_gzip_name, refuse_to_overwrite};
use crate::cli::treebanks::TreebankArguments;
use crate::tree::printable;
use crate::treebank::{Entry, Format};

#[derive(Args)]
#[command(after_help = "Examples:\n  rcg convert sample-test\n  \
    rcg convert tiger.xml -o tiger.export")]
pub struct Arguments {
    /// Files or folders of trees, `-` for standard input, or the built-in `sample` or `sample-test`
    #[arg(required = true)]
    treebank: Vec<PathBuf>,
    /// How to write the trees [default: as the name of OUT ends, or else text]
    #[arg(long)]
    format: Option<OutputFormat>,
    /// Write them to this file. One that exists is replaced once all are there
    #[arg(long, short, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Leave out the sentences that have more words
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    #[command(flatten)]
    reading: TreebankArguments,
}

pub fn run(arguments: &Arguments) -> Outcome {
    match arguments.output.as_deref().filter(|path| !is_standard(path)) {
        Some(path) => {
            refuse_gzip_name(path)?;
            refuse_to_overwrite(
                path,
                arguments.treebank.iter().map(|path| ("treebank", path.as_path())),
            )?;
            atomic_file::write_with(path, |out| arguments.write_all(columns(true), out))?;
        }
        None => arguments.write_all(columns(false), &mut BufWriter::new(io::stdout().lock()))?,
    }
    Ok(true)
}

impl Arguments {
    fn write_all(&self, columns: usize, out: &mut dyn Write) -> Result<(), Failure> {
        let mut numbers = 1..;
        for path in &self.treebank {
            for (entry, number) in self.reading.entries(path)?.zip(&mut numbers) {
                let Some(mut tree) = entry?.map(Entry::into_tree) else { continue };
                if self.max_length.is_some_and(|most| tree.tagged_words().count() > most) {
                    continue;
                }
                if tree.id.is_empty() {
                    tree.id = usize::to_string(&number);
                }
                out.write_all(self.written(&Entry::new(tree), columns)?.as_bytes())?;
            }
        }
        Ok(out.flush()?)
    }

    fn format(&self) -> OutputFormat {
        let by_name = || match self.output.as_ref()?.extension()?.to_str()? {
            "mrg" | "ptb" => Some(OutputFormat::Penn),
            "dbr" => Some(OutputFormat::Discbracket),
            "jsonl" => Some(OutputFormat::Json),
            "tex" => Some(OutputFormat::Latex),
            other => OutputFormat::from_str(other, true).ok(),
        };
        self.format.or_else(by_name).unwrap_or(OutputFormat::Text)
    }

    fn written(&self, entry: &Entry, columns: usize) -> Result<String, Failure> {
        let id = entry.id().unwrap_or_default();
        Ok(match self.format() {
            OutputFormat::Penn => entry.write(Format::Penn)?,
            OutputFormat::Discbracket => entry.write(Format::Discbracket)?,
            OutputFormat::Export => entry.write(Format::Export)?,
            OutputFormat::Export3 => entry.write(Format::Export3)?,
            OutputFormat::Conllu => entry.write(Format::Conllu)?,
            OutputFormat::Svg => entry.root().to_svg() + "\n",
            OutputFormat::Latex => entry.root().to_latex() + "\n",
            OutputFormat::Json => {
                let (tokens, tags): (Vec<_>, Vec<_>) =
                    entry.words().map(|word| (word.form, word.tag)).unzip();
                format!(
                    "{}\n",
                    serde_json::json!({"id": id, "tokens": tokens, "tags": tags, "tree": entry.to_string()})
                )
            }
            OutputFormat::Text => format!("{}\n{}\n\n", printable(id), entry.draw(columns)),
        })
    }
}
