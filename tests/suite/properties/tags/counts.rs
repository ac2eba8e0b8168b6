use rangeguide::{Grammar, GuideLevel, Options, Sentence};

use crate::generated::tags::{Case, Flavour, all_cases};
use crate::generated::{Dice, dag_around};
use crate::support::{Folder, LEVELS, count, count_at_every_level};

/// The grammar is the case's own, or must mean the same.
fn assert_counts(grammar: &Grammar, case: &Case, level: GuideLevel) {
    for features in [false, true] {
        // One parser for all inputs, since it remembers unifications from one to the next.
        let mut parser = grammar.parser(Options::new().guide(level).features(features));
        for (input, analyses) in case.inputs(features) {
            assert_eq!(
                count(&parser.parse(&Sentence::from_chars(&input))),
                analyses.len().to_string(),
                "{input:?} at `{level}`, features {features}, with {case}"
            );
        }
    }
}

fn assert_counts_of(flavour: Flavour) {
    for case in flavour.cases() {
        LEVELS.into_iter().for_each(|level| assert_counts(&case.compiled, case, level));
    }
}

#[test]
fn feature_grammars_count_as_defined() {
    assert_counts_of(Flavour::Features);
}

#[test]
fn sets_count_as_defined() {
    assert_counts_of(Flavour::Sets);
}

#[test]
fn sets_with_features_count_as_defined() {
    assert_counts_of(Flavour::SetsWithFeatures);
}

#[test]
fn saved_tables_count_as_defined() {
    let folder = Folder::new();
    let path = folder.path("saved.rcgt");
    for case in all_cases() {
        case.compiled.save(&path).unwrap();
        assert_counts(&Grammar::load(&path).unwrap(), case, GuideLevel::Auto);
    }
}

#[test]
fn a_dag_counts_the_derivations_that_unify_on_its_paths() {
    for case in all_cases() {
        let mut dice = Dice::new(case.seed);
        let members: Vec<&str> = case.language.sentences().collect();
        for _ in 0..4 {
            let word = dice.pick(&members);
            let (dag, paths) = dag_around(&mut dice, word);
            let sum: usize = paths.iter().map(|p| case.language.analyses(p, true).len()).sum();
            let found = count_at_every_level(&case.compiled, &dag);
            assert_eq!(found, sum.to_string(), "{paths:?} as {dag:?} with {case}");
        }
    }
}

#[test]
fn a_clash_is_named_just_where_only_features_reject() {
    for case in all_cases() {
        let mut parser = case.compiled.parser(Options::new());
        for (input, _) in case.inputs(true).filter(|(_, analyses)| analyses.is_empty()) {
            let message = parser.parse(&Sentence::from_chars(&input)).message().unwrap();
            assert_eq!(
                message.starts_with("features clash"),
                !case.language.analyses(&input, false).is_empty(),
                "{message:?} for {input:?} with {case}"
            );
        }
    }
}
