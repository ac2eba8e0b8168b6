//! What is worked out once for a grammar with features, before any sentence.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::quick::{self, Path};
use crate::base::ids::{ClauseId, FeatureId, PredicateId};
use crate::model::fcfg::logic::Fuel;
use crate::model::fcfg::production::{Category, Fcfg, SLASH};
use crate::model::fcfg::value::{Arcs, Value};
use crate::model::grammar::{Clause, Grammar};

/// A feature at the top of the categories of one name.
type Slot = (PredicateId, FeatureId);

pub struct Analysis {
    /// The features that can rule a derivation out. Parsing leaves out the others, such as a `SEM`
    /// that is only handed up, so that constituents which differ only there are one item.
    decisive: FxHashSet<Slot>,
    /// For each clause, the earlier ones that can become the same once their variables are bound.
    /// NLTK counts such a tree once.
    pub(super) rivals: Vec<Vec<ClauseId>>,
    /// For each predicate, where its categories are compared before they are unified.
    pub(super) paths: Vec<Vec<Path>>,
    /// Whether a decisive feature has a term.
    pub(super) has_terms: bool,
    pub(super) has_slashes: bool,
}

/// Each category of a production with its predicate, from the head on.
pub(super) fn categories<'a>(
    clause: &'a Clause,
    production: &'a [Category],
) -> impl Iterator<Item = (PredicateId, &'a Arcs)> {
    let predicates = [&clause.head].into_iter().chain(&clause.calls).map(|call| call.predicate);
    predicates.zip(production.iter().map(|category| &category.features))
}

fn slots<'a>(
    categories: impl Iterator<Item = (PredicateId, &'a Arcs)>,
) -> impl Iterator<Item = (Slot, &'a Value)> {
    categories.flat_map(|(predicate, arcs)| {
        arcs.iter().map(move |(feature, value)| ((predicate, *feature), value))
    })
}

impl Analysis {
    pub fn new(grammar: &Grammar, fcfg: &Fcfg) -> Self {
        let productions = || grammar.clauses.iter().zip(&fcfg.productions);
        let start = fcfg.start.iter().map(|(predicate, it)| (*predicate, &it.features));
        let rivals = rivals(grammar, fcfg);
        let mut open = Vec::new();
        add_demands(slots(start.clone()), &mut open);
        let mut sources = FxHashMap::default();
        for ((clause, production), rivals) in productions().zip(&rivals) {
            add_flows(clause, production, &mut open, &mut sources);
            for rival in rivals {
                let differing = differing(production, &fcfg.productions[rival.index()]);
                open.extend(differing.map(|feature| (clause.head.predicate, feature)));
            }
        }
        let mut decisive = FxHashSet::default();
        while let Some(slot) = open.pop() {
            if decisive.insert(slot) {
                open.extend(sources.remove(&slot).into_iter().flatten());
            }
        }
        let (mut has_terms, mut has_slashes) = (false, false);
        let all = productions().flat_map(|(clause, production)| categories(clause, production));
        for (slot, value) in slots(all.chain(start)) {
            has_terms |= value.any(Value::is_open_term) && decisive.contains(&slot);
            has_slashes |= slot.1 == SLASH || value.any(has_slash);
        }
        let calls = productions().flat_map(|(clause, it)| categories(clause, it).skip(1));
        let paths = quick::paths(grammar.predicates.len(), calls);
        Self { decisive, rivals, paths, has_terms, has_slashes }
    }

    /// The features of a category that parsing has to know.
    pub(super) fn decisive<'a>(
        &self,
        predicate: PredicateId,
        arcs: &'a Arcs,
    ) -> impl Iterator<Item = &'a (FeatureId, Value)> {
        arcs.iter().filter(move |arc| self.decisive.contains(&(predicate, arc.0)))
    }
}

fn has_slash(value: &Value) -> bool {
    matches!(value, Value::Structure(arcs) if arcs.iter().any(|arc| arc.0 == SLASH))
}

