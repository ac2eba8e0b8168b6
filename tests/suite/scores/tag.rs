//! Random TAGs with features and sets, with weights on trees, on their words and on tokens.

use std::collections::BTreeMap;

use rangeguide::{Edge, Engine, Grammar, Options, Sentence, Weights};

use super::enumerated::{
    Derivation, arcs_around, assert_agrees, edges, paths, random_score, rule, word,
};
use crate::generated::Dice;
use crate::generated::tags::{Case, all_cases};
use crate::tag_definition::Analysis;

/// For each tree by its name.
type ByTree = BTreeMap<String, f64>;

struct Scores {
    of_trees: ByTree,
    /// For trees that `a` anchors.
    on_a: ByTree,
}

fn by_tree(case: &Case, dice: &mut Dice) -> ByTree {
    (0..case.written.trees.len()).map(|tree| (format!("t{tree}"), random_score(dice))).collect()
}

fn weighted(case: &Case, dice: &mut Dice) -> (Grammar, Scores) {
    let (scores, mut weights) =
        (Scores { of_trees: by_tree(case, dice), on_a: by_tree(case, dice) }, Weights::new());
    for (tree, &score) in &scores.of_trees {
        let mut more = weights.clone();
        more.set(&["tree", tree], score);
        more.set(&["tree", tree, "word", "a"], scores.on_a[tree]);
        // A tree that can attach nowhere has no clause, and so takes no weight.
        if case.compiled.with_weights(more.clone()).is_ok() {
            weights = more;
        }
    }
    (case.compiled.with_weights(weights).unwrap(), scores)
}

/// Each word of the analysis is given as its token's place, its letter and its scores.
fn derivation(
    analysis: &Analysis,
    scores: &Scores,
    tokens: &[(usize, char, Option<&ByTree>)],
) -> Option<Derivation> {
    let mut found = Derivation::default();
    for tree in
        BTreeMap::from_iter(analysis.words.iter().map(|it| (it.step, &it.tree))).into_values()
    {
        found.score += scores.of_trees[tree];
        found.parts.push(rule(tree));
    }
    for (anchor, &(place, letter, given)) in analysis.words.iter().zip(tokens) {
        if anchor.is_anchor {
            found.score += given.map_or(Some(&0.0), |given| given.get(&anchor.tree))?;
            found.score += if letter == 'a' { scores.on_a[&anchor.tree] } else { 0.0 };
        }
        found
            .parts
            .push(word(place, &if anchor.is_anchor { anchor.tree.clone() } else { letter.into() }));
    }
    Some(found)
}

#[test]
fn best_sum_and_marginals_are_those_of_all_derivations() {
    let mut ambiguous = 0;
    for (case, features) in all_cases().zip([true, true, false].into_iter().cycle()) {
        let (grammar, scores) = weighted(case, &mut Dice::new(case.seed));
        let mut parser = grammar.parser(Options::new().features(features));
        for (input, analyses) in case.accepted(features).step_by(3) {
            let tokens: Vec<_> =
                input.char_indices().map(|(at, letter)| (at, letter, None)).collect();
            let all: Vec<_> =
                analyses.iter().filter_map(|it| derivation(it, &scores, &tokens)).collect();
            let (parse, context) =
                (parser.parse(&Sentence::from_chars(&input)), format!("{input:?} with {case}"));
            ambiguous += usize::from(assert_agrees(&parse, &all, &["word", "rule"], &context));
        }
    }
    assert!(ambiguous > 100, "only {ambiguous} inputs have derivations of different scores");
}

#[test]
fn the_edges_of_a_dag_have_weights_and_scores() {
    let mut ambiguous = 0;
    let engines = [Engine::Descent, Engine::Descent, Engine::Earley].into_iter().cycle();
    for ((case, features), engine) in
        all_cases().zip([true, false].into_iter().cycle()).zip(engines)
    {
        let dice = &mut Dice::new(case.seed);
        let (grammar, scores) = weighted(case, dice);
        let Some((input, _)) = case.accepted(features).last() else { continue };
        let arcs = arcs_around(dice, &Vec::from_iter(input.chars()));
        let mut some_trees = || {
            let mut given = dice.one_in(2).then(|| by_tree(case, dice))?;
            given.retain(|_, _| !dice.one_in(5));
            Some(given)
        };
        let given: Vec<Option<ByTree>> = arcs.iter().map(|_| some_trees()).collect();
        let mut all = Vec::new();
        for path in paths(&arcs, 0, input.len()) {
            let tokens: Vec<_> =
                path.iter().map(|&at| (at, arcs[at].2, given[at].as_ref())).collect();
            let edges =
                Derivation { score: path.iter().map(|&at| arcs[at].3).sum(), parts: Vec::new() };
            let analyses =
                case.language.analyses(&String::from_iter(tokens.iter().map(|it| it.1)), features);
            all.extend(
                analyses
                    .iter()
                    .filter_map(|it| Some(derivation(it, &scores, &tokens)?.with(&edges))),
            );
        }
        let scored = |(edge, given): (Edge, &Option<ByTree>)| {
            given.clone().into_iter().fold(edge, Edge::with_scores)
        };
        let sentence = Sentence::from_edges(edges(&arcs).zip(&given).map(scored)).unwrap();
        let parse =
            grammar.parser(Options::new().features(features).engine(engine)).parse(&sentence);
        let context = format!("{arcs:?} with {given:?} and {case}");
        ambiguous += usize::from(assert_agrees(&parse, &all, &["word", "rule"], &context));
    }
    assert!(ambiguous > 40, "only {ambiguous} DAGs have derivations of different scores");
}

const ODDITIES: &str = "
    tree plain: S { NP! V+ }
    tree gapped: S { NP { ε } S { NP! V+ } }
    tree long: S { S { NP! V+ } }
    tree name: NP { N+ }
    word 'Ann': name
    word 'sings': gapped
    word 'sings': plain";

#[test]
fn a_tree_with_an_empty_leaf_comes_after_one_without() {
    let parse = crate::support::grammar(ODDITIES).parse("Ann sings");
    let trees: Vec<String> = parse.trees().map(|tree| tree.unwrap().to_string()).collect();
    assert!(trees[0].starts_with("(plain") && trees[1].starts_with("(gapped"), "{trees:?}");
    assert_eq!(parse.logprob(), None);
}

#[test]
fn punctuation_adjoins_to_the_widest_phrase() {
    let grammar = crate::support::grammar(
        "tree plain: S { V+ }
         tree report: S { V+ S* }
         tree stop: S { S* Punct+ }
         word 'go': plain
         word 'say': report
         word '.': stop",
    );
    let parse = grammar.parse("say say go .");
    let derived = |tree: Result<rangeguide::Tree, _>| tree.unwrap().derived().unwrap().to_string();
    let expected = [
        "(S (S (V say) (S (V say) (S (V go)))) (Punct .))",
        "(S (V say) (S (S (V say) (S (V go))) (Punct .)))",
        "(S (V say) (S (V say) (S (S (V go)) (Punct .))))",
    ];
    assert_eq!(Vec::from_iter(parse.trees().map(derived)), expected);
}
