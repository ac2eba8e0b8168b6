//! The ways in which one sentence is tried, once the word filter has run.
//!
//! The guide looks at every range, so it takes quadratic time even where the input has one parse.
//! Whether a long input is ambiguous shows only in parsing it. So the cheap engines go first, each
//! as a trial that ends as soon as its work grows faster than the input.

use rangeguide_runtime::base::ids::Position;
use rangeguide_runtime::base::rows::Layout;
use rangeguide_runtime::engines::descent::Task;
use rangeguide_runtime::tables::plan::{Plan, Rule};
use smallvec::{SmallVec, smallvec};

use super::route::{Chart, Leeway};
use crate::GuideLevel;

/// On a shorter input the guide costs too little for a trial of `descent` to save much.
const LEAST_POSITIONS_FOR_DESCENT: usize = 128;
/// On a shorter input the guide costs less for each token than the Earley engine does.
const LEAST_POSITIONS_FOR_EARLEY: usize = 512;
/// The work for each token of a first trial of `descent`. It is a fraction of what the Earley
/// engine would take, since `descent` shows its pace only when all that is spent.
const QUICK_PACE: usize = 8;
/// The work for each token and selected rule that unambiguous input stays within.
const LEAST_PACE: usize = 2;
/// So many are added to the selected rules, for the items of terminals.
const SPARE_RULES: usize = 4;
/// A trial whose work grows slowly ends late, and takes memory until then. This bounds both.
const MOST_PACE: usize = 128;
/// The guide handles about so many words of its rows while the Earley engine makes one item.
const WORDS_PER_ITEM: usize = 8;

#[derive(Clone, Copy)]
pub struct Attempt {
    pub chart: Chart,
    /// It is never `Auto`.
    pub level: GuideLevel,
    /// For a trial, the work that it may do for each token.
    pub pace: Option<usize>,
    /// Whether a later attempt may fit in the memory that this one has run out of.
    pub may_run_out: bool,
    /// Why it was made, unless that is the reason for the route.
    pub reason: Option<&'static str>,
}

/// In order. The last one is a trial only if the best-first search comes after it.
pub fn of(
    chart: Chart,
    leeway: Leeway,
    asked: GuideLevel,
    task: &Task<'_>,
) -> SmallVec<[Attempt; 4]> {
    let (plan, layout) = (&task.tables.derived.plan, task.input.layout);
    let level = match asked {
        // A guide could hide a circular negation, and the levels would then disagree.
        _ if !plan.is_stratified => GuideLevel::Off,
        GuideLevel::Auto if is_searched(task) && has_room_for_guide(task) => GuideLevel::Forest,
        GuideLevel::Auto => GuideLevel::Off,
        fixed => fixed,
    };
    let usual = Attempt { chart, level, pace: None, may_run_out: false, reason: None };
    let is_short = layout.positions < LEAST_POSITIONS_FOR_DESCENT;
    let is_long = layout.positions >= LEAST_POSITIONS_FOR_EARLEY;
    let by_rules = |pace: usize| {
        Some(pace.clamp(LEAST_PACE, MOST_PACE) * (task.selection.rules().len() + SPARE_RULES))
    };
    // An engine that was asked for and reads from left to right may still do without the guide.
    if chart != Chart::Descent && is_long && asked == GuideLevel::Auto && level != GuideLevel::Off {
        let pace = by_rules(layout.words / WORDS_PER_ITEM);
        return smallvec![Attempt { level: GuideLevel::Off, pace, ..usual }, usual];
    }
    if leeway == Leeway::None || leeway == Leeway::AnyChart && is_short {
        return smallvec![usual];
    }
    const LINEAR: &str = "the input is long, and this engine can take linear time";
    const FEW_PARSES: &str = "the forest of an input with few parses costs less than a search";
    const NO_ROOM: &str = "the input is too long for the guide";
    let (has_room, is_searched) = (has_room_for_guide(task), is_searched(task));
    let unguided = |chart, pace, reason| Attempt {
        chart,
        level: GuideLevel::Off,
        pace,
        may_run_out: has_room && pace.is_some(),
        reason: Some(reason),
    };
    let mut attempts = SmallVec::new();
    // With nothing to search for, or with one tree to find, `descent` often goes straight down.
    if !is_short && !is_searched || is_long && task.stops_at_first {
        let pace = if is_searched { Some(QUICK_PACE) } else { by_rules(LEAST_PACE) };
        attempts.push(unguided(Chart::Descent, pace, LINEAR));
    }
    if is_long {
        // A trial may cost about what it would save. The weighted guide takes cubic time.
        let pace = match leeway {
            Leeway::BeforeSearch => layout.words.saturating_mul(layout.words),
            _ => layout.words / WORDS_PER_ITEM,
        };
        attempts.push(unguided(Chart::Earley, by_rules(pace), LINEAR));
        if is_searched && task.stops_at_first {
            attempts.push(unguided(Chart::Descent, by_rules(LEAST_PACE), LINEAR));
        } else if is_searched && !has_room {
            attempts.push(unguided(Chart::Earley, None, NO_ROOM));
            return attempts;
        }
    }
    // A search at the top that has outgrown its trial is worth the guide, while that is cheap.
    let is_outgrown = asked == GuideLevel::Auto && !is_short && !is_long && has_room;
    let last = if is_outgrown { Attempt { level: GuideLevel::Forest, ..usual } } else { usual };
    attempts.push(match leeway {
        Leeway::BeforeSearch => {
            let (pace, reason) = (by_rules(LEAST_PACE), Some(FEW_PARSES));
            Attempt { pace, may_run_out: true, reason, ..last }
        }
        _ => last,
    });
    attempts
}

