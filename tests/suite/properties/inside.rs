//! Runs the inner crates directly, for choices that the library makes by itself.

use rangeguide::Grammar;
use rangeguide_runtime::input::lattice::{Lattice, Token};
use rangeguide_runtime::tables::{Tables, file};

pub fn tables(grammar: &Grammar) -> Box<Tables> {
    match file::decode(&grammar.to_bytes()).unwrap() {
        file::Stored::Tables(tables) => tables,
        file::Stored::Model(_) | file::Stored::Pmcfg(_) => panic!("this version wrote clauses"),
    }
}

/// Each character is a token.
pub fn lattice(input: &str) -> Lattice {
    Lattice::chain(input.chars().map(|word| Token { word: word.into(), ..Token::default() }))
}
