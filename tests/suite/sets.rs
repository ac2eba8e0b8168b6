//! Multi-component sets: where they may attach, and which are refused.

use rangeguide::Grammar;

use crate::support::{assert_counts, assert_refused, grammar};

const TWO_TREES: &str = "{ A { 'a' }  B { 'b' } }";

#[test]
fn each_assignment_of_components_to_nodes_is_a_derivation() {
    let text = "tree host: S { A! A! A! }  set three: tree-local { A { 'a' } A { 'a' } A { 'a' } }";
    assert_counts(&grammar(text), &[("aaa", 3 * 2), ("aa", 0)]);
}

#[test]
fn only_a_set_local_set_may_spread_over_the_trees_of_a_set() {
    let hosts = "tree whole: S { A! 'c' B! }
        tree outer: S { X! 'd' Y! }  set apart: tree-local { X { A! } Y { B! } }";
    for (locality, spread) in [("tree-local", 0), ("set-local", 1)] {
        let text = format!("{hosts}  set pair: {locality} {TWO_TREES}");
        assert_counts(&grammar(&text), &[("acb", 1), ("adb", spread)]);
    }
}

#[test]
fn a_non_local_set_is_refused() {
    let text = format!("tree host: S {{ A! B! }}\nset pair: non-local {TWO_TREES}");
    assert_refused(Grammar::from_text(&text), &["`pair` is non-local", ":2:5"]);
}

#[test]
fn a_set_that_no_host_has_room_for_is_refused() {
    let hosts = "tree upper: S { A! X! }  tree lower: X { B! }";
    let text = format!("{hosts}  set pair: set-local {TWO_TREES}");
    assert_refused(Grammar::from_text(&text), &["`pair`", "no tree or set has a place"]);
}
