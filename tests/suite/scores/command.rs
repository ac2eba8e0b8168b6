//! Scores and training in the command.

use serde_json::json;

use super::enumerated::is_close;
use crate::support::{Folder, assert_mentions, rcg, rcg_with_input};

const CHOICE: &str = "S(X) --> A(X) [0.6] .  S(X) --> B(X) [0.2] .  A(a) --> .  B(a) --> .";

#[test]
fn the_sum_and_the_marginals_are_fields_of_json() {
    let folder = Folder::new();
    let call = ["parse", &folder.write("g.rcg", CHOICE), "-s", "a", "-s", "b", "--format", "json"];
    let objects = rcg(&[&call[..], &["--inside", "--marginals"]].concat()).objects();
    assert!(is_close(objects[0]["inside"].as_f64().unwrap(), 0.8_f64.ln()));
    let marginals = &objects[0]["marginals"];
    let first = &marginals["spans"][0];
    assert_eq!((&first["label"], &first["ranges"]), (&json!("A"), &json!([[0, 1]])));
    assert!(is_close(first["probability"].as_f64().unwrap(), 0.75));
    assert!(is_close(marginals["words"][0]["a"].as_f64().unwrap(), 1.0));
    assert!(is_close(marginals["rules"]["2"].as_f64().unwrap(), 0.25));
    assert_eq!((&objects[1]["status"], objects[1].get("inside")), (&json!("rejected"), None));
}

#[test]
fn samples_depend_on_the_seed_and_the_line_and_not_on_the_threads() {
    let folder = Folder::new();
    let call = ["parse", &folder.write("g.rcg", CHOICE), "--format", "json", "--sample", "40"];
    let trees = |more: &[&str]| {
        let objects = rcg_with_input(&[&call[..], more].concat(), "a\na\n").objects();
        Vec::from_iter(objects.iter().map(|object| object["trees"].clone()))
    };
    let first = trees(&["-j", "1"]);
    assert_eq!((first[0].as_array().unwrap().len(), &first), (40, &trees(&["-j", "2"])));
    assert!(first[0] != first[1] && first != trees(&["--seed", "1"]));
}

#[test]
fn top_k_takes_more_scores_only_where_there_is_no_parse() {
    let folder = Folder::new();
    let grammar = folder.write("g.rcg", "S(n v) --> .  S(v n) --> .  S(a a a) --> .");
    let lines = [
        json!({"tokens": ["x", "y"], "scores": [{"n": -1, "v": -2}, {"n": -3, "v": -1}]}),
        json!({"tokens": ["x", "y"], "scores": [{"a": 0, "n": -1, "v": -2}, {"n": -3, "v": -1}]}),
        json!({"tokens": ["x"], "scores": [{"a": 0, "n": -1}]}),
    ];
    let call = ["parse", &grammar, "--input=jsonl", "--format=json", "--count", "--top-k=1"];
    let run = rcg_with_input(&call, &lines.map(|line| line.to_string()).join("\n"));
    assert_eq!(run.column("derivations"), ["1", "2", "0"]);
    assert_eq!(run.objects()[1]["logprob"], json!(-2.0));
    assert!(!run.column("message")[2].is_empty());
}

#[test]
fn bad_scores_are_an_error_for_their_input_alone() {
    let lines = [
        r#"{"tokens": ["Mary", "sleeps"], "scores": [null, {"intransitive": "high"}]}"#,
        r#"{"tokens": ["Mary", "sleeps"], "scores": [null]}"#,
        r#"{"tokens": ["Mary", "sleeps"], "scores": [{"nmae": 0}, null]}"#,
        r#"{"edges": [[0, 1, "Mary"], [1, 2, "sleeps"]], "tags": ["N"]}"#,
        r#"{"edges": [[0, 1, "Mary", 2], [1, 2, "sleeps"], [1, 2, "runs", 9]], "tags": ["N", null, null],
            "trees": [null, null, "noun"], "scores": [null, {"V": -1}, null]}"#,
    ];
    let input = lines.map(|line| line.replace('\n', " ")).join("\n");
    let run = rcg_with_input(&["parse", "english", "--input", "jsonl", "--format", "json"], &input);
    assert_eq!(run.column("status"), ["error", "error", "error", "error", "accepted"]);
    let causes =
        ["token 2 for `intransitive` is not a number", "2 tokens, but 1", "`nmae`", "2 edges"];
    run.column("message").iter().zip(causes).for_each(|(it, cause)| assert_mentions(it, &[cause]));
    assert!(is_close(run.objects()[4]["logprob"].as_f64().unwrap(), 2_f64.ln() - 1.0));
}

