//! `earley` and `pmcfg` give what the definitions do, on every simple RCG and TAG.

use rangeguide::{Engine, ForestFormat, Grammar, GuideLevel, Options, Sentence, Status};

use super::{ENGINES, trees};
use crate::definition::{self, Total};
use crate::generated::{Dice, Kind, cases, dag_around, tags};
use crate::support::{LEVELS, assert_mentions, count, grammar, json_forest, list};

#[test]
fn simple_grammars_count_as_defined_at_every_level() {
    for (case, engine) in cases(Kind::Simple).iter().flat_map(|case| ENGINES.map(|e| (case, e))) {
        for level in LEVELS {
            let mut parser = case.compiled.parser(Options::new().engine(engine).guide(level));
            for (input, forest) in &case.inputs {
                let found = count(&parser.parse(&Sentence::from_chars(input)));
                let context = format!("{input:?} by {engine:?} at `{level}` with {case}");
                assert_eq!(found, forest.count().to_string(), "{context}");
            }
        }
    }
}

#[test]
fn trees_and_forests_are_in_the_users_clauses() {
    for (case, engine) in cases(Kind::Simple).iter().flat_map(|case| ENGINES.map(|e| (case, e))) {
        let mut parser = case.compiled.parser(Options::new().engine(engine));
        for (input, forest) in case.accepted() {
            let (parse, context) =
                (parser.parse(&Sentence::from_chars(input)), format!("{input:?} with {case}"));
            let steps: usize = forest.steps.values().map(|steps| steps.len()).sum();
            assert_eq!(list(&json_forest(&parse)["steps"]).len(), steps, "{context}");
            if forest.count().0.is_some_and(|count| count < 200u32.into()) {
                let by_descent = case.compiled.parser(Options::new()).parse(parse.sentence());
                assert_eq!(trees(&parse), trees(&by_descent), "{context}");
            } else {
                assert_eq!(parse.trees().take(20).filter(Result::is_ok).count(), 20, "{context}");
            }
        }
    }
}

#[test]
fn a_dag_counts_as_its_paths() {
    for case in cases(Kind::Simple) {
        let mut dice = Dice::new(case.seed);
        let Some((word, _)) = case.accepted().find(|(word, _)| !word.is_empty()) else { continue };
        let (dag, paths) = dag_around(&mut dice, word);
        let sum: Total =
            paths.iter().map(|path| definition::parse(&case.written, path).count()).sum();
        for (engine, level) in
            ENGINES.into_iter().flat_map(|e| [(e, GuideLevel::Off), (e, GuideLevel::Forest)])
        {
            let found = count(
                &case.compiled.parser(Options::new().engine(engine).guide(level)).parse(&dag),
            );
            assert_eq!(found, sum.to_string(), "{paths:?} by {engine:?} at `{level}` with {case}");
        }
    }
}

#[test]
fn tags_count_as_defined_with_features_and_without() {
    for (case, engine) in tags::all_cases().zip(ENGINES.into_iter().cycle()) {
        for (features, level) in [(false, GuideLevel::Off), (true, GuideLevel::Forest)] {
            let mut parser =
                case.compiled.parser(Options::new().engine(engine).guide(level).features(features));
            for (input, analyses) in case
                .inputs(features)
                .filter(|(input, forest)| input.len() < 5 || !forest.is_empty())
            {
                let found = count(&parser.parse(&Sentence::from_chars(&input)));
                assert_eq!(
                    found,
                    analyses.len().to_string(),
                    "{input:?} by {engine:?} with {case}"
                );
            }
        }
    }
}

#[test]
fn clauses_need_not_be_ordered_or_free_of_empty_arguments() {
    let swapping = grammar("S(Y c X) --> A(X, Y) .  A(a Y, X b) --> A(X, Y) .  A(, ) --> .");
    for engine in ENGINES {
        let parse =
            swapping.parser(Options::new().engine(engine)).parse(&Sentence::from_chars("abcab"));
        assert_eq!(trees(&parse), trees(&swapping.parse("a b c a b")));
        assert_mentions(&parse.export(ForestFormat::Rcg).unwrap(), &["A[3..5,0..2]"]);
    }
}

#[test]
fn the_filters_of_earley_save_items() {
    let (copy, sentence) =
        (Grammar::load("copy").unwrap(), Sentence::from_chars(&"abba".repeat(3)));
    let [earley, pmcfg] = ENGINES.map(|engine| {
        let options = Options::new().engine(engine).guide(GuideLevel::Off);
        copy.parser(options).parse(&sentence).statistics().items_visited
    });
    assert!(0 < earley && earley < pmcfg, "{earley} against {pmcfg}");
}

#[test]
fn an_engine_says_why_it_cannot_take_a_grammar() {
    let doubling =
        grammar("S(X Y) --> S(X) E(X, Y) .  S(a) --> .  E(a X, a Y) --> E(X, Y) .  E(, ) --> .");
    let parse = doubling.parser(Options::new().engine(Engine::Earley)).parse(&Sentence::new("a a"));
    assert_eq!(parse.status(), Status::Error);
    assert_mentions(&parse.message().unwrap(), &["`earley`", "clause 1 is non-linear"]);
    assert_mentions(
        &doubling.prefix().unwrap_err().to_string(),
        &["simple RCG", "clause 1 is non-linear"],
    );
}

#[test]
fn limits_hold_in_both_engines() {
    let ambiguous =
        grammar("S(X Y) --> A(X, Y) .  A(X U, Y V) --> A(X, Y) A(U, V) .  A(a, a) --> .");
    for engine in ENGINES {
        let options = Options::new().engine(engine).guide(GuideLevel::Off).max_memory(4);
        let parse = ambiguous.parser(options).parse(&Sentence::from_chars(&"a".repeat(200)));
        assert_eq!(parse.status(), Status::Limit);
    }
}
