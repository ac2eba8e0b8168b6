//! A property says little unless the generated cases reach what they were made for.

use std::collections::BTreeSet;

use rangeguide::Class;

use crate::definition::{Clause, Symbol};
use crate::generated::{Case, Kind, Shape, cases};

fn of_shape(kind: Kind, shape: Shape) -> impl Iterator<Item = &'static Case> {
    cases(kind).iter().filter(move |case| case.shape == shape)
}

/// The clauses that take part in some derivation.
fn used_clauses(case: &Case) -> Vec<&Clause> {
    let steps = case.accepted().flat_map(|(_, forest)| forest.steps.values().flatten());
    let numbers: BTreeSet<usize> = steps.map(|step| step.clause).collect();
    numbers.into_iter().map(|number| &case.written.clauses[number - 1]).collect()
}

#[test]
fn each_kind_and_shape_has_members_and_non_members() {
    for (kind, shape) in Kind::ALL.into_iter().flat_map(|kind| Shape::ALL.map(|one| (kind, one))) {
        let all: usize = of_shape(kind, shape).map(|case| case.inputs.len()).sum();
        let accepted: usize = of_shape(kind, shape).map(|case| case.accepted().count()).sum();
        let percent = 100 * accepted / all;
        assert!((25..=95).contains(&percent), "{kind:?}, {shape:?}: {percent}% are accepted");
    }
}

#[test]
fn each_kind_has_single_ambiguous_and_infinite_counts() {
    for kind in Kind::ALL {
        let accepted = cases(kind).iter().flat_map(Case::accepted);
        let counts: BTreeSet<_> = accepted.map(|(_, forest)| forest.count().to_string()).collect();
        assert!(
            counts.contains("1") && counts.contains("infinite") && counts.len() > 20,
            "{kind:?}"
        );
    }
}

#[test]
fn each_kind_is_reported_in_its_class() {
    for kind in Kind::ALL {
        let class = match kind {
            Kind::Simple => Class::Simple,
            Kind::NonLinear | Kind::Erasing | Kind::Combinatorial => Class::Positive,
            Kind::Negative => Class::Negative,
        };
        // A clause that can never be used does not count.
        let mut derives = BTreeSet::new();
        let is_all_productive = |case: &&Case| {
            let clauses = &case.written.clauses;
            let is_ready = |clause: &Clause, derives: &BTreeSet<char>| {
                clause.calls().all(|call| derives.contains(&call.predicate))
            };
            derives.clear();
            for clause in clauses.iter().cycle().take(clauses.len().pow(2)) {
                if is_ready(clause, &derives) {
                    derives.insert(clause.head.predicate);
                }
            }
            clauses.iter().all(|clause| is_ready(clause, &derives))
        };
        let productive: Vec<&Case> = cases(kind).iter().filter(is_all_productive).collect();
        assert!(productive.len() > 20, "{kind:?}");
        for case in productive {
            assert_eq!(case.compiled.report().class, class, "{case}");
        }
    }
}

#[test]
fn derivations_use_clauses_of_three_to_six_calls() {
    for kind in Kind::ALL {
        let used = of_shape(kind, Shape::ManyCalls).flat_map(used_clauses);
        let sizes: BTreeSet<_> = used.map(|clause| clause.calls().count()).collect();
        assert!(sizes.is_superset(&(3..=6).collect()), "{kind:?}: {sizes:?}");
    }
}

#[test]
fn derivations_use_clauses_of_more_than_eight_terminals() {
    let is_long = |clause: &&Clause| {
        let symbols = clause.head.arguments.iter().flatten();
        symbols.filter(|symbol| matches!(symbol, Symbol::Terminal(_))).count() > 8
    };
    for kind in Kind::ALL {
        let long = of_shape(kind, Shape::ManyTerminals).flat_map(used_clauses).filter(is_long);
        assert!(long.count() >= 10, "{kind:?}");
    }
}

#[test]
fn derivations_use_several_clauses_with_the_same_outer_parts() {
    let uses_several = |case: &&Case| {
        used_clauses(case).iter().filter(|clause| clause.head.predicate == 'C').count() > 1
    };
    for kind in Kind::ALL {
        assert!(of_shape(kind, Shape::SharedParts).filter(uses_several).count() >= 10, "{kind:?}");
    }
}

#[test]
fn derivations_wrap_on_either_side_on_both_and_on_none() {
    // The generator puts the call that surrounds the clause last.
    let sides = |clause: &Clause| {
        let ([left, right], outer) = (&clause.head.arguments[..], clause.calls().last()?) else {
            return None;
        };
        let is_link = (clause.head.predicate, outer.predicate) == ('P', 'P');
        is_link.then_some((left.len() > 1, right.len() > 1))
    };
    let used = of_shape(Kind::Simple, Shape::Wraps).flat_map(used_clauses);
    assert_eq!(used.filter_map(sides).collect::<BTreeSet<_>>().len(), 4);
}
