//! No table file can cause a panic or a hang, and the checksum lets no damage through.

use std::time::Duration;

use rangeguide::{ForestFormat, Form, Goal, Grammar, Loader, Options, Sentence};
use rangeguide_runtime::tables::file;

use crate::support::{LEVELS, assert_refused};

const DAMAGES: u64 = 1000;
const HEADER_LENGTH: usize = 24;

/// Wrapping, a cut, negation, equations between lengths and sets of tokens.
const CONDITIONS: &str = "
    S(X Y Z)      --> A(X, Z) !B(Y) &First(a c, X) .
    S(X c Y)      --> B(X) &Cut(X) &StrEq(X, Y) &Lex(a) .
    A(a X, a Y)   --> A(X, Y) &StrEqLen(X, Y) .
    A(, )         --> .
    B(X b)        --> &StrLen(1, X) .";
const WRAPS: &str = "
    S(L a X R)    --> W(L, R) S(X) .
    S(L b R)      --> W(L, R) .
    W(L c X, R)   --> W(L, R) S(X) .
    W(L a, b R)   --> W(L, R) .
    W(, )         --> .";

struct Sample {
    bytes: Vec<u8>,
    sentences: &'static [&'static str],
}

fn samples() -> Vec<Sample> {
    let released = |name: &str| {
        std::fs::read(format!("{}/tests/tables/{name}.rcgt", env!("CARGO_MANIFEST_DIR"))).unwrap()
    };
    let german = &["dass den Wagen niemand zu kaufen versucht", "dass der Wagen den Wagen", ""];
    let letters = &["a b c a b", "a c a", "a c b a b b", "a a b b", "b", ""];
    let text = |text| Grammar::from_text(text).unwrap().to_bytes();
    vec![
        Sample { bytes: Grammar::load("german").unwrap().to_bytes(), sentences: german },
        Sample { bytes: text(CONDITIONS), sentences: letters },
        Sample { bytes: text(WRAPS), sentences: letters },
        Sample { bytes: released("v1-german"), sentences: german },
        Sample { bytes: released("v4-features"), sentences: &["Zoë schläft spät", "schläft"] },
        Sample { bytes: released("v1-conditions"), sentences: letters },
        Sample { bytes: released("v2-crossing"), sentences: &["Bücher hat Anna gekauft", "hat"] },
        Sample {
            bytes: released("v2-reduplication"),
            sentences: &["anak-anak kecil melihat telur", "melihat 2 buku", "anak-guru"],
        },
    ]
}

/// A truncation, or changes to a few bytes from `first` on. Most are small, so that they decode.
fn damage(sound: &[u8], first: usize, seed: u64) -> Vec<u8> {
    let (mut random, mut bytes) = (fastrand::Rng::with_seed(seed), sound.to_vec());
    while bytes == sound {
        if random.u8(..10) == 0 {
            bytes.truncate(random.usize(first..bytes.len()));
            break;
        }
        for _ in 0..1 + random.u8(..4) / 3 {
            let byte = &mut bytes[random.usize(first..sound.len())];
            *byte = match random.u8(..6) {
                0 => random.u8(..),
                1 => random.u8(251..=253),
                2 => 0,
                3 => byte.wrapping_sub(1),
                _ => byte.wrapping_add(1),
            };
        }
    }
    bytes
}

/// Asks for everything that can be had from a grammar. The answers may be anything.
fn exercise(grammar: &Grammar, sentences: &[&str], seed: u64) {
    let level = LEVELS[seed as usize % LEVELS.len()];
    let options = Options::new().guide(level).timeout(Duration::from_secs(5)).max_memory(100);
    let mut parser = grammar.parser(options.clone());
    let mut quick = grammar.parser(options.goal(Goal::FirstTree).features(false));
    for sentence in sentences.iter().copied().map(Sentence::new) {
        let parse = parser.parse(&sentence);
        drop((parse.count(), parse.export(ForestFormat::Rcg), parser.filter(&sentence)));
        for tree in parse.trees().take(2).chain(quick.parse(&sentence).trees()).flatten() {
            let tree = tree.with_features();
            drop((tree.to_string(), tree.draw(80), tree.to_conllu(), tree.semantics()));
        }
    }
    if seed.is_multiple_of(8) {
        drop((grammar.report(), grammar.to_rcg(Form::Initial), grammar.to_rcg(Form::Cubic)));
    }
}

#[test]
fn any_damage_is_refused() {
    let samples = samples();
    for (seed, sample) in (0..DAMAGES).zip(samples.iter().cycle()) {
        assert_refused(Loader::new().load_bytes(&damage(&sample.bytes, 0, seed)), &["table"]);
    }
}

#[test]
fn every_change_to_a_byte_of_the_header_is_refused() {
    for Sample { bytes: sound, .. } in samples() {
        for (at, change) in (0..HEADER_LENGTH).flat_map(|at| (1..=255).map(move |bits| (at, bits)))
        {
            let mut bytes = sound.clone();
            bytes[at] ^= change;
            assert!(file::decode(&bytes).is_err(), "byte {at} as {}", bytes[at]);
        }
    }
}

#[test]
fn damage_under_a_right_checksum_is_refused_or_harmless() {
    let samples = samples();
    let rounds = std::env::var("RANGEGUIDE_SEEDS").map_or(1, |seeds| seeds.parse().unwrap());
    let (mut refused, mut used) = (0, 0);
    for (seed, sample) in (0..rounds * DAMAGES).zip(samples.iter().cycle()) {
        let mut bytes = damage(&sample.bytes, HEADER_LENGTH, seed);
        file::seal(&mut bytes);
        let outcome = std::panic::catch_unwind(|| {
            Loader::new()
                .load_bytes(&bytes)
                .map(|grammar| exercise(&grammar, sample.sentences, seed))
                .is_ok()
        });
        *(if outcome.unwrap_or_else(|_| panic!("seed {seed}")) {
            &mut used
        } else {
            &mut refused
        }) += 1;
    }
    assert!(refused > DAMAGES / 4 && used > DAMAGES / 20, "{refused} refused, {used} used");
}

#[test]
fn a_length_beyond_the_file_is_refused_before_it_is_allocated() {
    let mut bytes = samples().swap_remove(1).bytes;
    // After the number of weights, the kind of grammar and the number of predicates comes the length
    // of the first one's name.
    let length = [253].into_iter().chain((1u64 << 50).to_le_bytes());
    bytes.splice(HEADER_LENGTH + 3..HEADER_LENGTH + 4, length);
    file::seal(&mut bytes);
    assert_refused(Loader::new().load_bytes(&bytes), &["damaged"]);
}
