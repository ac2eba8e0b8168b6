//! Learning from sentences and from trees.

use std::num::NonZeroUsize;

use rangeguide::training::{Example, Progress, Tally, Trainer};
use rangeguide::{Grammar, Sentence};

use crate::generated::{Dice, all_cases, tags};
use crate::support::{assert_mentions, assert_refused, grammar};

fn texts(lines: &[&str]) -> Vec<Example> {
    lines.iter().map(|&line| Example::Text(line.into())).collect()
}

fn trees(lines: &[&str]) -> Vec<Example> {
    lines.iter().map(|line| Example::Tree(Box::new(line.parse().unwrap()))).collect()
}

fn first_tree(grammar: &Grammar, text: &str) -> String {
    grammar.parse(text).trees().next().unwrap().unwrap().picture().to_string()
}

/// Returns whether training has gained anything.
fn assert_never_lower(grammar: &Grammar, inputs: &[String], context: &str) -> bool {
    let sentences: Vec<Sentence> = inputs.iter().map(|input| Sentence::from_chars(input)).collect();
    let examples: Vec<Example> = sentences.iter().cloned().map(Example::Sentence).collect();
    let (trainer, mut scores) =
        (Trainer::new().held_out(0.0).rounds(5).jobs(NonZeroUsize::MIN), Vec::new());
    let trained = trainer.train(grammar, &examples, |progress| {
        if let Progress::Round { training, .. } = progress {
            scores.push(training.log_likelihood);
        }
    });
    assert!(
        scores.is_sorted_by(|before, after| *after >= before - 1e-8),
        "{scores:?} for {context}"
    );
    // The weights that come out give the sentences the likelihood that was reported.
    let mut parser = trained.unwrap().parser(Default::default());
    let total: f64 =
        sentences.iter().map(|sentence| parser.parse(sentence).inside().unwrap()).sum();
    let per_word = total / inputs.iter().map(|input| input.len().max(1)).sum::<usize>() as f64;
    assert!(
        (per_word - scores[scores.len() - 1]).abs() < 1e-5,
        "{per_word}, {scores:?} for {context}"
    );
    scores[scores.len() - 1] > scores[0] + 1e-3
}

#[test]
fn expectation_maximization_never_lowers_the_likelihood() {
    let mut gains = 0;
    for case in all_cases().step_by(5) {
        let finite = case.accepted().filter(|(_, forest)| forest.count().0.is_some());
        let inputs: Vec<String> = finite.map(|(input, _)| input.clone()).collect();
        gains += usize::from(
            !inputs.is_empty() && assert_never_lower(&case.compiled, &inputs, &case.to_string()),
        );
    }
    for case in tags::all_cases().step_by(5) {
        let inputs: Vec<String> = case.accepted(true).map(|(input, _)| input).collect();
        gains += usize::from(
            !inputs.is_empty() && assert_never_lower(&case.compiled, &inputs, &case.to_string()),
        );
    }
    let cyclic = grammar("S(X) --> S(X) .  S(X Y) --> S(X) S(Y) .  S(a) --> .  S() --> .");
    assert!(assert_never_lower(&cyclic, &["a".into(), "aa".into()], "a cyclic grammar"));
    assert!(gains > 40, "only {gains} grammars have gained");
}

const PCFG: [(&str, f64); 9] = [
    ("S(X Y) --> NP(X) VP(Y)", 1.0),
    ("VP(saw X) --> NP(X)", 0.5),
    ("VP(slept) -->", 0.3),
    ("VP(X Y) --> VP(X) PP(Y)", 0.2),
    ("NP(X Y) --> NP(X) PP(Y)", 0.15),
    ("NP(we) -->", 0.5),
    ("NP(stars) -->", 0.35),
    ("PP(with X) --> NP(X)", 0.7),
    ("PP(here) -->", 0.3),
];

