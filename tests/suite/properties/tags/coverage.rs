//! The other properties would hold trivially on grammars that derive little, or never clash.

use crate::generated::tags::Flavour;
use crate::tag_definition::Elementary;

#[track_caller]
fn assert_share(what: &str, part: usize, whole: usize, least_percent: usize) {
    println!("{what}: {part} of {whole}");
    assert!(100 * part >= least_percent * whole && part > 0, "{what}: only {part} of {whole}");
}

#[test]
fn features_accept_reject_and_thin_out_fair_shares() {
    for flavour in [Flavour::Features, Flavour::SetsWithFeatures] {
        let mut counts = Vec::new();
        for case in flavour.cases() {
            let unifying = |input: &str| case.language.analyses(input, true).len();
            counts.extend(case.inputs(false).map(|(input, all)| (all.len(), unifying(&input))));
        }
        let having = |test: fn(usize, usize) -> bool| {
            counts.iter().filter(|&&(all, unifying)| test(all, unifying)).count()
        };
        let derived = having(|all, _| all > 0);
        assert_share("derived", derived, counts.len(), 15);
        assert_share("accepted", having(|_, unifying| unifying > 0), derived, 20);
        assert_share(
            "rejected by features",
            having(|all, unifying| all > 0 && unifying == 0),
            derived,
            20,
        );
        assert_share("thinned out", having(|all, some| 0 < some && some < all), derived, 10);
    }
}

#[test]
fn every_kind_of_set_is_used_in_derivations_that_unify() {
    for flavour in [Flavour::Sets, Flavour::SetsWithFeatures] {
        for (size, is_tree_local) in [(2, true), (3, true), (2, false), (3, false)] {
            let is_wanted =
                |set: &Elementary| (set.roots().len(), set.is_tree_local) == (size, is_tree_local);
            let using = flavour
                .cases()
                .iter()
                .filter(|case| case.language.uses(&case.written, is_wanted))
                .count();
            let what = format!("{flavour:?} of {size} trees, tree-local {is_tree_local}");
            assert_share(&what, using, flavour.cases().len(), 5);
        }
    }
}
