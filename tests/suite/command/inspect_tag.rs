//! `rcg inspect --tree` and `--word`

use serde_json::json;

use super::with_tag;
use crate::support::{Run, assert_mentions, list, rcg};

const GRAMMAR: &str = "
    tree clause: S [][mode=?m] { NP! [agr=?a] VP @SA(often) { V+ [mode=?m, agr=?a] PL { 'up' } } } [0.5]
    tree order: S @NA { VP @OA { V+ [mode=base|fin] } }
    tree name: NP [][agr=[num=sg]] { N+ }
    tree often: VP { Adv+ VP* }
    tree aside: VP { VP* Adv+ }
    tree again: S { S* 'again' }
    set both: { NP { N+ } S { S* 'too' } }
    family verb: { clause, order }
    word wakes: <verb> [mode=fin, agr=[num=sg]] [0.25]  word wake: order [mode=base]
    word Kim: name  word Kim: both  word often: often  word often: aside";

fn inspect(options: &[&str]) -> Run {
    with_tag("inspect", GRAMMAR, options, "")
}

#[test]
fn a_tree_is_drawn_with_its_marks_and_its_shared_features() {
    assert_mentions(
        &inspect(&["--tree=clause"]).stdout,
        &[
            "clause: initial tree, in <verb>, weight 0.5\n",
            "VP @SA(often)",
            "S 0    bottom  [mode=?1]\n",
            "NP 1   top     [agr=?2]\n",
            "V 2.1  top     [agr=?2, mode=?1]\n",
        ],
    );
}

#[test]
fn json_has_each_node_of_each_tree_of_a_family() {
    let trees = &inspect(&["--tree=verb", "--format=json"]).objects()[0]["trees"];
    let column = |tree: usize, key: &str| {
        json!(Vec::from_iter(list(&trees[tree]["nodes"]).iter().map(|node| &node[key])))
    };
    assert_eq!(
        column(0, "kind"),
        json!(["inner", "substitution", "inner", "anchor", "inner", "word"])
    );
    assert_eq!(column(0, "adjunction"), json!([null, null, "SA(often)", null, null, null]));
    assert_eq!(column(1, "address"), json!(["0", "1", "1.1"]));
    assert_eq!(column(1, "adjunction"), json!(["NA", "OA", null]));
    assert_eq!(column(1, "top"), json!([null, null, "[mode=base|fin]"]));
}

#[test]
fn a_word_has_its_entries_with_their_trees_and_features() {
    let expected = "wakes: V, weight 0.25\n  trees  <verb>\n  form   [agr=[num=sg], mode=fin]\n";
    assert_eq!(inspect(&["--word=wakes"]).stdout, expected);
    let entries = &inspect(&["--word=wakes", "--format=json"]).objects()[0]["entries"];
    assert_eq!(entries[0]["trees"], json!(["clause", "order"]));
    assert_eq!(inspect(&["--word=up"]).stdout, "up: PL, written into the trees\n  trees  clause\n");
}

#[test]
fn a_picture_has_every_tree_of_a_word() {
    let picture = inspect(&["--word=Kim", "--format=svg"]).stdout;
    assert!(picture.starts_with("<svg ") && picture.ends_with("</svg>\n"), "{picture}");
    assert_mentions(
        &picture,
        &[">name: initial tree<", ">both: set of trees<", ">agr=[num=sg]<", ">too<"],
    );
}

#[test]
fn what_cannot_be_shown_is_refused_with_a_way_out() {
    inspect(&["--tree=claus"]).assert_failed(&["no tree or family named `claus`", "`clause`?"]);
    inspect(&["--word=wakse"]).assert_failed(&["no word \"wakse\"", "did you mean"]);
    inspect(&["--word=wake", "--tree=clause"]).assert_failed(&["does not select `clause`"]);
    inspect(&["--format=svg"]).assert_failed(&["`--tree` or `--word`"]);
    rcg(&["inspect", "copy", "--tree=S"]).assert_failed(&["only a TAG"]);
}
