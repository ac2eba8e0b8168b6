use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::json;

use super::{line_of, with_grammar};
use crate::support::{CATALAN, Folder, assert_mentions, command, list, rcg, sorted};

#[test]
fn json_has_the_documented_fields() {
    let run = with_grammar("parse", "S(a b) --> .", &["--format=json", "--count"], "a b\nb a\n");
    let [accepted, rejected] = &run.objects()[..] else { panic!("{run:?}") };
    let seconds = &accepted["seconds"];
    let expected = json!({"id": 1, "tokens": ["a", "b"], "status": "accepted", "derivations": "1",
        "trees": ["(S#1[0..2] a b)"], "seconds": seconds});
    assert_eq!(*accepted, expected);
    for phase in ["lexer", "guide", "engine", "total"] {
        assert!(seconds[phase].is_f64(), "{phase} in {seconds}");
    }
    let expected = json!({"id": 2, "tokens": ["b", "a"], "status": "rejected", "derivations": "0",
        "message": "stuck at token 1, \"b\"; expected \"a\"", "trees": [], "seconds": rejected["seconds"]});
    assert_eq!(*rejected, expected);
}

#[test]
fn several_jobs_answer_in_input_order() {
    // The slow inputs finish after the quick ones that follow them.
    let lengths: Vec<usize> =
        (0..300).map(|at| if at % 50 == 0 { 90 } else { 1 + at % 7 }).collect();
    let input: String = lengths.iter().copied().map(line_of).collect();
    let run = with_grammar("parse", CATALAN, &["--format=json", "--count", "--jobs=4"], &input);
    let objects = run.objects();
    let found = objects.iter().map(|one| (one["id"].as_u64().unwrap(), list(&one["tokens"]).len()));
    assert_eq!(found.collect::<Vec<_>>(), (1..).zip(lengths).collect::<Vec<_>>());
}

#[test]
fn the_exit_status_says_whether_all_inputs_were_accepted() {
    assert_eq!(rcg(&["parse", "anbncn", "-s", "a b c", "-s", ""]).status, 0);
    assert_eq!(rcg(&["parse", "anbncn", "-s", "a b", "-s", "a b c"]).status, 1);
}

#[test]
fn a_wrong_call_or_file_fails_with_its_cause() {
    let missing = Folder::new().path("missing.txt");
    rcg(&["parse", "copy", &missing]).assert_failed(&["cannot read", &missing]);
    rcg(&["parse", "englsh", "-sa"]).assert_failed(&["did you mean `english`?"]);
    rcg(&["parse", "copy", "--guide=sideways"]).assert_failed(&["sideways", "--guide"]);
    rcg(&["parse", "copy", "--timeout=0"]).assert_failed(&["--timeout"]);
    with_grammar("parse", "S(a) --> T .", &[], "a").assert_failed(&["grammar.rcg:1:10"]);
}

#[test]
fn warnings_go_to_standard_error() {
    let run = with_grammar("parse", "S(a) --> .  Lost(b) --> .", &["--format=json"], "a");
    assert_eq!(run.column("status"), ["accepted"]);
    assert_mentions(&run.stderr, &["warning", "`Lost`"]);
}

#[test]
fn a_rejection_names_its_cause_at_every_level() {
    for level in ["auto", "off", "clauses", "heads", "forest"] {
        let options = ["--format=json", "--guide", level];
        let run = with_grammar(
            "parse",
            "S(a X b) --> S(X) .  S() --> .",
            &options,
            "a x b\na b b\na a b",
        );
        let expected = [
            "unknown word \"x\" (token 2); expected \"a\" or \"b\"",
            "stuck at token 3, \"b\"; expected the end; longest constituents: [S a b] b",
            "the input ends too early, after token 3, \"b\"; expected \"b\"; \
             longest constituents: a [S a b]",
        ];
        assert_eq!(run.column("message"), expected, "{level}");
    }
}

#[test]
fn no_more_trees_are_printed_than_are_asked_for_or_exist() {
    for (option, expected) in [("--trees=0", 0), ("--count", 1), ("--trees=3", 3), ("--trees=9", 5)]
    {
        let run = with_grammar("parse", CATALAN, &["--format=json", option], &line_of(4));
        let mut trees = sorted(list(&run.objects()[0]["trees"]).iter().map(ToString::to_string));
        assert_eq!(trees.len(), expected, "{option}");
        trees.dedup();
        assert_eq!(trees.len(), expected, "{option}");
    }
}

#[test]
fn a_cycle_is_counted_as_infinite() {
    let run =
        with_grammar("parse", "S(X) --> S(X) .  S(a) --> .", &["--format=json", "--count"], "a");
    assert_eq!(run.column("derivations"), ["infinite"]);
}

#[test]
fn start_and_from_override_what_is_detected() {
    let text = "S -> N N\nN -> 'a'";
    let run = with_grammar("parse", text, &["--format=json", "--start=N"], "a\na a");
    assert_eq!(run.column("status"), ["accepted", "rejected"]);
    with_grammar("parse", text, &["--from=rcg"], "a").assert_failed(&["`S` has no arguments"]);
}

#[test]
fn people_see_both_trees_of_a_tag() {
    let run = rcg(&["parse", "english", "--features=off", "-s", "who does Mary think John saw"]);
    assert_eq!(run.status, 0);
    let (derived, derivation) = run.stdout.split_once("derivation tree:").unwrap();
    let (verdict, derived) = derived.split_once("derived tree:").unwrap();
    assert_mentions(verdict, &["accepted"]);
    for picture in [derived, derivation] {
        assert_mentions(picture, &["who", "does", "Mary", "think", "John", "saw"]);
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::new();
    // Far more output than a pipe holds.
    let inputs = folder.write("inputs.txt", "a b c\n".repeat(50_000));
    let mut parse = command();
    parse.args(["parse", "anbncn", &inputs]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = parse.spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(first.unwrap().unwrap(), "1: a b c");
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

/// `a a a` has 6 items, and 7 steps since the top one divides in two ways.
#[test]
fn the_forest_is_written_as_json_graphviz_or_clauses() {
    let forest = |options: &[&str]| with_grammar("parse", CATALAN, options, &line_of(3));
    let json = &forest(&["--forest=json"]).objects()[0];
    assert_eq!((list(&json["items"]).len(), list(&json["steps"]).len()), (6, 7));
    assert_eq!(forest(&["--forest=json", "--format=json"]).objects()[0]["forest"], *json);

    let dot = forest(&["--forest=dot"]).stdout;
    assert!(dot.starts_with("digraph") && dot.ends_with("}\n"), "{dot}");
    assert_eq!((dot.matches("label=\"S(").count(), dot.matches("shape=box").count()), (6, 7));

    let clauses = forest(&["--forest=rcg"]).stdout;
    let again = with_grammar("parse", &clauses, &["--format=json", "--count"], "a a a\na a");
    assert_eq!(again.column("derivations"), ["2", "0"]);
}

#[test]
fn the_forest_of_a_wrap_that_nests_in_itself_is_written() {
    let nesting = "S(L R) --> P(L, R) .  P(L M, N R) --> P(M, N) P(L, R) .  P(, ) --> .";
    let json = &with_grammar("parse", nesting, &["--forest=json", "-s", ""], "").objects()[0];
    // The empty input has one item for each predicate, and one step for each clause.
    assert_eq!((list(&json["items"]).len(), list(&json["steps"]).len()), (2, 3));
}
