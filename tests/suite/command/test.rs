//! `rcg test`, and the suites of the built-in grammars.

use crate::support::{Folder, Run, assert_mentions, rcg};

#[track_caller]
fn assert_suite_passes(grammar: &str) {
    let suite = format!("{}/tests/suites/{grammar}.txt", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(&suite).unwrap();
    let cases = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).count();
    let run = rcg(&["test", grammar, &suite]);
    let summary = format!("{cases} passed, 0 failed\n");
    assert!(run.status == 0 && run.stdout == summary, "{}{}", run.stdout, run.stderr);
}

#[test]
fn the_english_suite_passes() {
    assert_suite_passes("english");
}

#[test]
fn the_german_suite_passes() {
    assert_suite_passes("german");
}

fn test(suite: &str, options: &[&str]) -> Run {
    let folder = Folder::new();
    rcg(&[&["test", "english", &folder.write("suite.txt", suite)], options].concat())
}

#[test]
fn a_suite_that_passes_prints_only_its_total() {
    let run = test("# a comment\n\nMary sleeps\n*Mary sleep\nMary sleeps => 1\nsleeps => 0\n", &[]);
    assert_eq!((run.status, run.stdout.as_str()), (0, "4 passed, 0 failed\n"));
}

#[test]
fn a_line_may_state_one_of_its_trees() {
    let tree = "(S (NP (N Mary)) (VP (V sleeps)))";
    let passing = format!(
        "Mary sleeps => {tree}\nMary sleeps => 1 => ( S(NP (N Mary))(VP (V sleeps)))\n\
         Mary sleeps => (intransitive[sleeps/2] (name[Mary/1]@1))\n* John sleeps => {tree}\n"
    );
    assert_eq!(test(&passing, &[]).stdout, "4 passed, 0 failed\n");
    let failing = format!("John sleeps => {tree}\n* Mary sleeps => {tree}\nMary sleep => {tree}\n");
    assert_mentions(
        &test(&failing, &[]).stdout,
        &[
            "does not have this tree; its first is (S (NP (N John)) (VP (V sleeps)))",
            "should not have this tree",
            "should be accepted, but is rejected",
            "0 passed, 3 failed",
        ],
    );
}

#[test]
fn an_engine_that_cannot_take_the_grammar_fails_the_call_and_not_each_sentence() {
    test("Mary sleeps\n", &["--engine=best"]).assert_failed(&["cannot take this grammar"]);
}

#[test]
fn each_difference_is_printed_with_its_line() {
    let suite =
        "# a comment\nMary sleep\nJohn sleeps\n\n* Mary sleeps\nMary sleeps => 10\nMary => many\n";
    let run = test(suite, &[]);
    assert_eq!(run.status, 1);
    assert_mentions(
        &run.stdout,
        &[
            "suite.txt:2: Mary sleep\n  should be accepted, but is rejected: features clash",
            "suite.txt:5: * Mary sleeps\n  should be rejected, but has 1 derivation",
            "suite.txt:6: Mary sleeps => 10\n  should have 10 derivations, but has 1\n",
            "suite.txt:7: Mary => many\n  expected a number",
            "\n1 passed, 4 failed\n",
        ],
    );
    assert!(!run.stdout.contains("John"), "{run:?}");
}

#[test]
fn a_suite_is_run_with_the_options_given() {
    assert_eq!(test("* Mary sleep", &["--features=off"]).status, 1);
    assert_eq!(test("Mary/N sleeps/V\n* Mary/V sleeps/V", &["--input=tagged"]).status, 0);
}

#[test]
fn an_error_does_not_pass_for_a_rejection() {
    let run = test(r#"* {"sentence": "Mary", "trees": ["nonesuch"]}"#, &["--input=jsonl"]);
    assert_eq!(run.status, 1);
    assert_mentions(&run.stdout, &["error: ", "`nonesuch`", "0 passed, 1 failed"]);
}

#[test]
fn a_missing_or_empty_suite_is_a_wrong_call() {
    test("# only a comment\n", &[]).assert_failed(&["has no sentences"]);
    rcg(&["test", "english", &Folder::new().path("absent.txt")]).assert_failed(&["absent.txt"]);
}
