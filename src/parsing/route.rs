//! Decides which way a sentence takes, as far as the grammar, the options and its length tell.

use rangeguide_runtime::input::lattice::Lattice;

use crate::grammar::clauses::Clauses;
use crate::grammar::languages::InLanguage;
use crate::grammar::{Grammar, Kind};
use crate::{Engine, Error, Estimate, Goal, GuideLevel, Options, Order};

/// On a shorter input the search takes too little time for a trial to save any.
const LEAST_TOKENS_BEFORE_SEARCH: usize = 32;
/// From here on the search takes so long that a trial is cheap beside it, with any grammar.
const TOKENS_BEFORE_ANY_SEARCH: usize = 128;

#[derive(Clone, Copy)]
pub(crate) enum Route<'a> {
    /// An engine fills the forest, and passes over that find the best trees.
    Forest(Filling<'a>),
    /// A best-first search finds the best tree of a simple RCG without its forest.
    Search(&'a Clauses),
}

/// How a forest is filled.
#[derive(Clone, Copy)]
pub(crate) struct Filling<'a> {
    pub filler: Filler<'a>,
    /// Whether each path of the input is parsed on its own.
    pub is_by_path: bool,
    pub wanted: Wanted,
    pub leeway: Leeway,
    /// Whether the trees have scores, from the grammar or from the input.
    pub is_weighted: bool,
}

/// What the [attempts](super::attempts) on a sentence may do beside running the route's engine.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Leeway {
    None,
    AnyChart,
    /// They may also give up, and leave the sentence to the best-first search.
    BeforeSearch,
}

/// The derivations that a forest has to have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    All,
    /// The best of each path. Only the engine of a PMCFG can find that without the others.
    Best,
    /// Any one.
    One,
}

#[derive(Clone, Copy)]
pub(crate) enum Filler<'a> {
    Clauses(&'a Clauses, Chart),
    Pmcfg(InLanguage<'a>),
}

/// The engines that can fill the forest of a grammar of clauses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Chart {
    Descent,
    Earley,
    /// The chart of a PMCFG, which takes the plan for one.
    LeftToRight,
    Unifying,
}

impl Chart {
    pub fn engine(self) -> Engine {
        match self {
            Self::Descent => Engine::Descent,
            Self::Earley => Engine::Earley,
            Self::LeftToRight => Engine::Pmcfg,
            Self::Unifying => Engine::Unifying,
        }
    }
}

impl Route<'_> {
    pub fn engine(self) -> Engine {
        match self {
            Self::Search(_) => Engine::Best,
            Self::Forest(Filling { filler, .. }) => match filler {
                Filler::Clauses(_, chart) => chart.engine(),
                Filler::Pmcfg(_) => Engine::Pmcfg,
            },
        }
    }
}

