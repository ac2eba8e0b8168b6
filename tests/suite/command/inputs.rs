use serde_json::{Value, json};

use crate::support::{Folder, Run, assert_mentions, rcg, rcg_with_input};

fn count_with(input_kind: &str, lines: &[&str]) -> Run {
    let arguments = ["parse", "anbncn", "--format=json", "--count", "--input", input_kind];
    rcg_with_input(&arguments, &lines.join("\n"))
}

#[test]
fn a_file_standard_input_and_arguments_give_the_same_answers() {
    let (folder, text) = (Folder::new(), "a  b\tc\r\na b\r\n");
    let (parse, file) = (["parse", "anbncn", "--format=json"], folder.write("inputs.txt", text));
    for run in [
        rcg(&[&parse[..], &[&file]].concat()),
        rcg_with_input(&parse, text),
        rcg_with_input(&[&parse[..], &["-"]].concat(), text),
        rcg(&[&parse[..], &["-s", "a b c", "-s", "a b"]].concat()),
    ] {
        assert_eq!(run.column("status"), ["accepted", "rejected"]);
        assert_eq!(run.objects()[0]["tokens"], json!(["a", "b", "c"]));
    }
}

#[test]
fn an_input_of_blank_lines_alone_gets_a_warning() {
    assert_mentions(&count_with("text", &["", " ", ""]).stderr, &["warning", "only blank lines"]);
    assert_eq!(count_with("text", &["", "a b c", " "]).stderr, "");
    assert_eq!(count_with("text", &[]).stderr, "");
}

#[test]
fn blank_lines_are_skipped_but_keep_their_numbers() {
    let objects = count_with("text", &["", "a b c", " ", "a"]).objects();
    assert_eq!(objects.iter().map(|object| object["id"].clone()).collect::<Value>(), json!([2, 4]));
}

#[test]
fn chars_makes_a_token_of_each_character() {
    let run = count_with("chars", &["aabbcc", "é c"]);
    assert_eq!(run.column("derivations"), ["1", "0"]);
    assert_eq!(run.objects()[1]["tokens"], json!(["é", " ", "c"]));
}

#[test]
fn lattice_reads_alternatives_and_pre_terminals() {
    let run = count_with("lattice", &["a ( b | a b b c ) c", "one{a b}; two{b c}; three{c}"]);
    assert_eq!(run.column("derivations"), ["2", "1"]);
}

#[test]
fn jsonl_reads_tokens_words_a_sentence_or_edges() {
    let lines = [
        r#"{"tokens": ["a", "b", "c"], "note": 7}"#,
        r#"{"words": ["a", "b c"]}"#,
        r#"{"sentence": "a b c"}"#,
        r#"{"edges": [[0, 1, "a"], [0, 1, "a", 0.5], [1, 2, "b"], [2, 3, "c"]]}"#,
    ];
    assert_eq!(count_with("jsonl", &lines).column("derivations"), ["1", "0", "1", "2"]);
}

#[test]
fn a_bad_line_is_an_error_and_the_batch_goes_on() {
    for (kind, bad, cause) in [
        ("lattice", "a ( b", "never closed"),
        ("jsonl", "{oops", "not JSON"),
        ("jsonl", r#"{"text": "a"}"#, "`tokens`"),
        ("jsonl", r#"{"tokens": [1]}"#, "list of strings"),
        ("jsonl", r#"{"edges": [[0, "a"]]}"#, "[from, to, token]"),
        ("jsonl", r#"{"edges": [[0, 0, "a"]]}"#, "cycle"),
    ] {
        let good = if kind == "jsonl" { r#"{"sentence": "a b c"}"# } else { "a b c" };
        let run = count_with(kind, &[good, bad, good]);
        assert_eq!(run.column("status"), ["accepted", "error", "accepted"], "{bad}");
        assert_mentions(&run.column("message")[1], &["line 2", cause]);
        assert_eq!(run.status, 1);
    }
}
