//! The three grammars of guided parsing, as text.

use rangeguide::Form;

use super::counts::assert_counts;
use crate::generated::{Case, Kind, all_cases, cases};
use crate::support::{grammar, parse, sorted, words};

#[test]
fn the_initial_form_reloads_with_the_same_counts() {
    all_cases()
        .for_each(|case| assert_counts(&grammar(&case.compiled.to_rcg(Form::Initial)), case));
}

#[test]
fn the_cubic_and_the_guiding_language_hold_every_member() {
    for case in all_cases().filter(|case| case.accepted().count() > 0) {
        for form in [Form::Cubic, Form::Guiding] {
            let superset = grammar(&case.compiled.to_rcg(form));
            for (input, _) in case.accepted() {
                assert!(parse(&superset, input).is_accepted(), "{input:?} in {form:?} with {case}");
            }
        }
    }
}

/// The cubic form is projected from the plans. Where two clauses share a helper with several
/// arguments, it can take one argument from each, which no guiding clause does.
fn may_share_helpers(case: &Case) -> bool {
    let branching = case.written.clauses.iter().filter(|clause| clause.calls().count() > 1);
    sorted(branching.map(|clause| clause.head.predicate)).windows(2).any(|pair| pair[0] == pair[1])
}

#[test]
fn a_simple_cubic_language_is_within_the_guiding_one_unless_helpers_are_shared() {
    let has_members = cases(Kind::Simple).iter().filter(|case| case.accepted().count() > 0);
    for case in has_members.filter(|case| !may_share_helpers(case)) {
        let [cubic, guiding] =
            [Form::Cubic, Form::Guiding].map(|f| grammar(&case.compiled.to_rcg(f)));
        for input in words("ab", 4).iter().filter(|input| parse(&cubic, input).is_accepted()) {
            assert!(parse(&guiding, input).is_accepted(), "{input:?} with {case}");
        }
    }
}

#[test]
fn the_cubic_form_has_degree_three_at_most() {
    for case in all_cases() {
        assert!(case.compiled.report().cubic.degree <= 3, "{case}");
    }
}

#[test]
fn every_useful_item_has_the_lengths_that_the_report_promises() {
    for case in all_cases() {
        let lengths = case.compiled.report().lengths;
        for item in case.accepted().flat_map(|(_, forest)| forest.steps.keys()) {
            let found: Vec<_> = item.ranges.iter().map(|(from, to)| (to - from) as u32).collect();
            let promised = lengths.iter().filter(|one| one.predicate == item.predicate.to_string());
            let kept = promised.zip(&found).filter(|(promise, length)| {
                (promise.least..=promise.greatest.unwrap_or(u32::MAX)).contains(length)
                    && promise.equal_to.is_none_or(|other| found[other - 1] == **length)
            });
            assert_eq!(kept.count(), found.len(), "{item:?} against {lengths:?} with {case}");
        }
    }
}
