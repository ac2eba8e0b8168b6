use serde_json::Value;

use super::for_each_accepted;
use crate::support::{json_forest, list, number, sorted};
use crate::tag_definition::Analysis;

/// The forest has no cycles, since every tree has a word.
fn derivations(item: usize, steps: &[Value], known: &mut [Option<usize>]) -> usize {
    if known[item].is_none() {
        let of_step = |step: &Value| -> usize {
            list(&step["calls"])
                .iter()
                .map(|call| derivations(number(call), steps, known))
                .product()
        };
        let sum = steps.iter().filter(|step| step["head"] == item).map(of_step).sum();
        known[item] = Some(sum);
    }
    known[item].unwrap()
}

#[test]
fn the_json_forest_holds_just_the_derivations_that_unify() {
    for_each_accepted(true, |parse, analyses, context| {
        let forest = json_forest(parse);
        let mut known = vec![None; list(&forest["items"]).len()];
        let of_root = |root| derivations(number(root), list(&forest["steps"]), &mut known);
        let found: usize = list(&forest["roots"]).iter().map(of_root).sum();
        assert_eq!(found, analyses.len(), "{context}");
    });
}

/// A tree is stood for by its anchor, or else its first word. That word depends on the one of the
/// host, and the other words of the tree depend on it. This makes a tree with a single root.
fn heads(Analysis { words, .. }: &Analysis) -> Vec<usize> {
    let main_word = |step| {
        let of_step = (0..words.len()).filter(|&at| words[at].step == step);
        1 + of_step.min_by_key(|&at| !words[at].is_anchor).unwrap()
    };
    let head = |at: usize| match main_word(words[at].step) {
        main if main == at + 1 => words[at].host.map_or(0, main_word),
        main => main,
    };
    (0..words.len()).map(head).collect()
}

fn heads_in(conllu: &str) -> Vec<usize> {
    let head = |(line, id): (&str, usize)| {
        let columns: Vec<&str> = line.split('\t').collect();
        assert_eq!((columns.len(), columns[0]), (10, &id.to_string()[..]), "{conllu}");
        assert_eq!(columns[6] == "0", columns[7] == "root", "{conllu}");
        columns[6].parse().unwrap()
    };
    conllu.lines().zip(1..).map(head).collect()
}

#[test]
fn conllu_makes_every_word_depend_on_its_host() {
    for_each_accepted(true, |parse, analyses, context| {
        let found = parse.trees().map(|tree| heads_in(&tree.unwrap().to_conllu().unwrap()));
        assert_eq!(sorted(found), sorted(analyses.iter().copied().map(heads)), "{context}");
    });
}
