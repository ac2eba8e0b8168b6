//! A token is offered just if some sentence goes on with it.

use rangeguide::{Edge, Goal, Grammar, Options, Parser, Prefix, Sentence};

use super::{next, prefix};
use crate::generated::{Dice, Kind, cases, gapped, seeds, tags};
use crate::support::{assert_mentions, data, grammar, recorded};

/// The generated grammars are too small to need more tokens to finish a sentence.
const ENDINGS: [u32; 4] = [2, 6, 14, 30];

/// Asks `descent`, which shares nothing with prediction, about a DAG of all endings.
fn begins_sentence(parser: &mut Parser, start: &str, longest_ending: u32) -> bool {
    let (read, end) = (start.len() as u32, start.len() as u32 + longest_ending);
    let mut edges = Vec::new();
    for from in 0..end {
        let given = start.get(from as usize..=from as usize);
        for letter in given.map_or(vec!["a", "b"], |letter| vec![letter]) {
            edges.push(Edge::new(from, from + 1, letter));
            edges
                .extend((from + 1 >= read && from + 1 < end).then(|| Edge::new(from, end, letter)));
        }
    }
    parser.parse(&Sentence::from_edges(edges).unwrap()).is_accepted()
}

fn assert_exact(parser: &mut Parser, prefix: &Prefix, depth: usize, context: &str) {
    let (start, offered) = (prefix.tokens().collect::<String>(), prefix.next().unwrap());
    let is_sentence = parser.parse(&Sentence::from_chars(&start)).is_accepted();
    assert_eq!(prefix.is_sentence().unwrap(), is_sentence, "{start:?} with {context}");
    assert!(offered.iter().all(|token| token == "a" || token == "b"), "{offered:?} with {context}");
    for letter in ["a", "b"] {
        let (is_offered, mut fork) = (offered.iter().any(|next| next == letter), prefix.clone());
        let endings = if is_offered { &ENDINGS[..] } else { &ENDINGS[1..2] };
        let leads_on =
            endings.iter().any(|&most| begins_sentence(parser, &(start.clone() + letter), most));
        assert_eq!(is_offered, leads_on, "{letter} after {start:?} with {context}");
        assert_eq!(
            fork.push(letter).unwrap(),
            is_offered,
            "{letter} after {start:?} with {context}"
        );
        if is_offered && depth > 0 {
            assert_exact(parser, &fork, depth - 1, context);
        }
    }
}

fn assert_exact_for(grammar: &Grammar, context: &str) {
    let mut parser = grammar.parser(Options::new().features(false).goal(Goal::FirstTree));
    let empty = parser.prefix().unwrap();
    assert_exact(&mut parser, &empty, 3, context);
}

#[test]
fn prediction_is_exact_for_simple_grammars() {
    cases(Kind::Simple).iter().for_each(|case| assert_exact_for(&case.compiled, &case.to_string()));
}

#[test]
fn prediction_is_exact_for_tags_without_their_features() {
    tags::all_cases()
        .step_by(3)
        .for_each(|case| assert_exact_for(&case.compiled, &case.to_string()));
}

#[test]
fn every_sentence_by_definition_can_be_pushed() {
    for case in cases(Kind::Simple) {
        for (input, _) in case.accepted() {
            let spaced: String = input.chars().flat_map(|letter| [letter, ' ']).collect();
            assert!(
                prefix(&case.compiled, &spaced).is_sentence().unwrap(),
                "{input:?} with {case}"
            );
        }
    }
}

#[test]
fn later_arguments_bind_what_comes_next() {
    let anbncn = Grammar::load("anbncn").unwrap();
    assert_eq!(next(&anbncn, "a a"), ["a", "b"]);
    assert_eq!(next(&anbncn, "a a b"), ["b"]);
    assert_eq!(next(&anbncn, "a a b b c"), ["c"]);
    assert!(next(&anbncn, "a a b b c c").is_empty());
}

#[test]
fn a_clause_that_derives_nothing_offers_nothing() {
    let useless = grammar("S(a X) --> Never(X) .  S(b) --> .  Never(c X) --> Never(X) .");
    assert_eq!(next(&useless, ""), ["b"]);
}

