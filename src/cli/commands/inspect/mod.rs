//! `rcg inspect`

mod clause;
mod tag;

use std::io::{self, Write};

use crate::{ArgumentLength, Cause, Class, Form, Options, Report, Sizes};
use clap::{Args, ValueEnum};
use serde_json::{Value, json};

use crate::cli::arguments::{GrammarArguments, LimitArguments};
use crate::cli::inputs::{InputKind, Line};
use crate::cli::outcome::{Failure, Outcome};

/// For people. JSON has all of them.
const MOST_CAUSES_SHOWN: usize = 3;

#[derive(Args)]
#[command(after_help = "Examples:\n  rcg inspect english\n  rcg inspect copy --show guiding\n  \
    rcg inspect copy --clause 1 -s \"a a a\"\n  rcg inspect english --tree transitive\n  \
    rcg inspect english --word gives")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,
    /// Print one of the three grammars as .rcg text, the lengths of the arguments, or the learnt weights
    #[arg(long, value_name = "WHAT")]
    show: Option<Shown>,
    /// Draw an elementary tree of a TAG, or the trees of a family, with their features
    #[arg(long, value_name = "NAME", conflicts_with_all = ["show", "clause"])]
    tree: Option<String>,
    /// List the entries that a word has in a TAG, with their trees and features
    #[arg(long, conflicts_with_all = ["show", "clause"], allow_hyphen_values = true)]
    word: Option<String>,
    /// List the instantiations of this clause, counted from 1, on the sentence
    #[arg(long, value_name = "N", requires = "sentence", conflicts_with = "show")]
    clause: Option<usize>,
    /// The input for --clause
    #[arg(long, short, requires = "clause", allow_hyphen_values = true)]
    sentence: Option<String>,
    /// What the sentence holds
    #[arg(long, value_name = "KIND", default_value = "text")]
    input: InputKind,
    #[command(flatten)]
    limits: LimitArguments,
    /// How to write the result
    #[arg(long, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// For people
    Text,
    /// One object
    Json,
    /// A picture, for --tree and --word
    Svg,
}

#[derive(Clone, Copy, ValueEnum)]
enum Shown {
    Initial,
    Guiding,
    Cubic,
    Lengths,
    Weights,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (tree, word) = (arguments.tree.as_deref(), arguments.word.as_deref());
    if arguments.format == Format::Svg && tree.or(word).is_none() {
        return Err(Failure::new("`--format svg` needs `--tree` or `--word`"));
    }
    let grammar = arguments.grammar.load()?;
    if let Some((number, text)) = arguments.clause.zip(arguments.sentence.clone()) {
        let sentence = arguments.input.sentence(&Line::new(1, text)).map_err(Failure::new)?;
        let options = arguments.limits.added_to(Options::new());
        return clause::list(&grammar, number, &sentence, options, arguments.format);
    }
    let text = match (arguments.show, arguments.format) {
        (.., format) if tree.or(word).is_some() => tag::show(&grammar, tree, word, format)?,
        (Some(Shown::Initial), ..) => grammar.to_rcg(Form::Initial),
        (Some(Shown::Guiding), ..) => grammar.to_rcg(Form::Guiding),
        (Some(Shown::Cubic), ..) => grammar.to_rcg(Form::Cubic),
        (Some(Shown::Weights), ..) => grammar.weights().to_string(),
        (.., Format::Json) => {
            let mut object = as_json(&grammar.report());
            if grammar.language().is_some() {
                object["languages"] = grammar.languages().collect();
            }
            format!("{object}\n")
        }
        (Some(Shown::Lengths), ..) => {
            grammar.report().lengths.iter().map(describe_length).collect()
        }
        (None, ..) if grammar.language().is_some() => {
            let names = grammar.languages().collect::<Vec<_>>().join(", ");
            let chosen = grammar.language().unwrap_or_default();
            format!("{}language: {chosen}, of {names}\n", for_people(&grammar.report()))
        }
        (None, ..) => for_people(&grammar.report()),
    };
    io::stdout().write_all(text.as_bytes())?;
    Ok(true)
}

fn measures(sizes: &Sizes) -> [(&'static str, usize); 5] {
    let Sizes { predicates, terminals, clauses, size, degree, .. } = *sizes;
    [
        ("predicates", predicates),
        ("terminals", terminals),
        ("clauses", clauses),
        ("size", size),
        ("degree", degree),
    ]
}

fn as_json(report: &Report) -> Value {
    let sizes = |sizes: &Sizes| measures(sizes).into_iter().collect::<Value>();
    let causes = |causes: &[Cause]| {
        let object = |cause: &Cause| json!({"number": cause.number, "clause": cause.clause, "tree": cause.tree, "reason": cause.reason});
        causes.iter().map(object).collect::<Value>()
    };
    let length = |one: &ArgumentLength| json!({"predicate": one.predicate, "argument": one.argument, "least": one.least, "greatest": one.greatest, "equal_to": one.equal_to});
    json!({
        "start": report.start,
        "class": report.class.to_string(),
        "fan_out": report.fan_out,
        "initial": sizes(&report.initial),
        "guiding": sizes(&report.guiding),
        "cubic": sizes(&report.cubic),
        "class_causes": causes(&report.class_causes),
        "degree_causes": causes(&report.degree_causes),
        "lengths": report.lengths.iter().map(length).collect::<Value>(),
    })
}

fn for_people(report: &Report) -> String {
    let mut text = format!("{:<12}{:>10}{:>10}{:>10}\n", "", "initial", "guiding", "cubic");
    let [initial, guiding, cubic] = [&report.initial, &report.guiding, &report.cubic].map(measures);
    for (((name, initial), (_, guiding)), (_, cubic)) in initial.into_iter().zip(guiding).zip(cubic)
    {
        text += &format!("{name:<12}{initial:>10}{guiding:>10}{cubic:>10}\n");
    }
    let fan_out = if matches!(report.class, Class::Simple | Class::Pmcfg) {
        format!(" of fan-out {}", report.fan_out)
    } else {
        String::new()
    };
    text += &format!("\nstart: {}\nclass: {}{fan_out}\n", report.start, report.class);
    text += &describe_causes(&report.class_causes);
    text + &format!("degree: {}\n", report.initial.degree) + &describe_causes(&report.degree_causes)
}

fn describe_causes(causes: &[Cause]) -> String {
    let describe = |cause: &Cause| {
        format!(
            "  clause {} {}: {}\n",
            cause.number,
            cause.reason,
            cause.tree.as_ref().unwrap_or(&cause.clause)
        )
    };
    let more = causes.len().saturating_sub(MOST_CAUSES_SHOWN);
    causes
        .iter()
        .take(MOST_CAUSES_SHOWN)
        .map(describe)
        .chain((more > 0).then(|| format!("  and {more} more\n")))
        .collect()
}

fn describe_length(length: &ArgumentLength) -> String {
    let ArgumentLength { predicate, argument, least, .. } = length;
    let range = match length.greatest {
        Some(greatest) if greatest == *least => format!("exactly {least}"),
        Some(greatest) => format!("{least} to {greatest}"),
        None => format!("{least} or more"),
    };
    let equal =
        length.equal_to.map_or(String::new(), |other| format!(", as long as {predicate}.{other}"));
    format!("{predicate}.{argument}: {range}{equal}\n")
}
