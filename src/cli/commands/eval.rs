//! `rcg eval`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use crate::cli::arguments::ReportFormat;
use crate::cli::outcome::{Failure, Outcome, shown, tell};
use crate::cli::paths::is_standard;
use crate::cli::treebanks::TreebankArguments;
use crate::treebank::{Crossings, Scorer, Scores, Tally};

#[derive(Args)]
#[command(after_help = "Examples:\n  rcg eval gold.export parsed.export\n  \
    rcg eval test.mrg parsed.mrg --params COLLINS.prm --format json")]
pub struct Arguments {
    /// The right trees: a file or folder, or the built-in `sample-test`
    gold: PathBuf,
    /// The parser's trees, in any format; `-` is standard input
    parsed: PathBuf,
    /// An EVALB parameter file [default: the root and punctuation do not count]
    #[arg(long, value_name = "FILE")]
    params: Option<PathBuf>,
    /// Leave out the sentences that have more words
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    #[command(flatten)]
    reading: TreebankArguments,
    /// How to write the scores
    #[arg(long, default_value = "text")]
    format: ReportFormat,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let Arguments { gold, parsed, reading, .. } = arguments;
    if is_standard(gold) && gold == parsed {
        return Err(Failure::new("only one of the two treebanks can be standard input"));
    }
    let scorer = arguments.params.iter().try_fold(Scorer::new(), Scorer::parameters)?;
    let scorer = arguments.max_length.into_iter().fold(scorer, Scorer::max_length);
    let (gold, parsed) = (reading.open(gold)?, reading.open(parsed)?);
    let scores = scorer.score_with(gold, parsed, |error| reading.skip(error))?;
    scores.warnings.iter().for_each(|warning| tell(format_args!("warning: {warning}")));
    let text = match arguments.format {
        ReportFormat::Text => shown(&for_people(&scores)),
        ReportFormat::Json => format!("{}\n", as_json(&scores)),
    };
    io::stdout().write_all(text.as_bytes())?;
    Ok(true)
}

/// To two places, as EVALB prints them.
fn rounded(percent: f64) -> f64 {
    format!("{percent:.2}").parse().unwrap_or(percent)
}

fn measures(tally: &Tally) -> Value {
    json!({
        "precision": rounded(tally.precision()), "recall": rounded(tally.recall()), "f1": rounded(tally.f1()),
        "gold": tally.gold, "parsed": tally.parsed, "matched": tally.matched,
    })
}

/// The figures of one kind of tree, each with its JSON field and its name. Attachment scores are
/// F1s as in the CoNLL 2018 shared task, which are accuracies if both sides have the same words.
fn special_figures(scores: &Scores) -> Vec<(&'static str, &'static str, f64)> {
    // A word without a head has no arc, and still counts.
    let attached = |arcs: Tally| Tally { matched: arcs.matched, ..scores.words }.f1();
    let per_sentence = |count: usize| count as f64 / scores.sentences.max(1) as f64;
    let Crossings { brackets, sentences_with_none, sentences_with_up_to_two } = scores.crossings;
    if scores.has_dependencies {
        vec![
            ("uas", "unlabelled attachment (UAS)", attached(scores.unlabelled)),
            ("las", "labelled attachment (LAS)", attached(scores.labelled)),
            (
                "las_without_subtypes",
                "official LAS, no subtypes",
                attached(scores.without_subtypes),
            ),
            ("words", "same words (F1)", scores.words.f1()),
        ]
    } else {
        vec![
            ("average_crossing", "average crossing", per_sentence(brackets)),
            ("no_crossing", "no crossing", 100.0 * per_sentence(sentences_with_none)),
            (
                "up_to_two_crossing",
                "2 or less crossing",
                100.0 * per_sentence(sentences_with_up_to_two),
            ),
        ]
    }
}

pub fn as_json(scores: &Scores) -> Value {
    let mut object = measures(&scores.labelled);
    object["exact"] = rounded(scores.exact()).into();
    object["discontinuous_f1"] = rounded(scores.discontinuous.f1()).into();
    object["unlabelled_f1"] = rounded(scores.unlabelled.f1()).into();
    for (key, _, figure) in special_figures(scores) {
        object[key] = rounded(figure).into();
    }
    object["tagging"] = rounded(scores.tags.f1()).into();
    object["sentences"] = scores.sentences.into();
    object["fallbacks"] = scores.fallbacks.into();
    object["skipped"] = scores.skipped.into();
    object["errors"] = scores.errors.into();
    object["unlabelled"] = measures(&scores.unlabelled);
    object["discontinuous"] = measures(&scores.discontinuous);
    object["labels"] =
        scores.by_label.iter().map(|(label, tally)| (label.clone(), measures(tally))).collect();
    if let Some((length, short)) = &scores.cutoff {
        object["cutoff"] = as_json(short);
        object["cutoff"]["length"] = (*length).into();
    }
    object
}

fn for_people(scores: &Scores) -> String {
    let mut text = summary(scores, "");
    if let Some((length, short)) = &scores.cutoff {
        text += &format!("\n{}", summary(short, &format!(" of up to {length} words")));
    }
    let labels: Vec<_> = scores.by_label.iter().map(|(label, tally)| (&label[..], tally)).collect();
    text + "\n" + &table("label", &labels)
}

fn summary(scores: &Scores, which: &str) -> String {
    let (items, crossing) = if scores.has_dependencies {
        ("arcs", "non-projective")
    } else {
        ("brackets", "discontinuous")
    };
    let Scores { sentences, fallbacks, .. } = scores;
    let mut text = format!("{sentences} sentence{}{which}", if *sentences == 1 { "" } else { "s" });
    if *fallbacks > 0 {
        text += &format!(", {fallbacks} without a parse");
    }
    for (count, cause) in
        [(scores.skipped, "for lack of a tree"), (scores.errors, "for other words")]
    {
        if count > 0 {
            text += &format!("; {count} more not scored {cause}");
        }
    }
    let rows = [
        ("labelled", &scores.labelled),
        ("unlabelled", &scores.unlabelled),
        (crossing, &scores.discontinuous),
    ];
    text += &format!("\n\n{}\n", table(items, &rows));
    let shares = [("exact match", scores.exact()), ("tagging accuracy", scores.tags.f1())];
    for (name, share) in
        special_figures(scores).into_iter().map(|(_, name, score)| (name, score)).chain(shares)
    {
        text += &format!("{name:<28} {share:6.2}\n");
    }
    text
}

fn table(title: &str, rows: &[(&str, &Tally)]) -> String {
    let width = rows.iter().map(|(name, _)| name.width()).fold("non-projective".len(), usize::max);
    let padded = |name: &str| format!("{name}{}", " ".repeat(width - name.width()));
    let row = |(name, tally): &(&str, &Tally)| {
        let Tally { gold, parsed, matched } = tally;
        let (precision, recall, f1) = (tally.precision(), tally.recall(), tally.f1());
        format!(
            "{}  {precision:9.2}  {recall:6.2}  {f1:6.2}  {gold:7}  {parsed:7}  {matched:7}\n",
            padded(name)
        )
    };
    let rows: String = rows.iter().map(row).collect();
    format!("{}  precision  recall      F1     gold   parsed  matched\n{rows}", padded(title))
}
