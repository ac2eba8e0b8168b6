//! Random PMCFGs, with weights on their functions and on the edges of a DAG.

use std::collections::{BTreeMap, BTreeSet};

use rangeguide::{Options, Sentence, Weights};

use super::enumerated::{Derivation, arcs_around, assert_agrees, edges, paths, random_score, rule};
use crate::generated::{Dice, seeds};
use crate::incremental::definition::Pmcfg;
use crate::support::grammar;

fn functions(tree: &str) -> impl Iterator<Item = &str> {
    tree.split([' ', '(', ')']).filter(|name| !matches!(*name, "" | "?"))
}

#[test]
fn best_sum_and_marginals_are_those_of_all_trees_and_all_paths() {
    let (mut ambiguous, mut ambiguous_dags) = (0, 0);
    for seed in 0..12 * seeds() {
        let dice = &mut Dice::new(seed);
        let written =
            Pmcfg::random(dice, if seed % 2 == 0 { &[] } else { &["BIND", "pre"] }, false);
        let Some(language) = written.language(4) else { continue };
        let names: BTreeSet<&str> =
            language.values().flatten().flat_map(|it| functions(it)).collect();
        let scores: BTreeMap<&str, f64> =
            names.into_iter().map(|it| (it, random_score(dice))).collect();
        if scores.is_empty() {
            continue;
        }
        let mut weights = Weights::new();
        scores.iter().for_each(|(name, &score)| weights.set(&["function", name], score));
        let mut parser =
            grammar(&written.to_string()).with_weights(weights).unwrap().parser(Options::new());
        let derivations = |words: &[String], of_edges: f64| -> Vec<Derivation> {
            let derivation = |tree: &String| Derivation {
                score: functions(tree).map(|name| scores[name]).sum::<f64>() + of_edges,
                parts: functions(tree).map(rule).collect(),
            };
            language.get(words).into_iter().flatten().map(derivation).collect()
        };
        for words in language.keys().filter(|words| !words.is_empty()).take(5) {
            let (parse, context) =
                (parser.parse(&Sentence::from_tokens(words)), format!("{words:?} with {written}"));
            ambiguous +=
                usize::from(assert_agrees(&parse, &derivations(words, 0.0), &["rule"], &context));
            let arcs = arcs_around(dice, words);
            let of_path = |path: Vec<usize>| {
                let words: Vec<String> = path.iter().map(|&at| arcs[at].2.clone()).collect();
                derivations(&words, path.iter().map(|&at| arcs[at].3).sum())
            };
            let all: Vec<_> = paths(&arcs, 0, words.len()).into_iter().flat_map(of_path).collect();
            let parse = parser.parse(&Sentence::from_edges(edges(&arcs)).unwrap());
            ambiguous_dags += usize::from(assert_agrees(
                &parse,
                &all,
                &["rule"],
                &format!("{arcs:?} with {written}"),
            ));
        }
    }
    assert!(ambiguous > 20 && ambiguous_dags > 50, "only {ambiguous} and {ambiguous_dags} differ");
}
