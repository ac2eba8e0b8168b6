use rangeguide::Sentence;

use super::syntax_path;
use crate::support::{Folder, count_at_every_level, data, grammar, rcg, rcg_with_input, recorded};

const LEVELS_FOR_LONG_INPUTS: [&str; 3] = ["heads", "forest", "auto"];
const ALL_LEVELS: [&str; 5] = ["off", "clauses", "heads", "forest", "auto"];

fn assert_recorded(grammar: &str, input_kind: &str, (file, lines): (&str, usize), levels: &[&str]) {
    let cases = recorded(file, lines);
    let column =
        |field: &str| cases.iter().map(|case| case[field].as_str().unwrap()).collect::<Vec<_>>();
    for level in levels {
        let parse = ["parse", grammar, "--format=json", "--count", "--features=off"];
        let arguments = [&parse[..], &["--input", input_kind, "--guide", level]].concat();
        let run = rcg_with_input(&arguments, &column("sentence").join("\n"));
        assert_eq!(run.column("derivations"), column("derivations"), "{file} at `{level}`");
    }
}

fn assert_recorded_for_xtag(cases: (&str, usize), levels: &[&str]) {
    let folder = Folder::new();
    let tables = folder.path("xtag.rcgt");
    let compile = ["compile", &data("xtag/english"), "--empty-anchors=off", "-o", &tables];
    assert_eq!(rcg(&compile).status, 0);
    assert_recorded(&tables, "tokens", cases, levels);
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn xtag_counts_short_sentences() {
    assert_recorded_for_xtag(("xtag/short.jsonl", 282), &ALL_LEVELS);
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn xtag_counts_long_sentences() {
    assert_recorded_for_xtag(("xtag/long.jsonl", 15), &LEVELS_FOR_LONG_INPUTS);
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn the_cubic_form_of_xtag_has_degree_three() {
    let report = &rcg(&["inspect", &data("xtag/english"), "--format=json"]).objects()[0];
    assert_eq!(report["cubic"]["degree"], 3);
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn the_french_tag_counts_its_dags() {
    assert_recorded(&syntax_path("fxtag"), "lattice", ("syntax-rcg/fxtag.jsonl", 14), &ALL_LEVELS);
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn the_lexicalized_french_tag_counts_its_sentences() {
    assert_recorded(&syntax_path("FB"), "text", ("syntax-rcg/FB.jsonl", 14), &ALL_LEVELS);
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn random_grammars_count_every_short_string() {
    for case in recorded("random-rcg/cases.jsonl", 200) {
        let text = case["grammar"].as_str().unwrap();
        let compiled = grammar(text);
        for (input, count) in case["derivations"].as_object().unwrap() {
            assert_eq!(
                *count,
                count_at_every_level(&compiled, &Sentence::new(input)),
                "{input:?} with\n{text}"
            );
        }
    }
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn the_tulipac_samples_parse_their_sentences() {
    for (file, sentence, scrambled) in [
        (
            "tulipac/chasing.tag",
            "der hund jagt den schnellen hasen",
            "der hund den schnellen hasen jagt",
        ),
        ("tulipac/english.tag", "whom does john like", "like john does whom"),
    ] {
        let run = rcg(&[
            "parse",
            &data(file),
            "--features=off",
            "--format=json",
            "-s",
            sentence,
            "-s",
            scrambled,
        ]);
        assert_eq!(run.column("status"), ["accepted", "rejected"], "{file}");
    }
}