/// Draws from the grammar above, by its text.
fn draw(predicate: &str, dice: &mut Dice) -> String {
    let mut left = dice.below(1000) as f64 / 1000.0;
    let mut clauses =
        PCFG.iter().filter(|(clause, _)| clause.starts_with(&format!("{predicate}(")));
    let is_drawn = |(_, weight): &&(&str, f64)| {
        left -= weight;
        left < -1e-9
    };
    let (head, body) = clauses.find(is_drawn).unwrap().0.split_once("-->").unwrap();
    let word = head.split(['(', ' ', ')']).nth(1).filter(|first| *first != "X").map(String::from);
    let calls = body.split_whitespace().map(|call| draw(&call[..2], dice));
    word.into_iter().chain(calls).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_pcfg_is_recovered_from_its_own_samples() {
    let dice = &mut Dice::new(1);
    let examples: Vec<Example> = (0..3000).map(|_| Example::Text(draw("S", dice))).collect();
    let bare = grammar(&PCFG.map(|(clause, _)| format!("{clause} .\n")).concat());
    let trained = Trainer::new().train(&bare, &examples, |_| {}).unwrap();
    for ((clause, weight), number) in PCFG.iter().zip(1..) {
        let learnt = trained.weights().get(&["clause", &format!("{number}")]).unwrap().exp();
        assert!((learnt - weight).abs() < 0.03, "{clause} has {learnt}, not {weight}");
    }
}

#[test]
fn generated_sentences_follow_the_weights() {
    let weighted =
        grammar(&PCFG.map(|(clause, weight)| format!("{clause} [{weight}] .\n")).concat());
    let examples =
        weighted.generator(3).unwrap().take(2000).map(|it| Example::Sentence(it.unwrap()));
    let trained = Trainer::new().train(&weighted, &examples.collect::<Vec<_>>(), |_| {}).unwrap();
    for ((clause, weight), number) in PCFG.iter().zip(1..) {
        let learnt = trained.weights().get(&["clause", &format!("{number}")]).unwrap().exp();
        assert!((learnt - weight).abs() < 0.04, "{clause} has {learnt}, not {weight}");
    }
}

#[test]
fn brackets_teach_an_rcg_where_to_attach() {
    let bare = grammar(&PCFG.map(|(clause, _)| format!("{clause} .\n")).concat());
    let low = "(S (NP we) (VP saw (NP (NP stars) (PP here))))";
    let high = "(S (NP we) (VP (VP saw (NP stars)) (PP here)))";
    for gold in [low, high] {
        let tagged = gold.replace("saw", "(V saw)");
        let trained = Trainer::new().train(&bare, &trees(&[&tagged[..]; 4]), |_| {}).unwrap();
        assert_eq!(first_tree(&trained, "we saw stars here"), gold);
    }
}

fn conllu(words: &str, heads: [usize; 7]) -> String {
    let line = |((word, head), id): ((&str, usize), usize)| {
        format!("{id}\t{word}\t_\t_\t_\t_\t{head}\tdep\t_\t_\n")
    };
    words.split(' ').zip(heads).zip(1..).map(line).collect()
}

#[test]
fn heads_teach_a_tag_where_to_attach() {
    let (english, words) =
        (Grammar::load("english").unwrap(), "John saw the man with the telescope");
    let [on_verb, on_noun] = [2, 4].map(|head| {
        let gold = conllu(words, [2, 0, 4, 2, 7, 7, head]);
        first_tree(&Trainer::new().train(&english, &trees(&[&gold[..]; 4]), |_| {}).unwrap(), words)
    });
    assert_mentions(&on_verb, &["(VP (VP (V saw)"]);
    assert!(!on_noun.contains("(VP (VP"), "{on_noun}");
}

#[test]
fn tags_teach_a_tag_the_categories_of_words_even_if_no_derivation_has_them_all() {
    let text = "tree first: S { N+ V! }  tree second: S { V+ N! }  tree n: N+  tree v: V+
        family all: { first, second, n, v }  word 'fish': <all>  word 'swim': <all>";
    for (gold, expected) in
        [("(S (N fish) (N swim))", "(N fish)"), ("(S (V fish) (N swim))", "(V fish)")]
    {
        let data = trees(&[gold, "(S (N fish) (V fish))", gold, gold]);
        let trained = Trainer::new().train(&grammar(text), &data, |_| {}).unwrap();
        assert_mentions(&first_tree(&trained, "fish swim"), &[expected]);
    }
}

#[test]
fn the_weights_depend_on_the_seed_and_not_on_the_threads() {
    let english = Grammar::load("english").unwrap();
    let phrases = ["the man", "a dog", "Mary", "the old telescope", "the cat in the park"];
    let sentence = |at: usize| {
        Sentence::new(&format!("John saw {} with {}", phrases[at % 5], phrases[at / 5 % 5]))
    };
    let sentences: Vec<Sentence> = (0..60).map(sentence).collect();
    let parsed = |sentence| {
        let parse = english.parser(Default::default()).parse(sentence);
        parse.trees().take(20).last().unwrap().unwrap().to_entry().unwrap()
    };
    let of_trees: Vec<Example> =
        sentences.iter().map(|it| Example::Tree(parsed(it).into())).collect();
    for examples in [of_trees, sentences.iter().cloned().map(Example::Sentence).collect()] {
        let [one, three, other_seed] = [(1, 0), (3, 0), (1, 5)].map(|(jobs, seed)| {
            let trainer =
                Trainer::new().rounds(3).seed(seed).jobs(NonZeroUsize::new(jobs).unwrap());
            trainer.train(&english, &examples, |_| {}).unwrap().to_bytes()
        });
        assert!(one == three, "the threads have changed the weights");
        assert!(one != other_seed, "the seed has changed nothing");
    }
}

#[test]
fn what_does_not_parse_is_counted() {
    let (examples, mut tally) = (texts(&["a", "b", "a a a a", "a a"]), Tally::default());
    let as_many = grammar("S(a X) --> S(X) .  S(a) --> .");
    let trained = Trainer::new().max_length(3).train(&as_many, &examples, |progress| {
        if let Progress::Parsed(found) = progress {
            tally = found;
        }
    });
    assert!(trained.is_ok());
    assert_eq!((tally.parsed, tally.rejected, tally.too_long), (2, 1, 1));
    assert!(matches!(&tally.first_cause, Some((1, cause)) if cause.contains("unknown word")));
    assert_refused(Trainer::new().train(&as_many, &texts(&["b"]), |_| {}), &["no example"]);
    let mixed = [texts(&["a"]), trees(&["(S (A a))"])].concat();
    assert_refused(Trainer::new().train(&as_many, &mixed, |_| {}), &["one kind at a time"]);
}
