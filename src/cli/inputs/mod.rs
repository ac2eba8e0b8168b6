//! Reads sentences, one a line.

mod json;
mod lines;
mod tags;
mod trees;

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::{Args, ValueEnum};

use crate::cli::arguments::{GrammarArguments, RunArguments};
use crate::cli::outcome::Failure;
use crate::parsing::options::Budget;
use crate::text::Encoding;
use crate::{Error, Grammar, Options, Parse, Parser, Sentence, sentence};
pub use lines::{Line, Lines};
pub use trees::as_inputs;

#[derive(Args)]
pub struct InputArguments {
    /// One input a line; `-` or nothing is standard input
    #[arg(conflicts_with = "sentence")]
    file: Option<PathBuf>,
    /// An input of its own; may be repeated
    #[arg(long, short, allow_hyphen_values = true)]
    sentence: Vec<String>,
    /// What a line holds
    #[arg(long, value_name = "KIND", default_value = "text")]
    pub input: InputKind,
    /// Leave out the broken trees of a treebank with a warning. Else each gets the status `error`
    #[arg(long)]
    skip_bad: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum InputKind {
    /// A sentence as people type it
    Text,
    /// Tokens between white space, just as they are
    Tokens,
    /// One token for each character
    Chars,
    /// Words with their parts of speech, as in `the/D dog/N`
    Tagged,
    /// A token DAG, as in `mange ( du{d} | de le ) pain`
    Lattice,
    /// A JSON object with `tokens`, `words`, `sentence` or `edges`, and perhaps `tags` or `trees`
    Jsonl,
    /// The words and tags of a treebank's trees. A treebank in place of text is also detected
    Treebank,
}

/// What every command has that works through a batch of sentences.
#[derive(Args)]
pub struct BatchArguments {
    #[command(flatten)]
    pub grammar: GrammarArguments,
    #[command(flatten)]
    pub inputs: InputArguments,
    #[command(flatten)]
    pub run: RunArguments,
}

impl BatchArguments {
    /// With a file of sentences, `--encoding` may be meant for that alone.
    pub fn load_grammar(&self) -> Result<Grammar, Failure> {
        let (named, has_file) = (self.grammar.encoding, self.inputs.sentence.is_empty());
        let encoding = if has_file { named.map(Encoding::unless_utf8) } else { named };
        let grammar = self.grammar.load_in(encoding)?;
        self.run.check(&grammar).map(|()| grammar)
    }

    /// Those that are not blank.
    pub fn lines(&self) -> Result<Lines, Failure> {
        let (kind, file) = (self.inputs.input, self.inputs.file());
        let lines = as_inputs(kind, file, self.inputs.skip_bad, || self.all_lines())?;
        Ok(if self.inputs.sentence.is_empty() { lines.without_blanks() } else { lines })
    }

