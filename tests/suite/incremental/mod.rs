//! The engines that read from left to right, prediction, generation, PMCFG and GF.

mod abstract_trees;
mod command;
pub mod definition;
mod engines;
mod notation;
mod pgf;
mod pgf_bytes;
mod pmcfg;
mod prediction;
mod real_data;
mod resource_grammars;
mod typed;

use rangeguide::{Engine, Grammar, Parse, Prefix};

use crate::support::sorted;

const ENGINES: [Engine; 2] = [Engine::Earley, Engine::Pmcfg];

/// All of them, so the count must be finite.
fn trees(parse: &Parse) -> Vec<String> {
    sorted(parse.trees().map(|tree| tree.unwrap().to_string()))
}

#[track_caller]
fn prefix(grammar: &Grammar, words: &str) -> Prefix {
    let mut prefix = grammar.prefix().unwrap();
    for word in words.split_whitespace() {
        assert!(prefix.push(word).unwrap(), "{word:?} of {words:?} cannot go on");
    }
    prefix
}

#[track_caller]
fn next(grammar: &Grammar, words: &str) -> Vec<String> {
    prefix(grammar, words).next().unwrap()
}
