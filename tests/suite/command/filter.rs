//! `rcg filter`

use serde_json::json;

use super::{with_grammar, with_tag};
use crate::support::{Run, assert_mentions, rcg_with_input};

/// "swim" selects `transitive`, which has no use where no object follows.
const FISH: &str = "
    tree intransitive: S { NP! V+ [num=pl] }  tree transitive: S { NP! V+ NP! }
    tree noun: NP { D! N+ }  tree article: D+  tree unused: S { I+ }
    word the: article  word fish: noun  word oh: unused
    word swim: intransitive  word swim: transitive  word swims: intransitive [num=sg]";

fn filter(options: &[&str], input: &str) -> Run {
    with_tag("filter", FISH, options, input)
}

#[test]
fn json_has_the_selected_and_kept_trees_and_the_chunks() {
    let run = filter(&["--format=json"], "the fish swim");
    let expected = json!({
        "id": 1,
        "tokens": ["the", "fish", "swim"],
        "status": "accepted",
        "selected": ["article", "intransitive", "noun", "transitive"],
        "kept": ["article", "intransitive", "noun"],
        "chunks": [{"label": "NP", "from": 0, "to": 2}],
        "bracketed": "[NP the fish] swim",
        "trees": [["article"], ["noun"], ["intransitive"]],
    });
    assert_eq!((run.status, run.objects()), (0, vec![expected]));
}

#[test]
fn people_get_the_chunks_the_totals_and_the_trees_of_each_word() {
    assert_mentions(
        &filter(&[], "the fish swim").stdout,
        &["1: [NP the fish] swim\n", "select 4 trees", "keeps 3\n", "swim  intransitive\n"],
    );
}

#[test]
fn a_rejected_sentence_still_has_its_chunks_and_sets_the_exit_status() {
    let run = filter(&["--format=json"], "the fish the fish\nthe fish swim");
    assert_eq!(run.status, 1);
    assert_eq!(run.column("status"), ["rejected", "accepted"]);
    assert_eq!(run.column("bracketed")[0], "[NP the fish] [NP the fish]");
    assert_eq!(run.objects()[0]["kept"], json!([]));
}

#[test]
fn features_play_no_part() {
    let status = |subcommand| with_tag(subcommand, FISH, &[], "the fish swims").status;
    assert_eq!((status("filter"), status("parse")), (0, 1));
}

#[test]
fn the_clauses_of_an_rcg_go_by_their_numbers() {
    let text = "S(a X) --> B(X) .  S(X a) --> B(X) .  B(b) --> .  B(c) --> .";
    let object = &with_grammar("filter", text, &["--format=json"], "a b").objects()[0];
    assert_eq!((&object["selected"], &object["kept"]), (&json!([1, 2, 3]), &json!([1, 3])));
}

#[test]
fn its_output_is_input_for_the_parser() {
    let sentences = "John saw the man with the telescope\nthe dogs sleeps";
    let filtered = rcg_with_input(&["filter", "english", "--format=json"], sentences).stdout;
    let parse = ["parse", "english", "--input=jsonl", "--format=json", "--count"];
    assert_eq!(rcg_with_input(&parse, &filtered).column("derivations"), ["2", "0"]);
}
