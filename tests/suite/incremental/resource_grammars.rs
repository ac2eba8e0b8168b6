//! GF's full resource grammars, against the answers of its C runtime.

use std::collections::BTreeMap;

use rangeguide::{Goal, Grammar, Options};

use crate::support::{data, recorded};

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn trees_give_their_sentences_and_no_first_tree_is_less_probable() {
    let mut grammars = BTreeMap::new();
    for case in recorded("gf/resource.jsonl", 177) {
        let field = |name: &str| case[name].as_str().unwrap();
        let grammar = grammars
            .entry(field("grammar").to_string())
            .or_insert_with(|| Grammar::load(data(&format!("gf/{}", field("grammar")))).unwrap());
        let tree = grammar.read_tree(field("tree")).unwrap();
        assert_eq!(tree.linearize(field("language")).unwrap(), field("sentence"), "{tree}");
        let options = Options::new().goal(Goal::FirstTree).max_memory(80);
        let parse = grammar.parser(options).parse_text(field("sentence"));
        let first = parse.trees().next().unwrap_or_else(|| panic!("{parse:?} for {case}"));
        let logprob = first.unwrap().to_abstract().unwrap().logprob().unwrap();
        let least = case["logprob"].as_f64().or(tree.logprob()).unwrap();
        assert!(logprob > least - 1e-3, "{logprob} for {case}");
    }
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn an_abstract_syntax_alone_loads() {
    let wiki = Grammar::load(data("gf/WikiDescriptions.pgf")).unwrap();
    assert_eq!((wiki.languages().count(), wiki.start_category()), (0, Some("Description")));
    for tree in wiki.random_trees(0, 1..=10).unwrap().take(20) {
        wiki.read_tree(&tree.unwrap().to_string()).unwrap();
    }
}
