//! Scores that come with the tokens of an input, and weights that a program sets.

use rangeguide::{Engine, Grammar, GuideLevel, Loader, Options, Parse, Sentence, Status, Weights};

use super::enumerated::is_close;
use crate::support::{assert_mentions, assert_refused, count, grammar};

fn scored(
    grammar: &Grammar,
    options: Options,
    text: &str,
    scores: &[Option<&[(&str, f64)]>],
) -> Parse {
    let owned =
        |all: &[(&str, f64)]| all.iter().map(|&(name, score)| (name.into(), score)).collect();
    let sentence =
        Sentence::new(text).with_scores(scores.iter().map(|all| all.map(owned)).collect());
    grammar.parser(options).parse(&sentence.unwrap())
}

const TREEBANK: &str = r#"#treebank phrases
    S(X Y) --> "N^<S>"(X) V(Y) [0.5] .  S(X Y) --> V(X) "N^<VP>"(Y) [0.5] .
    "N^<S>"(fish) --> [0.2] .  "N^<VP>"(fish) --> [0.4] .  V(fish) --> [0.1] ."#;

#[test]
fn the_tags_of_a_treebank_take_scores_in_the_search_and_in_the_forest() {
    for engine in [Engine::Best, Engine::Descent] {
        let scores = [Some(&[("N", -1.0), ("V", 3.0)][..]), Some(&[("N^<VP>", -5.0), ("V", 0.5)])];
        let parse = scored(&grammar(TREEBANK), Options::new().engine(engine), "fish fish", &scores);
        // The word weighs the annotations of a tag that has several.
        let expected = [0.5_f64.ln() - 2.0, (0.5 * 0.2_f64).ln() - 0.5];
        let found: Vec<f64> = parse.trees().map(|tree| tree.unwrap().logprob().unwrap()).collect();
        assert!(
            found.len() == 2 && is_close(found[0], expected[0]) && is_close(found[1], expected[1]),
            "{found:?}"
        );
        assert_eq!(parse.marginals().unwrap().words[0][0].0, "V");
    }
}

#[test]
fn a_token_takes_only_the_terminals_that_its_scores_name() {
    let grammar = grammar("S(n v) --> .  S(v n) --> .  S(n n) --> .");
    let scores = [Some(&[("n", -1.0), ("v", f64::NEG_INFINITY)][..]), None];
    let parse = scored(&grammar, Options::new(), "dogs v", &scores);
    assert_eq!((count(&parse).as_str(), parse.logprob()), ("1", Some(-1.0)));
}

#[test]
fn the_search_ranks_as_the_forest_does_whether_or_not_the_scores_call_for_the_guide() {
    let grammar = grammar(
        "S(X Y Z) --> A(X, Z) S(Y) .  S(X Y) --> S(X) S(Y) .  S(a) --> .  S(b b) --> .
         A(X c, Y) --> A(X, Y) .  A(X, Y) --> S(X) S(Y) .",
    );
    let (mut dice, mut levels) = (fastrand::Rng::with_seed(1), Vec::new());
    for length in (1..10).cycle().take(60).chain([18, 20]) {
        let mut of_token = |_| {
            let names = ["a", "b", "c", "a"].into_iter().skip(dice.usize(..3));
            Some(names.map(|name| (name.into(), -dice.f64())).collect())
        };
        let scores = (0..length).map(&mut of_token).collect();
        let sentence = Sentence::from_tokens(vec!["x"; length]).with_scores(scores).unwrap();
        let [searched, filled] = [Engine::Best, Engine::Descent].map(|engine| {
            let parse = grammar.parser(Options::new().engine(engine)).parse(&sentence);
            levels.extend((engine == Engine::Best).then(|| parse.statistics().level));
            let most = if length < 10 { 4 } else { 1 };
            Vec::from_iter(parse.trees().take(most).map(|tree| tree.unwrap().logprob().unwrap()))
        });
        assert!(!filled.is_empty() && searched.len() == filled.len());
        assert!(searched.iter().zip(&filled).all(|(&a, &b)| is_close(a, b)), "{sentence:?}");
    }
    assert!(levels.contains(&GuideLevel::Off) && levels.contains(&GuideLevel::Forest));
}

#[test]
fn an_anchor_takes_the_highest_score_of_the_names_that_fit() {
    let english = Grammar::load("english").unwrap();
    let scores = [Some(&[("name", -2.0), ("N", -0.5)][..]), Some(&[("intransitive", 4.0)])];
    assert_eq!(scored(&english, Options::new(), "Mary sleeps", &scores).logprob(), Some(3.5));
    let other_tree = [None, Some(&[("noun", 0.0)][..])];
    assert_eq!(
        scored(&english, Options::new(), "Mary sleeps", &other_tree).status(),
        Status::Rejected
    );
}

#[test]
fn an_unknown_name_or_a_score_that_is_no_number_is_an_error_that_names_it() {
    let grammars = [Grammar::load("english").unwrap(), grammar(TREEBANK), grammar("S(a b) --> .")];
    for grammar in &grammars {
        let parse = scored(grammar, Options::new(), "a b", &[None, Some(&[("nonsense", 0.0)])]);
        assert_eq!(parse.status(), Status::Error);
        assert_mentions(&parse.message().unwrap(), &["token 2", "`nonsense`"]);
    }
    for score in [f64::NAN, f64::INFINITY] {
        let parse = scored(&grammars[0], Options::new(), "Mary", &[Some(&[("N", score)])]);
        assert_mentions(&parse.message().unwrap(), &["token 1", "`N`", "not a number"]);
    }
}

#[test]
fn weights_survive_in_tables_and_as_text() {
    let text = "category\tN\tword\ta\\tb\\\\\t-1\ncategory\tN\tword\tmary\t0.25\ntree\tintransitive\t-1.5\n";
    let weights: Weights = text.parse().unwrap();
    assert_eq!(
        (weights.to_string().as_str(), weights.get(&["category", "N", "word", "a\tb\\"])),
        (text, Some(-1.0))
    );
    let english = Grammar::load("english").unwrap().with_weights(weights.clone()).unwrap();
    let loaded = Loader::new().load_bytes(&english.to_bytes()).unwrap();
    assert_eq!((loaded.weights(), loaded.parse("Mary sleeps").logprob()), (&weights, Some(-1.25)));
    assert!(!loaded.with_weights(Weights::new()).unwrap().is_weighted());
}

#[test]
fn a_weight_on_nothing_is_refused() {
    let english = Grammar::load("english").unwrap();
    let mistakes = [
        ("tree\tnouns\t1", "`tree nouns` is on no tree"),
        ("tree\tnoun\tcolour\tred\t1", "condition"),
        ("tree\tnoun\tNaN", "not a number"),
        ("noun\t1", "a kind and a name"),
    ];
    for (text, cause) in mistakes {
        assert_refused(english.with_weights(text.parse().unwrap()), &[cause]);
    }
    assert_mentions(
        &"a\t1\ntree noun 1".parse::<Weights>().unwrap_err().to_string(),
        &["line 2", "tabs"],
    );
}
