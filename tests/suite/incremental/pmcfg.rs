//! Random PMCFGs that copy, erase, glue and lack forms, against their languages by definition.

use std::collections::BTreeSet;

use rangeguide::{Goal, Grammar, GuideLevel, Options, Sentence};

use super::definition::{Language, Pmcfg};
use super::{prefix, trees};
use crate::generated::{Dice, seeds};
use crate::support::{LEVELS, count, grammar};

const HARD_MARKS: &[&str] = &["BIND", "BIND", "CAPIT", "ALL_CAPIT", "nonExist"];
const ALL_MARKS: &[&str] =
    &["BIND", "SOFT_BIND", "SOFT_SPACE", "CAPIT", "ALL_CAPIT", "nonExist", "pre"];
/// The language by definition has any form of `pre`, as parsing does and completion does not.
const ALL_BUT_PRE: &[&str] = ALL_MARKS.split_last().unwrap().1;

fn for_each(marks: &[&'static str], is_recursive: bool, check: impl Fn(&Grammar, &Language, &str)) {
    let mut sentences = 0;
    for seed in 0..12 * seeds() {
        let used = if seed % 4 == 0 { &[] } else { marks };
        let written = Pmcfg::random(&mut Dice::new(seed), used, is_recursive);
        if let Some(language) = written.language(4) {
            let text = written.to_string();
            check(&grammar(&text), &language, &text);
            sentences += language.len();
        }
    }
    assert!(sentences > 500, "only {sentences} sentences were tried");
}

/// The sentences, and each without one word, with one twice, and with two run together.
fn inputs(language: &Language) -> BTreeSet<Vec<String>> {
    let mut inputs: BTreeSet<_> = language.keys().cloned().collect();
    for (words, at) in language.keys().flat_map(|words| (0..words.len()).map(move |at| (words, at)))
    {
        let (before, after) = (&words[..at], &words[at + 1..]);
        inputs.extend([[before, after].concat(), [&words[..=at], &words[at..]].concat()]);
        inputs.extend(
            after.first().map(|next| [before, &[words[at].clone() + next], &after[1..]].concat()),
        );
    }
    inputs
}

#[test]
fn a_finite_language_has_just_its_trees_at_every_level() {
    for_each(ALL_MARKS, false, |grammar, language, text| {
        let mut parsers = LEVELS.map(|level| grammar.parser(Options::new().guide(level)));
        let mut quick = grammar.parser(Options::new().goal(Goal::FirstTree));
        for (words, turn) in inputs(language).iter().zip((0..LEVELS.len()).cycle()) {
            let expected = Vec::from_iter(language.get(words).into_iter().flatten().cloned());
            let sentence = Sentence::from_tokens(words);
            let parse = parsers[turn].parse(&sentence);
            assert_eq!(trees(&parse), expected, "{words:?} at `{}` with\n{text}", LEVELS[turn]);
            assert_eq!(count(&parse), expected.len().to_string(), "{words:?} with\n{text}");
            let first = trees(&quick.parse(&sentence));
            assert_eq!(first.len(), expected.len().min(1), "{words:?} with\n{text}");
            assert!(first.iter().all(|tree| expected.contains(tree)), "{words:?} with\n{text}");
        }
    });
}

#[test]
fn a_finite_language_is_predicted_exactly() {
    for_each(HARD_MARKS, false, |grammar, language, text| {
        let starts: BTreeSet<&[String]> = language
            .keys()
            .flat_map(|sentence| (0..=sentence.len()).map(|at| &sentence[..at]))
            .collect();
        for start in starts.into_iter().chain([&[][..]]) {
            let following = language.keys().filter_map(|words| words.strip_prefix(start)?.first());
            let expected = Vec::from_iter(following.cloned().collect::<BTreeSet<_>>());
            let mut so_far = prefix(grammar, &start.join(" "));
            assert_eq!(so_far.next().unwrap(), expected, "after {start:?} with\n{text}");
            assert_eq!(
                so_far.is_sentence().unwrap(),
                language.contains_key(start),
                "{start:?} with\n{text}"
            );
            let with_ab =
                Vec::from_iter(expected.iter().filter(|word| word.starts_with("ab")).cloned());
            assert_eq!(
                so_far.next_starting_with("ab").unwrap(),
                with_ab,
                "after {start:?} with\n{text}"
            );
            for word in ["a", "ab", "B", "aba"]
                .into_iter()
                .filter(|word| !expected.iter().any(|next| next == word))
            {
                assert!(!so_far.push(word).unwrap(), "{word} after {start:?} with\n{text}");
            }
        }
    });
}

#[test]
fn a_word_with_a_soft_joint_is_offered_once_its_letters_reach_that() {
    for_each(ALL_BUT_PRE, false, |grammar, language, text| {
        for (words, at) in
            language.keys().flat_map(|words| (0..words.len()).map(move |at| (words, at)))
        {
            let offered =
                prefix(grammar, &words[..at].join(" ")).next_starting_with(&words[at]).unwrap();
            assert!(offered.contains(&words[at]), "{at} of {words:?} with\n{text}");
            let leads_on = |word: &String| {
                language.keys().any(|sentence| {
                    sentence.starts_with(&[&words[..at], std::slice::from_ref(word)].concat())
                })
            };
            assert!(offered.iter().all(leads_on), "{offered:?} at {at} of {words:?} with\n{text}");
        }
    });
}

#[test]
fn a_recursive_grammar_has_at_least_its_shallow_trees() {
    for_each(ALL_MARKS, true, |grammar, language, text| {
        for (words, expected) in language {
            let [off, guided] = [GuideLevel::Off, GuideLevel::Forest].map(|level| {
                grammar.parser(Options::new().guide(level)).parse(&Sentence::from_tokens(words))
            });
            assert_eq!(count(&off), count(&guided), "{words:?} with\n{text}");
            assert!(
                prefix(grammar, &words.join(" ")).is_sentence().unwrap(),
                "{words:?} with\n{text}"
            );
            if count(&off).len() < 4 {
                let found = BTreeSet::from_iter(trees(&off));
                assert_eq!(found.len().to_string(), count(&off), "{words:?} with\n{text}");
                assert!(found.is_superset(expected), "{words:?} has {found:?} with\n{text}");
            }
        }
    });
}

#[test]
fn trees_linearize_and_sentences_are_generated_within_the_language() {
    for_each(ALL_MARKS, false, |grammar, language, text| {
        let words_of =
            |sentence: &str| sentence.split_whitespace().map(Into::into).collect::<Vec<String>>();
        for words in language.keys() {
            for tree in grammar.parser(Options::new()).parse(&Sentence::from_tokens(words)).trees()
            {
                let (tree, name) =
                    tree.map(|tree| (tree.linearize("Main"), tree.to_string())).unwrap();
                // Another variant may have a use for what this one has erased.
                if !name.contains('?') {
                    assert!(
                        language.contains_key(&words_of(&tree.unwrap())),
                        "{name} with\n{text}"
                    );
                }
            }
        }
        assert_eq!(grammar.generator(0).is_ok(), !language.is_empty(), "{text}");
        for sentence in grammar.generator(0).into_iter().flat_map(|generator| generator.take(5)) {
            let words: Vec<String> = sentence.unwrap().tokens().map(Into::into).collect();
            assert!(language.contains_key(&words), "{words:?} with\n{text}");
        }
    });
}