/// The route with the reason for it, or why the options do not suit the grammar.
pub(crate) fn choose<'a>(
    grammar: &'a Grammar,
    options: &Options,
    lattice: &Lattice,
) -> Result<(Route<'a>, &'static str), Error> {
    const ASKED: &str = "it was asked for";
    const WEIGHTED: &str = "the grammar is simple, and there are weights";
    if options.beam.is_some() && options.estimate != Estimate::Guide {
        return Err(Error::Usage("a beam prunes by the guide, and so needs that estimate".into()));
    }
    let refuse = |cause: &str| {
        let engine = options.engine;
        Err(Error::Usage(format!("the engine `{engine}` cannot take this grammar: {cause}")))
    };
    let is_weighted = !options.ignores_weights && (grammar.is_weighted() || lattice.is_weighted());
    // To find the simplest tree takes the whole forest, which only the trees of a TAG are worth.
    let ranks =
        options.order == Order::Best && (is_weighted || grammar.is_tag() && options.wants_tree);
    let has_gains = grammar.scores().has_gains;
    let wanted = match (options.goal, grammar.kind()) {
        (Goal::Forest, _) => Wanted::All,
        (Goal::FirstTree, _) if !ranks => Wanted::One,
        (Goal::FirstTree, Kind::Pmcfg(_)) if !has_gains => Wanted::Best,
        (Goal::FirstTree, _) => Wanted::All,
    };
    let weighs_edges = is_weighted && lattice.tokens().iter().any(|token| token.weight.is_some());
    let fill = |filler, is_by_path, leeway, reason| {
        Ok((Route::Forest(Filling { filler, is_by_path, wanted, leeway, is_weighted }), reason))
    };
    let clauses = match (grammar.kind(), options.engine) {
        // Its forest has abstract trees, which do not tell which edges they came by.
        (Kind::Pmcfg(pmcfg), Engine::Auto | Engine::Pmcfg) => {
            return fill(
                Filler::Pmcfg(pmcfg),
                weighs_edges,
                Leeway::None,
                "the grammar is a PMCFG",
            );
        }
        (Kind::Pmcfg(_), Engine::Descent | Engine::Earley | Engine::Best | Engine::Unifying) => {
            return refuse("it is a PMCFG, which the engine `pmcfg` parses");
        }
        (Kind::Clauses(clauses), _) => clauses,
    };
    // Only a simple grammar is sure to keep to one path, and to use each of its tokens once.
    let is_simple = clauses.tables.derived.plan.is_simple;
    let is_by_path = !is_simple && (!lattice.is_chain() || weighs_edges);
    let is_free = options.engine == Engine::Auto && options.guide == GuideLevel::Auto && is_simple;
    let leeway = if is_free { Leeway::AnyChart } else { Leeway::None };
    let by = |chart, reason| fill(Filler::Clauses(clauses, chart), is_by_path, leeway, reason);
    // The search knows only paths of tokens.
    let mut arguments =
        clauses.tables.model.grammar.clauses.iter().flat_map(|it| &it.head.arguments);
    let may_be_empty = lattice.has_empty_path() && arguments.any(|argument| argument.is_empty());
    let unifies = options.features && grammar.is_fcfg();
    match options.engine {
        Engine::Auto | Engine::Unifying if unifies => {
            by(Chart::Unifying, "the productions have features")
        }
        Engine::Unifying => refuse("it needs a context-free grammar with features, and those on"),
        _ if unifies => refuse("its productions have features, which only `unifying` respects"),
        Engine::Descent => by(Chart::Descent, ASKED),
        Engine::Auto if grammar.is_tag() => by(Chart::Descent, "the grammar is a TAG"),
        Engine::Auto if !is_simple => by(Chart::Descent, "the grammar is not simple"),
        Engine::Auto if !is_weighted => by(Chart::Descent, "there are no weights"),
        Engine::Auto | Engine::Best if is_simple && may_be_empty && !grammar.is_tag() => {
            by(Chart::Descent, "a path of the DAG has no token")
        }
        Engine::Auto if has_gains => by(Chart::Descent, "a clause has a score above 0"),
        Engine::Auto if is_worth_a_trial(clauses, options, lattice) => {
            let filler = Filler::Clauses(clauses, Chart::Descent);
            fill(filler, is_by_path, Leeway::BeforeSearch, WEIGHTED)
        }
        Engine::Auto => Ok((Route::Search(clauses), WEIGHTED)),
        _ if !is_simple => {
            let cause = clauses.why_not_simple().unwrap_or_default();
            refuse(&format!("it is not simple, since {cause}"))
        }
        Engine::Earley => by(Chart::Earley, ASKED),
        Engine::Pmcfg => by(Chart::LeftToRight, ASKED),
        Engine::Best if grammar.is_tag() => {
            refuse("it is a TAG, which the engine `descent` parses")
        }
        Engine::Best if options.ignores_weights => by(Chart::Descent, "all derivations are wanted"),
        Engine::Best if has_gains => refuse("a clause has a score above 0"),
        Engine::Best => Ok((Route::Search(clauses), ASKED)),
    }
}

/// The search takes cubic time, but the forest of an input with few parses does not.
fn is_worth_a_trial(clauses: &Clauses, options: &Options, lattice: &Lattice) -> bool {
    let rules = clauses.tables.derived.plan.rule_count();
    let asks_for_search = options.estimate != Estimate::Guide || options.beam.is_some();
    !asks_for_search
        && lattice.end() as usize
            >= rules.clamp(LEAST_TOKENS_BEFORE_SEARCH, TOKENS_BEFORE_ANY_SEARCH)
}
