//! `rcg compare`

mod table;

use std::io::{self, Write};
use std::time::{Duration, Instant};

use crate::{Count, Engine, GuideLevel, Parser, Sentence, Status};
use clap::Args;
use serde_json::{Value, json};

use crate::cli::arguments::ReportFormat;
use crate::cli::batch;
use crate::cli::inputs::{BatchArguments, Line};
use crate::cli::outcome::{Failure, Outcome, tell};

const LEVELS: [GuideLevel; 5] =
    [GuideLevel::Off, GuideLevel::Clauses, GuideLevel::Heads, GuideLevel::Forest, GuideLevel::Auto];
/// Unguided parsing can take hours, so a comparison always has a limit.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);
/// A quick parse is repeated, so that no level pays for warming the caches of the next.
const MOST_REPEATS: usize = 5;
const ENOUGH_TO_MEASURE: Duration = Duration::from_millis(50);

#[derive(Args)]
#[command(
    after_help = "Each input is parsed and counted at every level, with a time limit of 10 s unless one is \
    given.\n\nExample: rcg compare xtag.rcgt corpus.txt --jobs 1"
)]
pub struct Arguments {
    #[command(flatten)]
    batch: BatchArguments,
    /// A table by sentence length, or one object for each input
    #[arg(long, default_value = "text")]
    format: ReportFormat,
}

/// One input at one level.
struct Measurement {
    status: Status,
    derivations: Option<Count>,
    time: Duration,
    guide: Duration,
    items: usize,
}

struct Comparison {
    id: usize,
    tokens: Vec<String>,
    /// In the order of [`LEVELS`].
    levels: Vec<Measurement>,
}

pub fn run(arguments: Arguments) -> Outcome {
    let grammar = arguments.batch.load_grammar()?;
    let options = arguments
        .batch
        .run
        .options()
        .timeout(arguments.batch.run.limits.timeout.unwrap_or(DEFAULT_TIMEOUT));
    if options.engine == Engine::Best {
        return Err(Failure::new("the engine `best` has no guide levels; it has --estimate"));
    }
    let kind = arguments.batch.inputs.input;
    let new_worker = || {
        // The search for a best parse has estimates in place of levels.
        let options = options.clone().without_weights();
        let mut parsers = LEVELS.map(|level| grammar.parser(options.clone().guide(level)));
        move |line: &Line| {
            let [.., auto] = &mut parsers;
            let sentence = kind.read(line, auto).map_err(|error| (line.id, error.to_string()))?;
            let levels = parsers.iter_mut().map(|parser| measure(parser, &sentence)).collect();
            Ok(Comparison {
                id: line.id,
                tokens: sentence.tokens().map(Into::into).collect(),
                levels,
            })
        }
    };
    let (mut table, mut is_sound) = (table::Table::default(), true);
    batch::run(
        arguments.batch.lines()?,
        arguments.batch.run.jobs(),
        new_worker,
        |result: Result<Comparison, (usize, String)>| {
            let fault = result
                .as_ref()
                .map_or_else(|(_, cause)| Some(cause.clone()), Comparison::disagreement);
            is_sound &= fault.inspect(|fault| tell(format_args!("error: {fault}"))).is_none();
            match (result, arguments.format) {
                (Ok(comparison), ReportFormat::Json) => {
                    return format!("{}\n", comparison.to_json());
                }
                (Err((id, cause)), ReportFormat::Json) => {
                    return format!("{}\n", json!({"id": id, "status": "error", "message": cause}));
                }
                (Ok(comparison), ReportFormat::Text) => table.add(&comparison),
                (Err(_), ReportFormat::Text) => {}
            }
            String::new()
        },
    )?;
    if arguments.format == ReportFormat::Text {
        write!(io::stdout(), "{table}")?;
    }
    Ok(is_sound)
}

fn measure(parser: &mut Parser, sentence: &Sentence) -> Measurement {
    let mut once = || {
        let began = Instant::now();
        let parse = parser.parse(sentence);
        let (count, statistics) = (parse.count(), parse.statistics());
        // Explaining a rejection is the same work at every level, and no part of parsing.
        let explaining = statistics.total.saturating_sub(
            statistics.lexer + statistics.guide + statistics.engine + statistics.features,
        );
        Measurement {
            status: count.as_ref().map_or_else(crate::Error::status, |_| parse.status()),
            derivations: count.ok(),
            time: began.elapsed()
                - if parse.status() == Status::Rejected { explaining } else { Duration::ZERO },
            guide: statistics.guide,
            items: statistics.items_visited,
        }
    };
    let began = Instant::now();
    let first = once();
    let repeats =
        (1..MOST_REPEATS).take_while(|_| began.elapsed() < ENOUGH_TO_MEASURE).map(|_| once());
    repeats.fold(first, |best, next| if next.time < best.time { next } else { best })
}

impl Comparison {
    fn finished(&self) -> impl Iterator<Item = (GuideLevel, &Measurement)> {
        LEVELS
            .into_iter()
            .zip(&self.levels)
            .filter(|(_, measurement)| measurement.status != Status::Limit)
    }

    fn disagreement(&self) -> Option<String> {
        let result = |one: &Measurement| {
            one.derivations
                .as_ref()
                .map_or(one.status.to_string(), |count| format!("{count} derivations"))
        };
        let (first_level, first) = self.finished().next()?;
        let (level, other) =
            self.finished().find(|(_, other)| other.derivations != first.derivations)?;
        Some(format!(
            "line {}: `{first_level}` gives {}, but `{level}` gives {}",
            self.id,
            result(first),
            result(other)
        ))
    }

    fn to_json(&self) -> Value {
        let off = &self.levels[0];
        let describe = |(level, one): (GuideLevel, &Measurement)| {
            let ratio = (one.status != Status::Limit)
                .then(|| off.time.as_secs_f64() / one.time.as_secs_f64());
            let object = json!({
                "status": one.status.to_string(),
                "derivations": one.derivations.as_ref().map(Count::to_string),
                "seconds": one.time.as_secs_f64(),
                "guide_seconds": one.guide.as_secs_f64(),
                "items": one.items,
                "ratio": ratio,
                "ratio_is_lower_bound": off.status == Status::Limit,
            });
            (level.to_string(), object)
        };
        let levels: serde_json::Map<_, _> =
            LEVELS.into_iter().zip(&self.levels).map(describe).collect();
        let status = self.finished().next().map_or(Status::Limit, |(_, first)| first.status);
        json!({"id": self.id, "tokens": self.tokens, "status": status.to_string(), "agree": self.disagreement().is_none(), "levels": levels})
    }
}
