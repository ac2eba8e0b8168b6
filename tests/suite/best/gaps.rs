//! Sentences that are hard for the search, since the guide is too hopeful about their gaps.

use std::time::Duration;

use rangeguide::{Estimate, Grammar, Options, Sentence, Status};

use super::{are_close, logprobs};
use crate::generated::{Dice, gapped, seeds};
use crate::support::{Folder, assert_mentions, grammar, rcg_with_input};

/// `A` has two halves of one length, which the guide cannot tell. `L` is a costly list.
const MISLEADING: &str = "S(X b Z) --> A(X, Z) .  S(X) --> L(X) .
    A(X Y, Z W) --> A(X, W) A(Y, Z) [0.5] .  A(a, a) --> [0.5] .
    L(a X) --> L(X) [0.01] .  L(b X) --> L(X) [0.01] .  L(a) --> [0.01] .";

/// Its halves differ, so that its only parse is the list.
fn uneven(half: usize) -> String {
    format!("{0}b{0}a", "a".repeat(half))
}

fn assert_list(options: Options, half: usize, limit: Option<&str>) {
    let parse = grammar(MISLEADING).parser(options).parse(&Sentence::from_chars(&uneven(half)));
    assert_eq!((parse.status(), parse.is_proven_best()), (Status::Accepted, limit.is_none()));
    assert!(are_close(&logprobs(&parse, 1), &[(2 * half + 2) as f64 * 0.01_f64.ln()]));
    let second = parse.trees().nth(1).map(|tree| tree.unwrap_err().to_string());
    assert_eq!((second.is_some(), parse.message().is_some()), (limit.is_some(), limit.is_some()));
    if let Some(limit) = limit {
        assert_mentions(&parse.message().unwrap(), &["not proven best", limit]);
        assert_mentions(&second.unwrap(), &[limit]);
    }
}

#[test]
fn a_limit_gives_a_tree_that_is_not_proven_best() {
    assert_list(Options::new().max_memory(4), 150, Some("memory limit of 4 MB"));
    assert_list(Options::new().timeout(Duration::from_secs(1)), 150, Some("time limit of 1 s"));
}

#[test]
fn within_the_limits_the_same_tree_is_proven() {
    assert_list(Options::new().max_memory(4).timeout(Duration::from_secs(600)), 6, None);
}

#[test]
fn the_command_marks_a_tree_that_is_not_proven_best() {
    let folder = Folder::new();
    let (file, input) = (folder.write("g.rcg", MISLEADING), uneven(150) + "\n" + &uneven(2));
    let run = |format| {
        rcg_with_input(&["parse", &file, "--input=chars", "--max-memory=4", format], &input)
    };
    let objects = run("--format=json").objects();
    assert_eq!(
        (&objects[0]["status"], &objects[0]["proven_best"]),
        (&"accepted".into(), &false.into())
    );
    assert!(objects[1].get("proven_best").is_none());
    assert_mentions(&run("--format=text").stdout, &["not proven best, since the memory limit"]);
    assert_mentions(&run("--format=penn").stderr, &["1: accepted", "not proven best"]);
    assert_eq!(run("--format=export").stdout.matches("proven_best = false").count(), 1);
}

/// Without an estimate there are no rounds, no contexts and nothing is settled.
#[test]
fn dense_grammars_get_the_scores_of_a_search_without_an_estimate() {
    let mut accepted = 0;
    for seed in 0..seeds() {
        let dice = &mut Dice::new(seed);
        let text = gapped::grammar(dice);
        let grammar = Grammar::from_text(&text).unwrap();
        let mut parsers = [Estimate::Guide, Estimate::None]
            .map(|estimate| grammar.parser(Options::new().estimate(estimate)));
        for length in 5..=12 {
            let sentence = Sentence::from_tokens((0..length).map(|_| dice.pick(&gapped::WORDS)));
            let [guided, plain] = parsers.each_mut().map(|it| logprobs(&it.parse(&sentence), 3));
            assert!(
                are_close(&guided, &plain),
                "{guided:?} is not {plain:?}: {sentence:?}\n{text}"
            );
            accepted += usize::from(!plain.is_empty());
        }
    }
    assert!(accepted > 20, "only {accepted} sentences have a parse");
}
