//! Lexicalized grammars. `transforms` has their way from random trees and back.

use rangeguide::treebank::Extractor;

use super::{QUESTION, entry};
use crate::support::{Folder, rcg};

#[test]
fn each_word_has_one_clause_that_its_supertag_names() {
    let tree = entry("(S (NP (D the) (N dog)) (VP (V barks)))");
    let extracted = Extractor::new().supertags(true).extract([Ok(tree.clone())]).unwrap();
    let supertags = ["D^<#;;wr;;S>", "N^<#;lNP;w;;>", "V^<#VP;tS;lw;NP;>"];
    assert_eq!(extracted.gold_tags(&tree).unwrap(), supertags);
    assert!(extracted.inventory().eq(supertags.map(|name| (name, 1))));
    let text = extracted.to_string().replace('"', "");
    let clauses: Vec<_> = text.lines().filter(|line| line.ends_with(") [1] .")).collect();
    let expected = [
        "START(X Y) --> D^<#;;wr;;S>(X) S/t1(Y) [1] .",
        "NP/l1(X) --> N^<#;lNP;w;;>(X) [1] .",
        "S/t1(X Y) --> NP/l1(X) V^<#VP;tS;lw;NP;>(Y) [1] .",
    ];
    assert_eq!(clauses, expected);
}

#[test]
fn phrases_branch_to_the_right_unless_there_are_head_rules() {
    let (folder, tree) = (Folder::new(), entry("(S (V a) (N b) (P c))"));
    let last_supertag = |extractor: Extractor| {
        let extracted = extractor.supertags(true).extract([Ok(tree.clone())]).unwrap();
        extracted.gold_tags(&tree).unwrap().pop().unwrap()
    };
    assert_eq!(last_supertag(Extractor::new()), "P^<#;rS|<l:>;w;;>");
    let with_rules = Extractor::new().head_rules(folder.write("rules", "S left V")).unwrap();
    assert_eq!(last_supertag(with_rules), "P^<#;tS;lw;S|<r:>;>");
}

#[test]
fn labels_may_hold_the_marks_of_a_supertag() {
    for text in [r"(A;B (C+D (\ (x^<# a))) (l (; b) (+ c)))", "(S (N a))", QUESTION] {
        let tree = entry(text);
        let extracted = Extractor::new().supertags(true).extract([Ok(tree.clone())]).unwrap();
        let mut parser = extracted.compile().unwrap().parser(rangeguide::Options::new());
        assert_eq!(parser.parse(&tree.sentence()).best_entry().to_string(), tree.to_string());
    }
}

#[test]
fn the_command_lists_the_inventory_and_the_gold_tags_of_other_trees() {
    let folder = Folder::new();
    let trees = folder.write("trees", "(S (N a) (VP (V b) (N a)))\n(S (N a) (V b))");
    let other = folder.write("other", "(S (PP (N c) (-NONE- *) (V d)))");
    let inventory = rcg(&["extract", &trees, "--inventory"]).stdout;
    assert_eq!(inventory, "N^<S>\t2\nN^<VP>\t1\nV^<S>\t1\nV^<VP>\t1\n");
    let gold = rcg(&["extract", &trees, "--gold", &other]).objects();
    assert_eq!(gold[0]["tokens"], serde_json::json!(["c", "d"]));
    assert_eq!(gold[0]["gold"], serde_json::json!(["N^<PP>", "V^<PP>"]));
    let rules = folder.path("g.rules");
    rcg(&["extract", &trees, "--supertags", "-o", &rules]).assert_failed(&["three calls"]);
}
