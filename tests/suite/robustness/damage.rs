//! A damaged grammar is refused by name, or else is a grammar. It never panics or hangs.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use fastrand::Rng;
use rangeguide::{Grammar, Options};

use super::samples::{self, GRAMMARS, SENTENCES};
use super::saved::gzip;
use crate::support::{Folder, count};

const ROUNDS: u64 = 1000;
/// Each round takes about a millisecond.
const HANG: Duration = Duration::from_secs(60);

/// Cut short, or with up to three bytes changed. A byte from elsewhere in it is likely to be syntax.
pub fn damaged(clean: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = clean.to_vec();
    if rng.u8(..4) == 0 {
        bytes.truncate(rng.usize(..clean.len()));
        return bytes;
    }
    for _ in 0..rng.usize(1..=3) {
        let byte = if rng.bool() { rng.u8(..) } else { clean[rng.usize(..clean.len())] };
        bytes[rng.usize(..clean.len())] = byte;
    }
    bytes
}

/// Damages one of the files in each round. `survives` tells whether the result could be used.
pub fn assert_survives(
    files: Vec<(String, Vec<u8>)>,
    survives: impl Fn(&Folder) -> bool + Send + 'static,
) {
    let (begun, rounds) = mpsc::channel();
    let worker = std::thread::spawn(move || {
        let folder = Folder::new();
        files.iter().for_each(|(name, clean)| drop(folder.write(name, clean)));
        assert!(survives(&folder), "the clean files are refused");
        let is_refused = |&seed: &u64| {
            let mut rng = Rng::with_seed(seed);
            let (name, clean) = &files[rng.usize(..files.len())];
            begun.send(format!("{name} with the seed {seed}")).unwrap();
            folder.write(name, damaged(clean, &mut rng));
            let is_refused = !survives(&folder);
            folder.write(name, clean);
            is_refused
        };
        (0..ROUNDS).filter(is_refused).count()
    });
    let mut round = String::new();
    loop {
        match rounds.recv_timeout(HANG) {
            Ok(next) => round = next,
            Err(RecvTimeoutError::Timeout) => panic!("a hang on {round}"),
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    let refusals = worker.join().unwrap_or_else(|_| panic!("a panic on {round}"));
    assert!(refusals > 100, "only {refusals} refusals, up to {round}");
}

fn loads_and_parses(path: &str, sentences: &[&str]) -> bool {
    let grammar = match Grammar::load(path) {
        Ok(grammar) => grammar,
        Err(error) => {
            let folder = path.rsplit_once('/').unwrap().0;
            assert!(error.to_string().contains(folder), "no file is named in:\n{error}");
            return false;
        }
    };
    let mut parser = grammar.parser(Options::new().timeout(Duration::from_secs(1)));
    for sentence in sentences {
        let parse = parser.parse_text(sentence);
        let has_tree = parse.trees().next().is_some_and(|tree| !tree.unwrap().draw(80).is_empty());
        assert_eq!(has_tree, parse.is_accepted(), "{sentence}: {}", count(&parse));
    }
    true
}

#[test]
fn each_kind_of_grammar_survives_a_thousand_damages() {
    for (entry, prefix) in GRAMMARS {
        let files = samples::files(prefix).into_iter().map(|(name, text)| (name, text.into()));
        assert_survives(files.collect(), move |folder| {
            loads_and_parses(&folder.path(entry), &SENTENCES.map(|(sentence, _)| sentence))
        });
    }
}

#[test]
fn a_damaged_gzip_file_is_refused_or_has_its_text_intact() {
    let (name, text) = samples::files("clauses").remove(0);
    assert_survives(vec![(name, gzip(text.as_bytes()))], |folder| {
        Grammar::load(folder.path("clauses.rcg")).is_ok_and(|grammar| {
            assert!(SENTENCES.iter().all(|(text, known)| count(&grammar.parse(text)) == *known));
            true
        })
    });
}
