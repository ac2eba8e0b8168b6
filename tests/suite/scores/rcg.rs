//! Random RCGs of every kind, with weights of either sign.

use std::collections::BTreeMap;

use rangeguide::{Engine, Grammar, Options, Order, Sentence, Weights};

use super::enumerated::{
    Derivation, arcs_around, assert_agrees, edges, is_close, paths, random_score, rule, span,
};
use crate::definition::{self, Forest, Item};
use crate::generated::{Case, Dice, Kind, all_cases, cases};
use crate::support::sorted;

const MOST_DERIVATIONS: u32 = 300;

fn weighted(case: &Case, dice: &mut Dice) -> (Grammar, Vec<f64>) {
    let scores: Vec<f64> = case.written.to_string().lines().map(|_| random_score(dice)).collect();
    let key = |clause: usize| vec!["clause".to_owned(), clause.to_string()];
    let weights: Weights =
        scores.iter().zip(1..).map(|(&score, clause)| (key(clause), score)).collect();
    (case.compiled.with_weights(weights).unwrap(), scores)
}

/// `None` if there are too many. `positions` are those of the lattice that the forest's stand for.
fn derivations(forest: &Forest, scores: &[f64], positions: &[usize]) -> Option<Vec<Derivation>> {
    fn below(item: &Item, forest: &Forest, scores: &[f64], positions: &[usize]) -> Vec<Derivation> {
        let ranges: Vec<_> =
            item.ranges.iter().map(|&(from, to)| (positions[from], positions[to])).collect();
        let of_step = |step: &definition::Step| {
            let parts = vec![span(item.predicate, &ranges), rule(step.clause)];
            let top = vec![Derivation { score: scores[step.clause - 1], parts }];
            step.calls.iter().fold(top, |partial, call| {
                let calls = below(call, forest, scores, positions);
                partial.iter().flat_map(|one| calls.iter().map(|call| one.with(call))).collect()
            })
        };
        forest.steps.get(item).into_iter().flatten().flat_map(of_step).collect()
    }
    let root = Item { predicate: 'S', ranges: vec![(0, positions.len() - 1)] };
    (forest.count().0? <= MOST_DERIVATIONS.into()).then(|| below(&root, forest, scores, positions))
}

fn chain(input: &str) -> Vec<usize> {
    (0..=input.len()).collect()
}

#[test]
fn best_sum_and_marginals_are_those_of_all_derivations() {
    let mut ambiguous = 0;
    for case in all_cases() {
        let (grammar, scores) = weighted(case, &mut Dice::new(case.seed));
        let mut parser = grammar.parser(Options::new());
        for (input, forest) in &case.inputs {
            if let Some(all) = derivations(forest, &scores, &chain(input)) {
                let (parse, context) = (
                    parser.parse(&Sentence::from_chars(input)),
                    format!("{input:?}, {scores:?}, {case}"),
                );
                ambiguous += usize::from(assert_agrees(&parse, &all, &["span", "rule"], &context));
            }
        }
    }
    assert!(ambiguous > 100, "only {ambiguous} inputs have derivations of different scores");
}

#[test]
fn every_engine_gives_the_same_scores() {
    for case in cases(Kind::Simple) {
        let (grammar, scores) = weighted(case, &mut Dice::new(case.seed));
        for (input, forest) in case.accepted().take(3) {
            let Some(all) = derivations(forest, &scores, &chain(input)) else { continue };
            for engine in [Engine::Descent, Engine::Earley, Engine::Pmcfg] {
                let parse = grammar
                    .parser(Options::new().engine(engine))
                    .parse(&Sentence::from_chars(input));
                assert_agrees(
                    &parse,
                    &all,
                    &["span", "rule"],
                    &format!("{input:?}, {engine}, {case}"),
                );
            }
        }
    }
}

