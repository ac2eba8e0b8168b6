use rangeguide::{ForestFormat, Options, Sentence};
use serde_json::Value;

use crate::definition::{Item, Step};
use crate::generated::{Kind, all_cases, cases};
use crate::support::{LEVELS, count, grammar, json_forest, list, number, parse, sorted};

fn item(value: &Value) -> Item {
    let range = |range: &Value| (number(&range[0]), number(&range[1]));
    Item {
        predicate: value["predicate"].as_str().unwrap().parse().unwrap(),
        ranges: list(&value["ranges"]).iter().map(range).collect(),
    }
}

#[test]
fn the_json_forest_has_exactly_the_useful_items_and_steps() {
    for (case, level) in all_cases().flat_map(|case| LEVELS.map(|level| (case, level))) {
        let mut parser = case.compiled.parser(Options::new().guide(level));
        for (input, forest) in &case.inputs {
            let json = json_forest(&parser.parse(&Sentence::from_chars(input)));
            let items: Vec<Item> = list(&json["items"]).iter().map(item).collect();
            let at = |index: &Value| items[number(index)].clone();
            let step = |step: &Value| {
                let calls = list(&step["calls"]).iter().map(at).collect();
                (at(&step["head"]), Step { clause: number(&step["clause"]), calls })
            };
            let steps = sorted(list(&json["steps"]).iter().map(step));
            let roots = sorted(list(&json["roots"]).iter().map(at));

            let whole = Item { predicate: 'S', ranges: vec![(0, input.len())] };
            let expected_roots = Vec::from_iter(forest.is_accepted().then_some(whole));
            let expected_steps = forest
                .steps
                .iter()
                .flat_map(|(head, steps)| steps.iter().map(|step| (head.clone(), step.clone())));
            assert_eq!(
                (roots, sorted(items), steps),
                (expected_roots, sorted(forest.steps.keys().cloned()), sorted(expected_steps)),
                "{input:?} at `{level}` with {case}"
            );
        }
    }
}

#[test]
fn the_forest_of_a_simple_grammar_is_a_grammar_with_the_same_count() {
    for case in cases(Kind::Simple) {
        for (input, forest) in case.accepted() {
            let text = parse(&case.compiled, input).export(ForestFormat::Rcg).unwrap();
            let found = count(&parse(&grammar(&text), input));
            assert_eq!(found, forest.count().to_string(), "{input:?} with {case}\nas\n{text}");
        }
    }
}
