use serde_json::{Value, json};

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

/// `S(X0 X1 …) --> .`
fn clause_of(variables: usize) -> String {
    format!("S({}) --> .", String::from_iter((0..variables).map(|at| format!(" X{at}"))))
}

/// There are 19 choose 7 ways to cut 12 tokens into 8 pieces.
#[test]
fn more_instantiations_than_fit_in_memory_come_each_once_and_in_order() {
    let options =
        ["--clause=1", "--input=chars", "-saaaaaaaaaaaa", "--max-memory=2", "--format=json"];
    let found = &with_grammar("inspect", &clause_of(8), &options, "").objects()[0];
    let ends = |one: &Value| Vec::from_iter((0..8).map(|at| one[format!("X{at}")][1].as_u64()));
    let all = Vec::from_iter(found["instantiations"].as_array().unwrap().iter().map(ends));
    assert_eq!((all.len(), &found["count"]), (50_388, &json!(50_388)));
    assert!(all.is_sorted_by(|one, next| one < next));
}

#[test]
fn the_list_of_instantiations_ends_at_the_time_limit() {
    let list = |format| {
        let options = ["--clause=1", "--input=chars", "-saaaaaaaaaaaa", "--timeout=0.2", format];
        with_grammar("inspect", &clause_of(30), &options, "")
    };
    assert_eq!(list("--format=json").column("status"), ["limit"]);
    let run = list("--format=text");
    assert_mentions(&run.stdout, &["limit: the time limit of 0.2 s was reached after"]);
    assert_eq!(run.status, 1);
}
