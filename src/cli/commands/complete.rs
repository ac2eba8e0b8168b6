//! `rcg complete`

use std::time::Instant;

use clap::Args;
use serde_json::{Value, json};

use crate::cli::arguments::ReportFormat;
use crate::cli::batch::{OutputArguments, Reply};
use crate::cli::inputs::{BatchArguments, InputKind, Line};
use crate::cli::outcome::{Failure, Outcome, shown};
use crate::explain::stuck;
use crate::parsing::options::Budget;
use crate::{Completion, Error, Parser, Prefix, Sentence, Status};

/// People are shown no more; JSON has all.
const MOST_TOKENS_SHOWN: usize = 200;

#[derive(Args)]
#[command(after_help = "An empty line is the empty prefix.\n\n\
    Examples:\n  rcg complete english -s \"who does Mary\"\n  \
    rcg complete Foods.pgf --partial -s \"this wine is del\"")]
pub struct Arguments {
    #[command(flatten)]
    output: OutputArguments,
    #[command(flatten)]
    batch: BatchArguments,
    /// Unless a line ends in a space, take its last word as the first letters of the next token
    #[arg(long)]
    partial: bool,
    /// Put the most probable tokens of a GF grammar first, each with its function and category
    #[arg(long)]
    ranked: bool,
    /// How to write the results
    #[arg(long, default_value = "text")]
    format: ReportFormat,
}

#[derive(Default)]
struct Answer {
    sentence: Sentence,
    /// Why no sentence begins so.
    rejection: Option<String>,
    next: Vec<String>,
    /// The same tokens with the most probable first, if that is asked for.
    ranked: Option<Vec<Completion>>,
    placeholders: Vec<&'static str>,
    is_sentence: bool,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let grammar = arguments.batch.load_grammar()?;
    // The grammar is prepared now, so that no prefix has to pay for it.
    grammar.parser(arguments.batch.run.options()).prefix()?;
    let (kind, &Arguments { format, partial, ranked, .. }) =
        (arguments.batch.inputs.input, arguments);
    if ranked && grammar.pmcfg().is_none() {
        return Err(Failure::new("--ranked needs a GF grammar or a PMCFG"));
    }
    let new_worker = || {
        let mut parser = grammar.parser(arguments.batch.run.options());
        move |line: &Line| {
            let began = Instant::now();
            let mut answer = Answer { ranked: ranked.then(Vec::new), ..Answer::default() };
            let (status, message) = match answer.fill(&mut parser, kind, line, partial) {
                Err(error) => (error.status(), Some(error.to_string())),
                Ok(()) if answer.rejection.is_some() => (Status::Rejected, answer.rejection.take()),
                Ok(()) => (Status::Accepted, None),
            };
            let seconds = began.elapsed().as_secs_f64();
            let text = match format {
                ReportFormat::Json => answer.to_json(line.id, status, message, seconds),
                ReportFormat::Text => shown(&answer.for_people(line.id, status, message)),
            };
            Reply { text, is_good: status == Status::Accepted, aside: None }
        }
    };
    arguments.output.answer(&arguments.batch, &grammar, arguments.batch.all_lines()?, new_worker)
}

