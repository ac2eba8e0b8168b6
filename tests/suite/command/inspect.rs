use serde_json::json;

use super::with_grammar;
use crate::support::{assert_counts, assert_mentions, grammar, rcg};

#[test]
fn json_has_the_sizes_of_the_three_grammars() {
    let report = &rcg(&["inspect", "copy", "--format=json"]).objects()[0];
    let sizes = |form: &str| {
        ["predicates", "clauses", "size", "degree"].map(|key| report[form][key].as_u64().unwrap())
    };
    // Counted in grammars/copy.rcg. A clause of `A` has two free boundaries in each argument.
    assert_eq!(sizes("initial"), [2, 4, 19, 6]);
    assert_eq!(sizes("guiding"), [4, 10, 19, 4]);
    assert_eq!(sizes("cubic")[3], 3);
}

#[test]
fn people_see_the_class_and_the_clauses_to_blame() {
    let parts =
        ["simple RCG (LCFRS) of fan-out 3", "degree: 6", "A(a X, b Y, c Z) --> A(X, Y, Z) ."];
    assert_mentions(&rcg(&["inspect", "anbncn"]).stdout, &parts);
}

#[test]
fn each_shown_form_loads_as_a_grammar() {
    for (form, unequal) in [("initial", 0), ("guiding", 1), ("cubic", 1)] {
        let shown = grammar(&rcg(&["inspect", "anbncn", "--show", form]).stdout);
        assert_counts(&shown, &[("aabbcc", 1), ("aabc", unequal), ("cba", 0)]);
    }
}

#[test]
fn lengths_are_shown() {
    let run = rcg(&["inspect", "anbncn", "--show=lengths"]);
    assert_mentions(&run.stdout, &["A.3: 0 or more, as long as A.1"]);
}

#[test]
fn the_instantiations_of_a_clause_are_listed() {
    let list = |options: &[&str]| {
        with_grammar(
            "inspect",
            "A(X b Y) --> .",
            &[&["--input=chars", "-sabb"], options].concat(),
            "",
        )
    };
    assert_eq!(
        list(&["--clause=1"]).stdout,
        "X = 0..1  Y = 2..3\nX = 0..2  Y = 3..3\n2 instantiations\n"
    );
    let found = &list(&["--clause=1", "--format=json"]).objects()[0];
    assert_eq!(
        found["instantiations"],
        json!([{"X": [0, 1], "Y": [2, 3]}, {"X": [0, 2], "Y": [3, 3]}])
    );
    list(&["--clause=2"]).assert_failed(&["no clause 2"]);
}
