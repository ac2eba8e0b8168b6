//! Tags and sets of trees, by which a tagger narrows the lexicon.

use serde_json::{Value, json};

use super::{with_grammar, with_tag};
use crate::support::{Run, assert_mentions};

/// "fish fish" is a statement or an order.
const FISH: &str = "
    tree statement: S { NP! V+ }  tree order: S { V+ NP! }  tree noun: NP { N+ }
    family verb: { statement, order }
    word fish: <verb>  word fish: noun  word 'and/or': noun  word swim: statement";

fn parse(kind: &str, input: &str) -> Run {
    with_tag("parse", FISH, &["--input", kind, "--format=json", "--count"], input)
}

/// One line with "fish fish" for each value of the field.
fn parse_with(field: &str, values: Value) -> Run {
    let line = |value| format!("{}\n", json!({"tokens": ["fish", "fish"], field: value}));
    parse("jsonl", &values.as_array().unwrap().iter().map(line).collect::<String>())
}

#[test]
fn a_tag_keeps_the_trees_whose_anchor_has_that_label() {
    let run = parse("tagged", "fish fish\nfish/N fish/V\nfish/V fish\nfish/N fish/N");
    assert_eq!(run.column("derivations"), ["2", "1", "1", "0"]);
    assert_eq!(run.objects()[1]["trees"], json!(["(statement[fish/2] (noun[fish/1]@1))"]));
    assert_eq!(run.objects()[2]["trees"], json!(["(order[fish/1] (noun[fish/2]@2))"]));
}

#[test]
fn the_tag_follows_the_last_slash() {
    let object = &parse("tagged", "and/or/N swim/V").objects()[0];
    assert_eq!(object["tokens"], json!(["and/or", "swim"]));
    assert_eq!(object["derivations"], "1");
}

#[test]
fn a_tag_that_does_not_fit_is_named() {
    let run = parse("tagged", "fish/N swim/ADJ");
    assert_eq!(run.column("status"), ["rejected"]);
    assert_mentions(&run.column("message")[0], &["\"swim\"", "tag ADJ", "token 2"]);
}

#[test]
fn an_unknown_tag_is_reported_once_whatever_the_grammar() {
    let run = parse("tagged", "fish/N swim/VV\nfish/N swim/VV");
    assert_eq!(run.column("message")[0], "unknown tag VV on \"swim\" (token 2); did you mean V?");
    assert_eq!(run.stderr.matches("no tag `VV`").count(), 1, "{run:?}");
    let run = with_grammar("parse", "S(N swim) --> .", &["--input=tagged"], "N swim/VV");
    assert_mentions(&run.stderr, &["input 1: the grammar has no tag `VV`, which is ignored"]);
    let run = with_tag("parse", FISH, &["--input=tagged", "--ignore-tags"], "fish/N swim/VV");
    assert_eq!((run.status, run.stderr.as_str()), (0, ""));
}

#[test]
fn of_the_two_tags_of_conllu_a_word_takes_one_that_the_grammar_knows() {
    let tree = |[first, second]: [&str; 2]| {
        format!("1\tfish\t_\t{first}\t_\t2\tdep\t_\t_\n2\tfish\t_\t{second}\t_\t0\troot\t_\t_\n\n")
    };
    let tags = [["N\tx", "x\tV"], ["_\tV", "N\t_"], ["V\tN", "N\tV"]];
    let roots = parse("treebank", &tags.map(tree).concat()).objects();
    for (object, root) in roots.iter().zip(["(statement", "(order", "(statement"]) {
        assert_eq!(object["derivations"], "1");
        assert!(object["trees"][0].as_str().unwrap().starts_with(root), "{object}");
    }
}

#[test]
fn json_lines_may_tag_some_tokens() {
    let run = parse_with("tags", json!([null, [null, null], ["N", null], ["V", "N"], ["V", "V"]]));
    assert_eq!(run.column("derivations"), ["2", "2", "1", "1", "0"]);
}

#[test]
fn json_lines_may_give_tokens_their_trees_and_families() {
    let sets = json!([
        [["noun", "order"], null],
        [["order"], null],
        [["verb"], ["noun"]],
        ["noun", "statement"],
        [["statement"], null],
        [[], null],
    ]);
    assert_eq!(parse_with("trees", sets).column("derivations"), ["2", "1", "1", "1", "0", "0"]);
}

#[test]
fn a_set_of_trees_never_adds_to_the_lexicon() {
    let run = parse("jsonl", r#"{"sentence": "swim fish", "trees": [["order"], null]}"#);
    assert_eq!(run.column("status"), ["rejected"]);
}

#[test]
fn a_wrong_annotation_is_an_error_that_does_not_end_the_batch() {
    for (field, wrong, parts) in [
        ("tags", json!(["N"]), ["2 tokens", "1 tags"]),
        ("tags", json!([1, 2]), ["line 1", "`tags` must"]),
        ("trees", json!([null, null, null]), ["2 tokens", "3 sets of trees"]),
        ("trees", json!("noun"), ["line 1", "`trees` must"]),
        ("trees", json!([null, ["noun", "nonesuch"]]), ["token 2", "`nonesuch`"]),
    ] {
        let run = parse_with(field, json!([wrong, null]));
        assert_eq!(
            (run.status, run.column("status")),
            (1, vec!["error".into(), "accepted".into()])
        );
        assert_mentions(&run.column("message")[0], &parts);
    }
}
