//! The one place that decides what `auto` means.

use rangeguide_runtime::engines::descent::Task;
use rangeguide_runtime::tables::plan::{Plan, Rule};

use crate::grammar::Kind;
use crate::{Engine, Error, Grammar, GuideLevel};

/// The engine to run, or why the one asked for cannot take the grammar.
pub fn engine(asked: Engine, grammar: &Grammar) -> Result<Engine, Error> {
    let refuse = |cause: String| {
        let name = format!("{asked:?}").to_lowercase();
        Err(Error::Usage(format!("the engine `{name}` cannot take this grammar: {cause}")))
    };
    match (asked, grammar.kind()) {
        (Engine::Auto | Engine::Pmcfg, Kind::Pmcfg(_)) => Ok(Engine::Pmcfg),
        (_, Kind::Pmcfg(_)) => refuse("it is a PMCFG, which the engine `pmcfg` parses".into()),
        (Engine::Auto | Engine::Descent, Kind::Clauses(_)) => Ok(Engine::Descent),
        (Engine::Best, Kind::Clauses(_)) if grammar.is_tag() => {
            refuse("it is a TAG, which the engine `descent` parses".into())
        }
        (_, Kind::Clauses(clauses)) => match clauses.why_not_simple() {
            Some(cause) => refuse(format!("it needs a simple grammar, but {cause}")),
            None => Ok(asked),
        },
    }
}

/// The level to run, or `Off`.
pub fn guide_level(asked: GuideLevel, task: &Task<'_>) -> GuideLevel {
    match asked {
        // A guide could hide a circular negation, and the levels would then disagree.
        _ if !task.tables.derived.plan.is_stratified => GuideLevel::Off,
        GuideLevel::Auto if guide_pays(task) => GuideLevel::Forest,
        GuideLevel::Auto => GuideLevel::Off,
        fixed => fixed,
    }
}

fn guide_pays(task: &Task<'_>) -> bool {
    let plan = &task.tables.derived.plan;
    let rules = || task.selection.rules().iter().map(|&rule| plan.rule(rule));
    // Rows take quadratic memory: twice in the guide and twice in the engine.
    let arguments: usize = rules().map(|rule| usize::from(plan.shape(rule).head_boundaries)).sum();
    let has_room =
        task.budget.has_room_for(task.input.layout.size().saturating_mul(32 * arguments));
    // The guide looks at every range. One search at the top, as in the copy language, costs less.
    let is_run_often =
        |rule: &Rule| rule.head != task.start || plan.predicate(rule.head).is_recursive;
    let is_searched = rules().any(|rule| match guided_searches(plan, rule) {
        0 => false,
        1 | 2 => is_run_often(rule),
        _ => true,
    });
    has_room && is_searched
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