#[test]
fn a_pop_or_a_refused_push_leaves_the_prefix_as_it_was() {
    let mut so_far = prefix(&Grammar::load("anbncn").unwrap(), "a a b");
    let fork = so_far.clone();
    assert!(!so_far.push("c").unwrap());
    assert_eq!([so_far.pop(), so_far.pop()], [Some("b".into()), Some("a".into())]);
    assert!(so_far.push("b").unwrap());
    assert_eq!(
        (so_far.next().unwrap(), fork.next().unwrap()),
        (vec!["c".into()], vec!["b".into()])
    );
    assert_eq!(
        [so_far.pop(), so_far.pop(), so_far.pop()],
        [Some("b".into()), Some("a".into()), None]
    );
    assert_eq!(so_far.next().unwrap(), ["a"]);
}

#[test]
fn the_words_of_a_lexicon_are_offered_by_their_letters() {
    let offered = prefix(&Grammar::load("english").unwrap(), "the dog").next_starting_with("sle");
    assert_eq!(offered.unwrap(), ["sleeps", "slept"]);
}

#[test]
fn a_rejection_names_the_first_token_that_cannot_go_on() {
    let anbncn = Grammar::load("anbncn").unwrap();
    // The guide alone would get to the end of both.
    let message = |text| anbncn.parse(text).message().unwrap();
    assert_mentions(&message("a a b c c"), &["stuck at token 4, \"c\"; expected \"b\""]);
    assert_mentions(
        &message("a a b b c"),
        &["ends too early, after token 5, \"c\"; expected \"c\""],
    );
    assert_mentions(&message("a b c c"), &["stuck at token 4, \"c\"; expected the end"]);
}

#[test]
fn generated_sentences_are_sentences() {
    for case in cases(Kind::Simple).iter().filter(|case| case.accepted().next().is_some()) {
        for sentence in case.compiled.generator(case.seed).unwrap().take(3) {
            let sentence = sentence.unwrap();
            let parse = case.compiled.parser(Options::new().goal(Goal::FirstTree)).parse(&sentence);
            assert!(parse.is_accepted(), "{sentence:?} with {case}");
        }
    }
}

/// The same clauses without the first line are no treebank's, and so have the whole chart.
#[test]
fn the_narrow_chart_of_a_treebank_offers_what_the_whole_one_does() {
    let mut refusals = 0;
    for seed in 0..seeds() {
        let dice = &mut Dice::new(seed);
        let text = gapped::grammar(dice);
        let [mut narrow, mut whole] = ["#treebank phrases\n", ""].map(|header| {
            Grammar::from_text(&format!("{header}{text}")).unwrap().prefix().unwrap()
        });
        for _ in 0..14 {
            // Each question may widen the chart, so that not all are asked every time.
            if dice.one_in(2) {
                assert_eq!(narrow.next().unwrap(), whole.next().unwrap(), "{whole:?}\n{text}");
            }
            assert_eq!(narrow.is_sentence(), whole.is_sentence(), "{whole:?}\n{text}");
            if dice.one_in(8) {
                assert_eq!(narrow.pop(), whole.pop());
            }
            let word = dice.pick(&gapped::WORDS);
            let goes_on = whole.push(word).unwrap();
            assert_eq!(narrow.push(word), Ok(goes_on), "{word} after {whole:?}\n{text}");
            refusals += usize::from(!goes_on);
        }
    }
    assert!(refusals > 0);
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn a_long_prefix_of_a_treebank_takes_little_memory() {
    let grammar = Grammar::load(data("alpino/tags.rules")).unwrap();
    let mut prefix = grammar.parser(Options::new().max_memory(100)).prefix().unwrap();
    let cases = recorded("alpino/best.jsonl", 127);
    let sentences = cases.iter().map(|case| case["sentence"].as_str().unwrap());
    for tag in sentences.max_by_key(|tags| tags.len()).unwrap().split(' ') {
        assert!(prefix.next().unwrap().contains(&tag.into()) && prefix.push(tag).unwrap());
    }
    assert!(prefix.tokens().len() > 35 && prefix.is_sentence().unwrap());
}