/// For a PMCFG of so many symbols, the work for each token up to which its chart does without the
/// guide. That chart looks ahead by one token, which leaves the guide little to save unless the word
/// order is free. `None` if there is to be no such trial.
pub fn pace_without_guide(asked: GuideLevel, symbols: usize, end: Position) -> Option<usize> {
    /// The guiding grammar is compiled on first use. For a larger grammar that takes over 50 ms.
    const MOST_SYMBOLS: usize = 8_000;
    /// The guide's time grows with the grammar, and the chart's need not.
    const SYMBOLS_PER_ITEM: usize = 40;
    /// Unambiguous input stays within this, with a grammar of any size.
    const LEAST_ITEMS: usize = 100;
    let words = Layout::new(end as usize + 1).words;
    let pace = (symbols / SYMBOLS_PER_ITEM).max(LEAST_ITEMS).saturating_mul(words * words);
    (asked == GuideLevel::Auto && symbols <= MOST_SYMBOLS).then_some(pace)
}

/// Rows take quadratic memory: twice in the guide and twice in the engine.
fn has_room_for_guide(task: &Task<'_>) -> bool {
    let bytes_per_word = 32 * task.selection.head_boundaries();
    task.budget.has_room_for(task.input.layout.size().saturating_mul(bytes_per_word))
}

/// The guide looks at every range. One search at the top, as in the copy language, costs less.
fn is_searched(task: &Task<'_>) -> bool {
    let plan = &task.tables.derived.plan;
    let is_run_often =
        |rule: &Rule| rule.head != task.start || plan.predicate(rule.head).is_recursive;
    let mut rules = task.selection.rules().iter().map(|&rule| plan.rule(rule));
    rules.any(|rule| match guided_searches(plan, rule) {
        0 => false,
        1 | 2 => is_run_often(rule),
        _ => true,
    })
}

/// The boundaries that the rule has to search for, and about which the guide can know something.
fn guided_searches(plan: &Plan, rule: &Rule) -> usize {
    let is_lexical = rule
        .parts
        .iter()
        .filter_map(|part| part.call())
        .any(|callee| plan.predicate(callee).is_lexical);
    plan.shape(rule).stages.iter().filter(|stage| is_lexical && stage.searches).count()
}