    /// Blank ones too.
    pub fn all_lines(&self) -> Result<Lines, Failure> {
        self.inputs.all_lines(self.grammar.encoding)
    }
}

impl InputArguments {
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    fn all_lines(&self, encoding: Option<Encoding>) -> Result<Lines, Failure> {
        if self.sentence.is_empty() {
            Lines::open(self.file(), encoding)
        } else {
            Ok(Lines::of_arguments(self.sentence.clone()))
        }
    }
}

/// What a line holds, before any grammar has a say.
pub enum Given<'a> {
    Text(Cow<'a, str>),
    Characters(&'a str),
    Tokens(Sentence),
}

impl InputKind {
    /// With no word changed or split.
    pub fn sentence(self, line: &Line) -> Result<Sentence, String> {
        self.given(line, &Options::new().budget())
            .map(Given::plain)
            .map_err(|error| error.to_string())
    }

    /// An error names the line, and has a [`status`](Error::status).
    pub fn parse(self, line: &Line, parser: &mut Parser) -> Result<Parse, Error> {
        let began = Instant::now();
        Ok(match self.given_to(line, parser)? {
            Given::Text(text) => parser.parse_text(&text),
            Given::Characters(text) => parser.parse_since(began, &parser.characters(text)),
            Given::Tokens(sentence) => parser.parse_since(began, &sentence),
        })
    }

    /// The tokens that [`Self::parse`] would parse.
    pub fn read(self, line: &Line, parser: &mut Parser) -> Result<Sentence, Error> {
        Ok(self.given_to(line, parser)?.tokenized(parser))
    }

    /// The same, but a sequence has only its words.
    pub fn read_untagged(self, line: &Line, parser: &mut Parser) -> Result<Sentence, Error> {
        let sentence = self.given(line, &parser.options.budget())?.tokenized(parser);
        let is_sequence = sentence.lattice().is_chain();
        Ok(if is_sequence { Sentence::from_tokens(sentence.tokens()) } else { sentence })
    }

    /// The words that a tagger is to score. No parse has a say in them.
    pub fn read_for_tagger(self, line: &Line, parser: &Parser) -> Result<Sentence, Error> {
        Ok(match self.given(line, &parser.options.budget())? {
            Given::Text(text) => parser.first_reading(&text),
            other => other.plain(),
        })
    }

    /// With the tags that suit the parser's grammar.
    fn given_to<'a>(self, line: &'a Line, parser: &Parser) -> Result<Given<'a>, Error> {
        if let Some(scored) = &line.scored {
            return Ok(Given::Tokens(scored.clone()));
        }
        let given = match &line.entry {
            Some(entry) if line.fault.is_none() => Given::Tokens(parser.grammar.sentence_of(entry)),
            _ => self.given(line, &parser.options.budget())?,
        };
        if let Given::Tokens(sentence) = &given {
            tags::report_unknown(&parser.grammar, sentence, line.id);
        }
        Ok(given)
    }

    pub fn given<'a>(self, line: &'a Line, budget: &Budget) -> Result<Given<'a>, Error> {
        if let Some(fault) = &line.fault {
            return Err(Error::Input(fault.clone()));
        }
        if let Some(entry) = &line.entry {
            return Ok(Given::Tokens(entry.sentence()));
        }
        let text = line.text.as_str();
        self.admit(text, budget)?;
        let given = match self {
            Self::Text => Ok(Given::Text(text.into())),
            Self::Tokens => Ok(Given::Tokens(Sentence::new(text))),
            Self::Chars => Ok(Given::Characters(text)),
            Self::Tagged => Ok(Given::Tokens(Sentence::from_tagged(text))),
            Self::Lattice => match Sentence::from_lattice_within(text, budget) {
                Err(Error::Input(cause)) => Err(cause),
                other => Ok(Given::Tokens(other?)),
            },
            Self::Jsonl => json::read(text),
            Self::Treebank => Err("this command takes no treebank".into()),
        };
        given.map_err(|cause| Error::Input(format!("line {}: {cause}", line.id)))
    }

    /// Tokens take far more memory than their text, so too many are refused before they are made.
    fn admit(self, text: &str, budget: &Budget) -> Result<(), Error> {
        const SURELY_SHORT: usize = 4096;
        if text.len() <= SURELY_SHORT {
            return Ok(());
        }
        let words = text.split_whitespace();
        let tokens = match self {
            Self::Chars => text.chars().count(),
            Self::Text | Self::Tokens | Self::Tagged | Self::Treebank => words.count(),
            // A group takes about as much as a word.
            Self::Lattice => {
                let pieces = text.split(|c: char| c.is_whitespace() || "(|);{}".contains(c));
                pieces.filter(|word| !word.is_empty()).count().max(text.matches(['(', '|']).count())
            }
            // An edge has three or four commas.
            Self::Jsonl => words.count().max(text.matches(',').count()) / 4,
        };
        sentence::admit(tokens, budget)
    }
}

impl Given<'_> {
    fn tokenized(self, parser: &mut Parser) -> Sentence {
        match self {
            Self::Text(text) => parser.tokenize(&text),
            Self::Characters(text) => parser.characters(text),
            Self::Tokens(sentence) => sentence,
        }
    }

    /// With no word changed or split.
    pub fn plain(self) -> Sentence {
        match self {
            Self::Text(text) => Sentence::new(&text),
            Self::Characters(text) => Sentence::from_chars(text),
            Self::Tokens(sentence) => sentence,
        }
    }
}
