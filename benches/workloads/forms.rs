//! Table 2 of the 2001 paper: XTAG's guiding grammar beside its cubic form.
//!
//! Both are printed as `rcg inspect` prints them, loaded again like any grammar, and parsed without
//! a guide. Their input is the DAG of the pre-terminals that the lexer gives to the words.

use std::ops::RangeInclusive;

use rangeguide::{Edge, Engine, Form, Grammar, GuideLevel, Options, Sentence};
use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::input::lattice::{Lattice, Token};
use rangeguide_runtime::input::lexer;
use rangeguide_runtime::tables::{Tables, file};

use super::race::race;
use super::xtag;

pub struct Forms {
    /// The guiding grammar and the cubic form.
    printed: [Grammar; 2],
    /// Each with its number of words.
    inputs: Vec<(usize, Sentence)>,
}

impl Forms {
    /// `None` without the data.
    pub fn of_xtag() -> Option<Self> {
        let (short, long) = (xtag::workload("short")?, xtag::workload("long")?);
        let Ok(file::Stored::Tables(tables)) = file::decode(&short.grammar.to_bytes()) else {
            panic!("the tables were written by this version")
        };
        let printed = [Form::Guiding, Form::Cubic]
            .map(|form| Grammar::from_text(&short.grammar.to_rcg(form)).unwrap());
        let sentences = short.sentences.iter().chain(&long.sentences);
        let inputs = sentences.map(|words| (words.tokens().count(), preterminals(&tables, words)));
        Some(Self { printed, inputs: inputs.collect() })
    }

    /// The mean seconds that each form takes to fill the forest of a sentence of these lengths.
    pub fn race(&self, lengths: &RangeInclusive<usize>) -> [f64; 2] {
        let inputs = &Vec::from_iter(self.inputs.iter().filter(|it| lengths.contains(&it.0)));
        let options = Options::new().engine(Engine::Descent).guide(GuideLevel::Off);
        let jobs = self.printed.each_ref().map(|grammar| {
            let mut parser = grammar.parser(options.clone());
            move || inputs.iter().for_each(|(_, input)| assert!(parser.parse(input).is_accepted()))
        });
        race(jobs).map(|seconds| seconds / inputs.len() as f64)
    }
}

fn preterminals(tables: &Tables, words: &Sentence) -> Sentence {
    let token = |word: &str| Token { word: word.into(), ..Token::default() };
    let lattice = Lattice::chain(words.tokens().map(token));
    let input = lexer::lex(tables, &lattice, &Budget::unlimited()).unwrap();
    let edges = input.scans.by_terminal().flat_map(|(terminal, scans)| {
        let name = &tables.model.grammar.terminals[terminal.index()];
        scans.iter().map(move |scan| Edge::new(scan.from, scan.to, name))
    });
    Sentence::from_edges(edges).unwrap()
}