#[test]
fn an_option_without_effect_gets_a_warning() {
    let folder = Folder::new();
    let weighted = folder.write("g.rcg", CHOICE);
    assert_mentions(
        &rcg(&["parse", "anbncn", "-s", "", "--beam", "2"]).stderr,
        &["--beam has no effect", "no weights"],
    );
    assert_mentions(
        &rcg(&["parse", &weighted, "-s", "a", "--seed", "2"]).stderr,
        &["--seed has no effect"],
    );
    assert_eq!(rcg(&["parse", &weighted, "-s", "a", "--beam", "2"]).stderr, "");
}

#[test]
fn statistics_name_the_route_and_are_the_same_with_weights() {
    let folder = Folder::new();
    let statistics = |weight: &str, more: &[&str]| {
        let path =
            folder.write("g.rcg", format!("S(X Y) --> S(X) S(Y) {weight} .  S(a) --> {weight} ."));
        let call =
            ["parse", &path, "--statistics", "--count", "--format", "json", "-s", "a a a a a"];
        rcg(&[&call[..], more].concat()).objects()[0]["statistics"].clone()
    };
    let asked = ["--engine", "earley", "--guide", "off"];
    let weighted = statistics("[0.5]", &asked);
    assert_eq!(weighted, statistics("", &asked));
    assert_eq!((&weighted["route"], &weighted["guide"]), (&json!("earley"), &json!("off")));
    assert_eq!(statistics("[0.5]", &[])["route"], "best");
    assert_eq!(statistics("", &[])["reason"], "there are no weights");
}

#[test]
fn training_writes_tables_and_weights_that_parse_alike() {
    let folder = Folder::new();
    let grammar = folder.write("g.rcg", "S(yes) --> .  S(no) --> .");
    let data = folder.write("data.txt", "yes\nyes\n\nno\nmaybe\nyes\n");
    let (tables, weights) = (folder.path("g.rcgt"), folder.path("g.tsv"));
    let run = rcg(&["train", &grammar, &data, "-o", &tables, "--write-weights", &weights]);
    assert_eq!((run.status, run.stdout.as_str()), (0, ""), "{run:?}");
    assert_mentions(
        &run.stderr,
        &["4 of 5 sentences parse; 1 rejected", "data.txt, line 5", "round 1:", "kept round 1"],
    );
    for call in [&["parse", &tables][..], &["parse", &grammar, "--weights", &weights]] {
        let objects = rcg(&[call, &["-s", "no", "--format", "json"]].concat()).objects();
        assert!(is_close(objects[0]["logprob"].as_f64().unwrap(), 0.25_f64.ln()));
    }
    let wrong = folder.write("wrong.tsv", "clause\t1\t0\nclause\t2\tlow\n");
    rcg(&["parse", &grammar, "--weights", &wrong, "-s", "no"])
        .assert_failed(&["wrong.tsv:2", "`low`"]);
}

#[test]
fn training_that_fails_leaves_the_earlier_output() {
    let folder = Folder::new();
    let (data, tables) = (folder.write("data.txt", "z\n"), folder.write("old.rcgt", "earlier"));
    rcg(&["train", "anbncn", &data, "-o", &tables]).assert_failed(&["no example has a parse"]);
    assert_eq!(std::fs::read_to_string(&tables).unwrap(), "earlier");
    rcg(&["train", "anbncn", &data, "-o", &data]).assert_failed(&["is the data itself"]);
    rcg(&["train", "anbncn", &data, "-o", &folder.path("no/such.rcgt")])
        .assert_failed(&["folder is missing"]);
}