/// Finds the slots that the calls of a production make decisive, and returns the slots of each
/// variable. Calls ask nothing of a slot only if it has a variable that stands in no other.
fn add_demands<'a>(
    calls: impl Iterator<Item = (Slot, &'a Value)>,
    decisive: &mut Vec<Slot>,
) -> FxHashMap<u32, Vec<Slot>> {
    let mut uses = FxHashMap::<u32, Vec<Slot>>::default();
    for (slot, value) in calls {
        decisive.extend((!matches!(value, Value::Variable(_))).then_some(slot));
        value.walk(&mut |part| {
            if let Value::Variable(variable) = *part {
                uses.entry(variable).or_default().push(slot);
            }
        });
    }
    decisive.extend(uses.values().filter(|slots| slots.len() > 1).flatten());
    uses
}

/// Also finds the slots that each slot of the head is filled from.
fn add_flows(
    clause: &Clause,
    production: &[Category],
    decisive: &mut Vec<Slot>,
    sources: &mut FxHashMap<Slot, Vec<Slot>>,
) {
    let uses = add_demands(slots(categories(clause, production).skip(1)), decisive);
    for (slot, value) in slots(categories(clause, production).take(1)) {
        // A call without a slash asks that there be none.
        decisive.extend((slot.1 == SLASH).then_some(slot));
        value.walk(&mut |part| match part {
            Value::Variable(variable) => {
                sources.entry(slot).or_default().extend(uses.get(variable).into_iter().flatten())
            }
            Value::Tagged(..) | Value::Reference(_) => decisive.push(slot),
            _ => {}
        });
    }
}

fn rivals(grammar: &Grammar, fcfg: &Fcfg) -> Vec<Vec<ClauseId>> {
    let mut alike = FxHashMap::<_, Vec<ClauseId>>::default();
    let mut rivals = vec![Vec::new(); grammar.clauses.len()];
    let with_ids = (0..).map(ClauseId).zip(grammar.clauses.iter().zip(&fcfg.productions));
    for (id, (clause, production)) in with_ids.filter(|(_, (clause, _))| !clause.calls.is_empty()) {
        let shape = Vec::from_iter(slots(categories(clause, production)).map(|(slot, _)| slot));
        let earlier = alike.entry((clause, shape)).or_default();
        let is_rival = |other: &ClauseId| {
            let mut pairs = production.iter().zip(&fcfg.productions[other.index()]);
            pairs.all(|(one, other)| may_become_equal(&one.features, &other.features))
        };
        rivals[id.index()] = earlier.iter().copied().filter(is_rival).collect();
        earlier.push(id);
    }
    rivals
}

fn may_become_equal(one: &Arcs, other: &Arcs) -> bool {
    let is_open = |value: &Value| {
        matches!(value, Value::Variable(_) | Value::Tagged(..) | Value::Reference(_))
            || value.is_open_term()
    };
    one.len() == other.len()
        && one.iter().zip(other).all(|((feature, one), (other_feature, other))| {
            feature == other_feature
                && match (one, other) {
                    (Value::Structure(one), Value::Structure(other)) => {
                        may_become_equal(one, other)
                    }
                    _ => one == other || is_open(one) || is_open(other),
                }
        })
}

/// The features that the heads of two rivals may fill differently from the same calls.
fn differing<'a>(one: &'a [Category], other: &'a [Category]) -> impl Iterator<Item = FeatureId> {
    let origins = [origins(one), origins(other)];
    let pairs = one[0].features.iter().zip(&other[0].features);
    pairs.filter_map(move |((feature, one), (_, other))| {
        let (one, other) = (by_origin(one, &origins[0]), by_origin(other, &origins[1]));
        (one.is_none() || one != other).then_some(*feature)
    })
}

/// For a variable that is a whole value in a call, the place of that among the values of all calls.
fn origins(production: &[Category]) -> BTreeMap<u32, u32> {
    let values = production[1..].iter().flat_map(|call| &call.features);
    let origin = |((_, value), place): (&(FeatureId, Value), u32)| match *value {
        Value::Variable(variable) => Some((variable, place)),
        _ => None,
    };
    values.zip(0..).filter_map(origin).collect()
}

/// The value with origins for its variables. `None` if one has none, or if it is a structure.
fn by_origin(value: &Value, origins: &BTreeMap<u32, u32>) -> Option<Value> {
    let mut is_known = true;
    let renamed = value.filled(&mut Fuel::default(), &mut |part, _| {
        let origin = if let Value::Variable(it) = part { origins.get(it) } else { None };
        is_known &= origin.is_some();
        Ok(Value::Variable(origin.copied().unwrap_or(0)))
    });
    renamed.ok().filter(|_| is_known)
}