#[test]
fn a_weighted_dag_has_the_derivations_of_all_its_paths() {
    let mut ambiguous = 0;
    for case in all_cases() {
        let dice = &mut Dice::new(case.seed);
        let (grammar, scores) = weighted(case, dice);
        let Some((word, _)) = case.accepted().find(|(word, _)| word.len() > 1) else { continue };
        let arcs = arcs_around(dice, &Vec::from_iter(word.chars()));
        let of_path = |path: Vec<usize>| {
            let letters: String = path.iter().map(|&at| arcs[at].2).collect();
            let positions: Vec<usize> =
                [0].into_iter().chain(path.iter().map(|&at| arcs[at].1)).collect();
            let edges =
                Derivation { score: path.iter().map(|&at| arcs[at].3).sum(), parts: Vec::new() };
            let all =
                derivations(&definition::parse(&case.written, &letters), &scores, &positions)?;
            Some(all.iter().map(|derivation| derivation.with(&edges)).collect::<Vec<_>>())
        };
        let all: Option<Vec<_>> = paths(&arcs, 0, word.len()).into_iter().map(of_path).collect();
        if let Some(all) = all {
            let parse =
                grammar.parser(Options::new()).parse(&Sentence::from_edges(edges(&arcs)).unwrap());
            let context = format!("{arcs:?}, {scores:?}, {case}");
            ambiguous +=
                usize::from(assert_agrees(&parse, &all.concat(), &["span", "rule"], &context));
        }
    }
    assert!(ambiguous > 100, "only {ambiguous} DAGs have derivations of different scores");
}

#[test]
fn without_weights_the_trees_with_the_fewest_clauses_come_first() {
    for case in all_cases() {
        let mut parser = case.compiled.parser(Options::new());
        for (input, forest) in case.accepted().take(3) {
            let Some(all) = derivations(forest, &[0.0; 100], &chain(input)) else { continue };
            let parse = parser.parse(&Sentence::from_chars(input));
            let size = |tree: rangeguide::Tree| tree.to_string().matches('#').count();
            let sizes: Vec<usize> = parse.trees().map(Result::unwrap).map(size).collect();
            assert_eq!(
                sizes,
                sorted(all.iter().map(|it| it.parts.len() / 2)),
                "{input:?} with {case}"
            );
            assert!(
                is_close(parse.inside().unwrap(), (all.len() as f64).ln()),
                "{input:?} with {case}"
            );
        }
    }
}

#[test]
fn any_order_gives_the_same_trees_with_the_same_scores() {
    for case in cases(Kind::Simple) {
        let (grammar, scores) = weighted(case, &mut Dice::new(case.seed));
        for (input, forest) in case.accepted().take(3) {
            if derivations(forest, &scores, &chain(input)).is_some() {
                let [best, any] = [Order::Best, Order::Any].map(|order| {
                    let mut parser =
                        grammar.parser(Options::new().engine(Engine::Descent).order(order));
                    let parse = parser.parse(&Sentence::from_chars(input));
                    let scored =
                        |tree: rangeguide::Tree| (tree.to_string(), tree.logprob().unwrap());
                    parse.trees().map(Result::unwrap).map(scored).collect::<BTreeMap<_, _>>()
                });
                assert_eq!(best, any, "{input:?} with {case}");
            }
        }
    }
}

#[test]
fn samples_come_as_often_as_their_probabilities_say() {
    const SAMPLES: usize = 600;
    let mut tried = 0;
    for case in all_cases().step_by(7) {
        let (grammar, scores) = weighted(case, &mut Dice::new(case.seed));
        let is_ambiguous = |(input, forest): &&(String, Forest)| {
            derivations(forest, &scores, &chain(input))
                .is_some_and(|all| (2..=20).contains(&all.len()))
        };
        let Some((input, _)) = case.accepted().find(is_ambiguous) else { continue };
        let parse = grammar.parser(Options::new()).parse(&Sentence::from_chars(input));
        let mut counts: BTreeMap<String, usize> = BTreeMap::new();
        for tree in parse.samples(case.seed).take(SAMPLES) {
            *counts.entry(tree.unwrap().to_string()).or_default() += 1;
        }
        for tree in parse.trees().map(Result::unwrap) {
            let probability = (tree.logprob().unwrap() - parse.inside().unwrap()).exp().min(1.0);
            let (mean, found) =
                (probability * SAMPLES as f64, counts.remove(&tree.to_string()).unwrap_or(0));
            let allowed = 5.0 * (mean * (1.0 - probability)).sqrt() + 2.0;
            assert!(
                (found as f64 - mean).abs() < allowed,
                "{found} for {mean} of {tree} with {case}"
            );
        }
        assert!(counts.is_empty(), "{counts:?} are no trees of {input:?} with {case}");
        tried += 1;
    }
    assert!(tried > 10, "only {tried} inputs were sampled");
}