impl Answer {
    fn fill(
        &mut self,
        parser: &mut Parser,
        kind: InputKind,
        line: &Line,
        partial: bool,
    ) -> Result<(), Error> {
        let budget = parser.options.budget();
        let given = kind.given(line, &budget)?.plain();
        let letters =
            given.tokens().last().filter(|_| partial && !line.text.ends_with(char::is_whitespace));
        let typed = given.lattice().tokens().len() - usize::from(letters.is_some());
        if !given.lattice().is_chain() {
            return Err(Error::Input("a prefix is a sequence of tokens, and not a DAG".into()));
        }
        self.sentence = Sentence::from_chain(given.lattice().tokens()[..typed].iter().cloned());
        let mut prefix = parser.prefix()?;
        self.read(&mut prefix, budget)?;
        // The words are taken as they stand if they can be, since an unfinished sentence gives the
        // tokenizer little to go by.
        if self.rejection.is_some() && kind == InputKind::Text {
            let words: Vec<&str> = self.sentence.tokens().collect();
            let mut other = Self { sentence: parser.tokenize(&words.join(" ")), ..Self::default() };
            let mut again = parser.prefix()?;
            other.read(&mut again, budget)?;
            if other.rejection.is_none() {
                (self.sentence, self.rejection, prefix) = (other.sentence, None, again);
            }
        }
        if self.rejection.is_some() {
            return Ok(());
        }
        let letters = letters.unwrap_or_default();
        if let Some(ranked) = &mut self.ranked {
            (*ranked, self.placeholders) = prefix.ranked(letters, budget)?;
            self.next = ranked.iter().map(|completion| completion.token.clone()).collect();
            self.next.sort_unstable();
        } else {
            let expected = prefix.expected(letters, usize::MAX, budget)?;
            (self.next, self.placeholders) =
                (expected.words, expected.placeholders.into_iter().collect());
        }
        self.is_sentence = prefix.is_sentence_within(budget)?;
        Ok(())
    }

    fn read(&mut self, prefix: &mut Prefix, budget: Budget) -> Result<(), Error> {
        let lattice = self.sentence.lattice();
        for token in lattice.tokens() {
            if !prefix.push_token(token, budget)? {
                self.rejection =
                    Some(stuck::place(Some(token), lattice) + &stuck::expected(prefix, budget)?);
                break;
            }
        }
        Ok(())
    }

    fn to_json(&self, id: usize, status: Status, message: Option<String>, seconds: f64) -> String {
        let mut object = json!({
            "id": id,
            "tokens": self.sentence.tokens().collect::<Value>(),
            "status": status.to_string(),
            "next": self.next,
            "placeholders": self.placeholders,
            "is_sentence": self.is_sentence,
            "seconds": {"total": seconds},
        });
        let describe = |Completion { token, logprob, function }: &Completion| {
            let (name, category) = function.as_ref().map(|it| (&it.name, &it.category)).unzip();
            json!({"token": token, "logprob": logprob, "function": name, "category": category})
        };
        if let Some(ranked) = &self.ranked {
            object["ranked"] = ranked.iter().map(describe).collect();
        }
        if let Some(message) = message {
            object["message"] = json!(message);
        }
        format!("{object}\n")
    }

    fn for_people(&self, id: usize, status: Status, message: Option<String>) -> String {
        let words: String = self.sentence.tokens().map(|word| format!(" {word}")).collect();
        if let Some(message) = message {
            return format!("{id}:{words}\n{status}: {message}\n\n");
        }
        let (mut next, gap): (Vec<String>, _) = match &self.ranked {
            Some(ranked) => (ranked.iter().take(MOST_TOKENS_SHOWN).map(row).collect(), "\n  "),
            None => (self.next.iter().take(MOST_TOKENS_SHOWN).cloned().collect(), " "),
        };
        let hidden = self.next.len() - next.len();
        next.extend((hidden > 0).then(|| format!("… and {hidden} more")));
        next.extend(self.placeholders.iter().map(|kind| format!("<{kind}>")));
        let whole = if self.is_sentence { "this is a sentence\n" } else { "" };
        let next = if next.is_empty() {
            "nothing can follow".into()
        } else {
            format!("next:{gap}{}", next.join(gap))
        };
        format!("{id}:{words}\n{whole}{next}\n\n")
    }
}

/// Such as `wine  Wine : Kind  -3.178`.
fn row(Completion { token, logprob, function }: &Completion) -> String {
    let function = function.as_ref().map(|it| format!("  {} : {}", it.name, it.category));
    let logprob = logprob.map(|logprob| format!("  {logprob:.3}"));
    format!("{token}{}{}", function.unwrap_or_default(), logprob.unwrap_or_default())
}
